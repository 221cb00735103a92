package wom.core.polar.format2;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import wom.core.gf2.Bits;
import wom.core.polar.common.BlockLimits;
import wom.core.polar.common.CellOrder;
import wom.core.polar.common.FrozenSet;
import wom.core.polar.common.MessageMap;
import wom.core.polar.common.PolarBlock;
import wom.core.polar.common.PolarWrite;
import wom.core.polar.common.SeededWrite;
import wom.core.polar.common.WriteMethod;
import wom.core.util.Lazy;

/** A block of format 2: an {@link AnsWrite}, polar writes by {@link RatioCancellation}, and a {@link PatchWrite}. */
final class Block2 extends PolarBlock {

    private final ChunkModel model;
    private final PatchWrite.Shape last;

    Block2(BlockLimits limits, ChunkModel model, PatchWrite.Shape last) {
        super(limits, allWrites(limits, model, last));
        this.model = model;
        this.last = last;
    }

    private static List<SeededWrite> allWrites(BlockLimits limits, ChunkModel model, PatchWrite.Shape last) {
        int n = limits.n;
        List<SeededWrite> writes = new ArrayList<>();
        writes.add(new SeededWrite(order(n), new AnsWrite(model, n, 64 * Bits.limbs(8 * limits.messageBytes[0]))));
        for (FrozenSet set : limits.frozen) {
            writes.add(middleWrite(n, set, limits.freeBefore(writes.size() + 1)));
        }
        Reliability positions = last.positions();
        writes.add(new SeededWrite(
                order(n), new DeferredMethod(positions.bits(), new Lazy<>(() -> new PatchWrite(last, positions)))));
        return writes;
    }

    static SeededWrite middleWrite(int cells, FrozenSet frozen, int free) {
        Lazy<WriteMethod> method = new Lazy<>(() -> new PolarWrite(
                new MessageMap(RatioCancellation.maskOfCells(frozen)),
                new RatioCancellation(frozen, PolarWrite.bias(frozen.size(), free))));
        return new SeededWrite(order(cells), new DeferredMethod(frozen.size(), method));
    }

    /** The padding stays at the end of the word, where it costs neither rate nor much time. */
    private static CellOrder order(int cells) {
        return new CellOrder(cells, cells, PolarWrite.length(cells), Format2.FIRST_SHUFFLING_SEED);
    }

    @Override
    protected void describeMethods(ObjectNode codeFile) {
        codeFile.put(Format2.KEY, 2);
        model.frequencies().forEach(codeFile.putArray("frequencies")::add);
        codeFile.put("first_octave", last.firstOctave());
        codeFile.put("tail_limbs", last.tailCells() / 64);
        codeFile.put("list_limbs", last.listBits() / 64);
    }

    @Override
    public List<String> features() {
        return List.of(Format2.FEATURE);
    }
}
