package wom.core.polar;

import java.util.Comparator;
import java.util.Map;
import java.util.Optional;
import java.util.stream.LongStream;
import wom.core.Effort;
import wom.core.RefusedInputException;
import wom.core.family.CodePlanner;
import wom.core.family.DeviceBlock;
import wom.core.family.Framing;
import wom.core.family.Layout;
import wom.core.family.Request;
import wom.core.polar.common.SeededBlock;
import wom.core.polar.format1.Format1;
import wom.core.util.Numbers;
import wom.core.util.TableCache;

/**
 * Plans the polar blocks of a device. They are of format 1, short enough for its RAM, and have short words in the first
 * write, so that its table is small. A block that the device writes ends with a polar write, since solving a band takes
 * far more memory.
 *
 * @param maxCells the longest transform, a power of two
 * @param rewritten whether the device writes the blocks
 */
record DevicePlanner(int maxCells, boolean rewritten) implements CodePlanner {
    /** A device that writes has many frozen sets to keep too, and its first write is a small part of the rate. */
    private static final int REWRITTEN_WORD_CELLS = 192;

    /**
     * For each effort, the margin of a weight limit in standard deviations, and the chance of a conflict. The blocks
     * that a device writes are so short that the usual margins would cost it records, and another attempt costs little.
     */
    private static final Map<Effort, Margin> REWRITTEN_MARGINS = Map.of(
            Effort.FAST,
            new Margin(0.7, 0.08),
            Effort.BALANCED,
            new Margin(-0.3, 0.25),
            Effort.DENSE,
            new Margin(-0.5, 0.4));

    private record Margin(double sigmas, double risk) {}

    private record Block(Request request, int n, boolean rewritten) {
        Optional<SeededBlock> design() {
            Tuning usual = Tuning.of(request.effort(), n);
            Margin margin = new Margin(usual.sigmas(), usual.risk());
            Format1 format =
                    new Format1(n, ((Format1) usual.format()).bandLimbs(), margin.risk, DeviceBlock.PLANNED_WORD_CELLS);
            if (rewritten) {
                margin = REWRITTEN_MARGINS.getOrDefault(request.effort(), margin);
                format = new Format1(n, 0, margin.risk, REWRITTEN_WORD_CELLS);
            }
            return new Designer(request, new Tuning(format, margin.sigmas, margin.risk, 0)).design();
        }
    }

    private static final TableCache<Block, Optional<SeededBlock>> DESIGNS =
            new TableCache<>(16 << 20, code -> code.map(SeededBlock::footprint).orElse(1000L), Block::design);

    @Override
    public double[] target(Request request) {
        return new PolarPlanner().target(request);
    }

    /** Takes as few blocks as it can, and then the shortest that still hold the image. */
    @Override
    public Layout plan(Request request, long imageBytes) {
        SeededBlock largest = design(request, maxCells)
                .orElseThrow(() -> new RefusedInputException(
                        "no polar block of up to " + maxCells + " cells has room for " + request.writes()
                                + " writes at the rates " + request.rates() + ": give more `ram`, or fewer writes"));
        long blocks = Framing.blocksFor(imageBytes, largest.messageBytes(1));
        long wanted = Framing.messageBytesFor(imageBytes, blocks);
        int step = Math.max(Format1.CELL_STEP, maxCells / 256);
        long fewest =
                Math.max(Format1.MIN_CELLS, (wanted - Framing.MIN_MESSAGE_BYTES) * maxCells / largest.messageBytes(1));
        for (long n = Numbers.ceilDiv(fewest, step) * step; n < maxCells; n += step) {
            Optional<SeededBlock> block = design(request, (int) n).filter(code -> code.messageBytes(1) >= wanted);
            if (block.isPresent()) {
                return new Layout(block.get(), blocks);
            }
        }
        return new Layout(largest, blocks);
    }

    /** Blocks grow in steps, so one more and shorter ones may fill the memory better than the fewest do. */
    @Override
    public Optional<Layout> fill(Request request, long memoryBytes) {
        int seeds = request.writes() - 1;
        long most = Numbers.ceilDiv(memoryBytes, maxCells / 8 + seeds);
        return LongStream.of(most - 1, most)
                .filter(blocks -> blocks > 0)
                .map(blocks -> Math.min(maxCells, 8 * (memoryBytes / blocks - seeds)))
                .mapToObj(cells -> design(request, (int) cells / Format1.CELL_STEP * Format1.CELL_STEP))
                .flatMap(Optional::stream)
                .map(block -> new Layout(block, memoryBytes / block.bytes()))
                .max(Comparator.comparingLong(Layout::totalImageBytes));
    }

    private Optional<SeededBlock> design(Request request, int n) {
        PolarCodes.checkApplies(request.writes());
        return n < Format1.MIN_CELLS ? Optional.empty() : DESIGNS.get(new Block(request, n, rewritten));
    }
}
