package wom.core.polar.common;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import wom.core.util.Bytes;
import wom.core.util.Lazy;
import wom.core.util.Yardstick;

/** A block of two-level cells, in which the seed of a write is a byte. Block formats 1 and 2 are its subclasses. */
public abstract class PolarBlock extends SeededBlock {

    private final int n;

    private final int[] maxWeights;
    private final Lazy<List<String>> frozenTexts;
    private final List<SeededWrite> seeded;

    /**
     * Keeps the limits' arrays without copying them.
     *
     * @param seeded the last writes: all of them, or all but the first
     */
    protected PolarBlock(BlockLimits limits, List<SeededWrite> seeded) {
        super(2, limits.n, limits.messageBytes, limits.messageBytes.length - seeded.size() + 1);
        this.n = limits.n;
        this.maxWeights = limits.maxWeights;
        this.frozenTexts = new Lazy<>(
                () -> limits.frozen.stream().map(FrozenSetText::format).toList());
        this.seeded = seeded;
    }

    /** Adds the keys that only this format has. */
    protected abstract void describeMethods(ObjectNode codeFile);

    @Override
    public final void describe(ObjectNode codeFile) {
        super.describe(codeFile);
        Arrays.stream(maxWeights).forEach(codeFile.putArray("max_weight")::add);
        describeMethods(codeFile);
        frozenTexts.get().forEach(codeFile.putArray("frozen")::add);
    }

    @Override
    public int bits(int write) {
        return seeded(write).method().bits();
    }

    /** The most data cells that are 1 after this write. */
    public int maxWeight(int write) {
        return maxWeights[write - 1];
    }

    /** A write that has a seed. */
    public SeededWrite seeded(int write) {
        return seeded.get(write - firstSeeded());
    }

    @Override
    public boolean attempt(int write, long key, byte[] message, byte[] cells) {
        return seeded(write).attempt(cells, message, key, maxWeight(write));
    }

    @Override
    public void read(int write, byte[] cells, byte[] message) {
        seeded(write).read(cells, key(write, cells), message);
    }

    @Override
    protected Optional<String> excess(int write, byte[] cells) {
        int weight = Bytes.ones(cells, n / 8);
        return weight > maxWeight(write)
                ? Optional.of("the data cells have weight " + weight + ", over the limit of " + maxWeight(write))
                : Optional.empty();
    }

    @Override
    public double estimatedSpeed(int write) {
        return Yardstick.speed(8.0 * messageBytes(write), seeded(write).method().nanoseconds());
    }

    @Override
    public long footprint() {
        return 1000 + (long) writes() * n / 4;
    }
}
