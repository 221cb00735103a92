package wom.core.polar;

import java.util.Optional;
import java.util.stream.IntStream;
import wom.core.RefusedInputException;
import wom.core.family.BoundaryPoint;
import wom.core.family.CapacityRegion;
import wom.core.family.CodePlanner;
import wom.core.family.Framing;
import wom.core.family.Layout;
import wom.core.family.Request;
import wom.core.polar.common.BlockDesigner;
import wom.core.polar.common.SeededBlock;
import wom.core.polar.format1.Format1;
import wom.core.polar.format2.Format2;
import wom.core.polar.format3.Block3;
import wom.core.polar.format3.LevelDesigner;
import wom.core.polar.format3.LevelTuning;
import wom.core.util.Numbers;
import wom.core.util.TableCache;

/**
 * Plans polar codes. Long blocks lose the least rate, so the planner uses as few blocks as it can, and then takes the
 * smallest block size that still holds the image. The sizes come from a fixed list, so that images of similar sizes
 * share a cached design.
 */
public final class PolarPlanner implements CodePlanner {
    /** The numbers of data cells that plans use, in up to 32 steps per doubling. */
    private static final int[] SIZES = IntStream.iterate(
                    Format1.MIN_CELLS,
                    n -> n <= Format2.MAX_CELLS,
                    n -> n + Math.max(Format1.CELL_STEP, Integer.highestOneBit(n) / 32))
            .toArray();

    private record Block(Request request, int n) {
        BlockDesigner designer() {
            return request.levels() == 2
                    ? new Designer(request, Tuning.of(request.effort(), n))
                    : new LevelDesigner(request, n);
        }
    }

    private static final TableCache<Block, Integer> FORECASTS =
            new TableCache<>(1 << 14, bytes -> 1, block -> block.designer().firstMessageBytes());
    private static final TableCache<Block, Optional<SeededBlock>> DESIGNS = new TableCache<>(
            64 << 20,
            code -> code.map(SeededBlock::footprint).orElse(1000L),
            block -> block.designer().design());

    @Override
    public double[] target(Request request) {
        PolarCodes.checkApplies(request.writes());
        return request.levels() > 2
                ? BoundaryPoint.target(request)
                : CapacityRegion.point(request.rates(), request.writes());
    }

    @Override
    public Layout plan(Request request, long imageBytes) {
        PolarCodes.checkApplies(request.writes());
        int forecast = FORECASTS.get(new Block(request, maxCells(request)));
        return plan(request, imageBytes, Math.max(Framing.MIN_MESSAGE_BYTES, forecast));
    }

    private static int maxCells(Request request) {
        return request.levels() == 2
                ? Tuning.maxCells(request.effort())
                : LevelTuning.of(request.effort()).maxCells();
    }

    /** The plan if the first message of the largest block has so many bytes. */
    private static Layout plan(Request request, long imageBytes, int largest) {
        int maxCells = maxCells(request);
        long wanted = Framing.messageBytesFor(imageBytes, Framing.blocksFor(imageBytes, largest));
        // Smaller sizes need not be tried. No block has a better rate than the largest, if we leave out the minimum
        // message that every write gets.
        long fewest = (wanted - Framing.MIN_MESSAGE_BYTES) * maxCells / largest;
        for (int n :
                IntStream.of(SIZES).filter(n -> n >= fewest && n <= maxCells).toArray()) {
            Block block = new Block(request, n);
            if (n < maxCells && FORECASTS.get(block) < wanted) {
                continue;
            }
            Optional<SeededBlock> code = DESIGNS.get(block).filter(c -> n == maxCells || c.messageBytes(1) >= wanted);
            if (code.isPresent()) {
                int bytes = code.get().messageBytes(1);
                // If even the largest block is shorter than forecast, more blocks must share the image, and each can be
                // smaller.
                return bytes < wanted
                        ? plan(request, imageBytes, bytes)
                        : new Layout(code.get(), Framing.blocksFor(imageBytes, bytes));
            }
        }
        throw new RefusedInputException(
                request.transitions().isPresent()
                        ? "the transition matrices leave some write too little entropy for a message"
                        : "no polar block has room for all writes at the rates " + request.rates());
    }

    /** The blocks share the memory evenly, so their size is not from the ladder. */
    @Override
    public Optional<Layout> fill(Request request, long memoryBytes) {
        PolarCodes.checkApplies(request.writes());
        int n = request.levels() == 2 ? binaryCells(request, memoryBytes) : levelCells(request, memoryBytes);
        return n < Format1.MIN_CELLS
                ? Optional.empty()
                : DESIGNS.get(new Block(request, n)).map(block -> new Layout(block, memoryBytes / block.bytes()));
    }

    private static int binaryCells(Request request, long memoryBytes) {
        int writes = request.writes();
        long blocks = Math.max(1, Numbers.ceilDiv(memoryBytes, maxCells(request) / 8 + writes));
        int cells = 8 * (int) (memoryBytes / blocks);
        // Format 2 has a seed for every write, and format 1 for all but the first.
        int n = (cells - 8 * writes) / Format2.CELL_STEP * Format2.CELL_STEP;
        int small = Tuning.maxSmallCells(request.effort());
        return n > small ? n : Math.min(small, (cells - 8 * (writes - 1)) / Format1.CELL_STEP * Format1.CELL_STEP);
    }

    /** A large block gives up a few cells for whole tiles, which spare it the shuffle. */
    private static int levelCells(Request request, long memoryBytes) {
        int seeds = request.writes() * SeededBlock.seedBytes(request.levels());
        long blocks = Math.max(1, Numbers.ceilDiv(memoryBytes, maxCells(request) + seeds));
        int cells = (int) (memoryBytes / blocks) - seeds;
        int step = cells > 128 * Format2.CELL_STEP ? Format2.CELL_STEP : Block3.CELL_STEP;
        return cells / step * step;
    }
}
