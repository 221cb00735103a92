package wom.core.polar.format3;

import static wom.core.polar.format2.SoftCancellation.CERTAIN;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import wom.core.family.Framing;
import wom.core.io.JsonFields;
import wom.core.polar.common.BlockLimits;
import wom.core.polar.common.FrozenSet;
import wom.core.polar.common.FrozenSetText;
import wom.core.polar.common.SeededBlock;
import wom.core.polar.format2.Format2;
import wom.core.util.Lazy;
import wom.core.util.Yardstick;

/**
 * A block of format 3, for cells of more than two levels. Each write is a {@link PlaneWrite}.
 *
 * <p>A write limits how many cells reach each level. The next one first counts a few cells as higher than they are,
 * until all those limits are met exactly. So it always starts from the same numbers of cells at each level, whatever
 * the data or a cut write left, and a shuffle makes any cells that are allowed as good as any others.
 */
public final class Block3 extends SeededBlock {
    /** What a code file with such a block requires. */
    public static final String FEATURE = "polar_block_3";

    /** The shuffle pairs limbs, so the data cells are a multiple of this. */
    public static final int CELL_STEP = 128;

    private static final int MAX_CELLS = 1 << 22;

    private final int n;
    private final List<PlaneWrite> methods;
    private final Lazy<List<String>> frozenTexts;

    Block3(int[] messageBytes, List<PlaneWrite> methods) {
        super(
                methods.get(0).arrangement().levels(),
                methods.get(0).arrangement().cells(),
                messageBytes,
                1);
        this.n = methods.get(0).arrangement().cells();
        this.methods = methods;
        this.frozenTexts = new Lazy<>(
                () -> planes().map(code -> FrozenSetText.format(code.frozen)).toList());
    }

    /** The block that an untrusted code file describes. */
    public static Block3 load(int levels, int writes, JsonFields file) {
        int n = BlockLimits.loadCells(file, CELL_STEP, MAX_CELLS, CELL_STEP);
        Arrangement arrangement = new Arrangement(levels, n);
        int planes = Planes.count(levels);
        int[] messageBytes = file.integers("message_bytes", writes, Framing.MIN_MESSAGE_BYTES, n / 8 * planes);
        List<FrozenSet> frozen =
                BlockLimits.loadFrozen(file, writes * planes, arrangement.length(), i -> i / planes + 1);
        int[] noise = file.has("noise")
                ? file.integers("noise", writes * planes, 0, PlaneCode.FULL_NOISE)
                : new int[writes * planes];
        int[][] ratios = file.table("ratios", writes, Odds.count(levels), -CERTAIN, CERTAIN);
        int[][] limits = file.table("max_cells", writes, levels - 1, 0, n);
        List<PlaneWrite> methods = new ArrayList<>();
        for (int j = 0; j < writes; j++) {
            for (int i = 0; i < levels - 1; i++) {
                BlockLimits.check(
                        (i == 0 || limits[j][i] <= limits[j][i - 1]) && (j == 0 || limits[j][i] >= limits[j - 1][i]),
                        "\"max_cells\" must not rise from level to level, nor fall from write to write");
            }
            List<PlaneCode> codes = IntStream.range(j * planes, (j + 1) * planes)
                    .mapToObj(i -> new PlaneCode(frozen.get(i), noise[i]))
                    .toList();
            methods.add(new PlaneWrite(arrangement, new Odds(levels, ratios[j]), codes, limits[j]));
        }
        BlockLimits.check(limits[writes - 1][levels - 2] == n, "\"max_cells\" must end with \"n\"");
        return new Block3(messageBytes, methods);
    }

    @Override
    public void describe(ObjectNode codeFile) {
        super.describe(codeFile);
        codeFile.put(Format2.KEY, 3);
        ArrayNode limits = codeFile.putArray("max_cells");
        ArrayNode ratios = codeFile.putArray("ratios");
        for (PlaneWrite method : methods) {
            Arrays.stream(method.limits()).forEach(limits.addArray()::add);
            Arrays.stream(method.odds().ratios).forEach(ratios.addArray()::add);
        }
        if (planes().anyMatch(code -> code.noise > 0)) {
            planes().mapToInt(code -> code.noise).forEach(codeFile.putArray("noise")::add);
        }
        frozenTexts.get().forEach(codeFile.putArray("frozen")::add);
    }

    @Override
    public List<String> features() {
        return List.of(FEATURE);
    }

    @Override
    public boolean attempt(int write, long key, byte[] message, byte[] cells) {
        Planes old = write == 1 ? new Planes(n) : Planes.of(cells, n);
        if (write > 1) {
            old.fillUp(method(write - 1).limits(), cells);
        }
        Optional<Planes> next = method(write).attempt(old, message, key);
        next.ifPresent(planes -> planes.moveTo(cells));
        return next.isPresent();
    }

    @Override
    public void read(int write, byte[] cells, byte[] message) {
        method(write).read(Planes.of(cells, n), key(write, cells), message);
    }

    @Override
    protected Optional<String> excess(int write, byte[] cells) {
        return method(write).excess(Planes.of(cells, n));
    }

    @Override
    public int bits(int write) {
        return method(write).bits();
    }

    @Override
    public double estimatedSpeed(int write) {
        return Yardstick.speed(8.0 * messageBytes(write), method(write).nanoseconds());
    }

    @Override
    public long footprint() {
        return planes().mapToLong(code -> 1000 + code.frozen.length() / 4).sum();
    }

    /** The most data cells that are at this level or above after this write. */
    public int maxCells(int write, int level) {
        return method(write).limits()[level - 1];
    }

    private PlaneWrite method(int write) {
        return methods.get(write - 1);
    }

    private Stream<PlaneCode> planes() {
        return methods.stream().flatMap(method -> method.planes().stream());
    }
}
