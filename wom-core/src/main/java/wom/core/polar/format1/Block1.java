package wom.core.polar.format1;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import wom.core.family.DeviceBlock;
import wom.core.gf2.Bits;
import wom.core.polar.common.Band;
import wom.core.polar.common.BandWrite;
import wom.core.polar.common.BlockLimits;
import wom.core.polar.common.CellOrder;
import wom.core.polar.common.FrozenSet;
import wom.core.polar.common.PolarBlock;
import wom.core.polar.common.PolarWrite;
import wom.core.polar.common.Quantizer;
import wom.core.polar.common.SeededWrite;
import wom.core.util.Yardstick;

/** A block of format 1. Its first write always succeeds and has no seed, and every seed of the others shuffles. */
final class Block1 extends PolarBlock {
    private final BlockLimits limits;
    private final FirstWrite first;
    private final int bandLimbs;

    /** With {@code bandLimbs} of 0 the last write has a frozen set too, and no band. */
    Block1(BlockLimits limits, FirstWrite first, int bandLimbs) {
        super(limits, laterWrites(limits, bandLimbs));
        this.limits = limits;
        this.first = first;
        this.bandLimbs = bandLimbs;
    }

    private static List<SeededWrite> laterWrites(BlockLimits limits, int bandLimbs) {
        int n = limits.n;
        int writes = limits.messageBytes.length;
        List<SeededWrite> later = new ArrayList<>();
        for (FrozenSet set : limits.frozen) {
            int write = later.size() + 2;
            later.add(polarWrite(n, set, write == writes ? 0 : PolarWrite.bias(set.size(), limits.freeBefore(write))));
        }
        if (bandLimbs > 0) {
            Band band = Band.of(n, 8 * limits.messageBytes[writes - 1], bandLimbs);
            later.add(new SeededWrite(new CellOrder(n, n, n, 0), new BandWrite(band)));
        }
        return later;
    }

    /** The bias is the belief that a free cell stays 0; it is 0 where weight does not matter. */
    static SeededWrite polarWrite(int cells, FrozenSet frozen, double bias) {
        return new SeededWrite(
                new CellOrder(cells, frozen.length(), frozen.length(), 0),
                new PolarWrite(frozen.map(), new FloatQuantizer(frozen, (float) bias)));
    }

    private record FloatQuantizer(FrozenSet frozen, float bias) implements Quantizer {
        @Override
        public void lighten(long[] word, long[] locked) {
            Cancellation.ofThread().lighten(word, locked, frozen, bias);
        }

        @Override
        public double nanoseconds() {
            return 6000 + 4.2 * frozen.length();
        }
    }

    @Override
    protected void describeMethods(ObjectNode codeFile) {
        codeFile.put("words", first.words());
        codeFile.put("word_cells", first.wordCells());
        codeFile.put("band_limbs", bandLimbs);
    }

    @Override
    public int bits(int write) {
        return write == 1 ? first.bits() : super.bits(write);
    }

    @Override
    public void write(int write, byte[] message, byte[] cells) {
        if (write > 1) {
            super.write(write, message, cells);
            return;
        }
        long[] bits = Bits.fromBytes(cells);
        first.write(message, bits);
        Bits.toBytes(bits, cells);
    }

    @Override
    public void read(int write, byte[] cells, byte[] message) {
        if (write > 1) {
            super.read(write, cells, message);
        } else {
            Bits.toBytes(first.read(Bits.fromBytes(cells)), message);
        }
    }

    @Override
    public Optional<String> brokenLimit(int write, byte[] cells) {
        Optional<String> broken = super.brokenLimit(write, cells);
        return write == 1 && broken.isEmpty() ? first.brokenLimit(Bits.fromBytes(cells)) : broken;
    }

    @Override
    public double estimatedSpeed(int write) {
        return write == 1 ? Yardstick.speed(8.0 * messageBytes(1), first.nanoseconds()) : super.estimatedSpeed(write);
    }

    @Override
    public Optional<DeviceBlock> forDevice() {
        List<DeviceBlock.Step> steps = new ArrayList<>();
        steps.add(new DeviceBlock.Step(maxWeight(1), first.wordBits(), 0, List.of()));
        for (FrozenSet set : limits.frozen) {
            int write = steps.size() + 1;
            List<Integer> carrying = IntStream.range(0, set.length())
                    .filter(position -> (set.limb(position / 64) >>> position & 1) == 1)
                    .limit(8L * messageBytes(write))
                    .boxed()
                    .toList();
            double bias = write == writes() ? 0 : PolarWrite.bias(set.size(), limits.freeBefore(write));
            steps.add(new DeviceBlock.Step(maxWeight(write), 0, bias, carrying));
        }
        if (bandLimbs > 0) {
            steps.add(new DeviceBlock.Step(limits.n, 0, 0, List.of()));
        }
        return Optional.of(new DeviceBlock(
                limits.n,
                first.words(),
                first.wordCells(),
                first.wordWeight(),
                steps,
                List.of(),
                PolarWrite.length(limits.n),
                bandLimbs));
    }
}
