package wom.core.polar.format2;

import java.util.Arrays;
import java.util.Optional;
import wom.core.gf2.Bits;
import wom.core.io.JsonFields;
import wom.core.polar.common.BlockFormat;
import wom.core.polar.common.BlockLimits;
import wom.core.polar.common.Forecast;
import wom.core.polar.common.FrozenSet;
import wom.core.polar.common.PolarBlock;
import wom.core.polar.common.PolarWrite;
import wom.core.polar.common.Polarization;
import wom.core.polar.common.SeededWrite;

/**
 * Block format 2 for the planner.
 *
 * @param cells the data cells
 * @param grain the positions of a middle write that are frozen together; more of them are quicker, but lose rate
 * @param firstOctave the first octave that the last write freezes; a later one is quicker, but loses rate
 */
public record Format2(int cells, int grain, int firstOctave) implements BlockFormat {
    /** The key that a block of this format has in a code file, with the value 2. */
    public static final String KEY = "block_format";

    /** What such a code file requires. */
    public static final String FEATURE = "polar_block_2";
    /** The data cells are a multiple of this. */
    public static final int CELL_STEP = Ratios.TILE;
    /** The most data cells. */
    public static final int MAX_CELLS = 1 << 24;

    /** Four seeds that only rotate the cells are enough for all but a few in a million ordinary writes. */
    public static final int FIRST_SHUFFLING_SEED = 5;

    /** The block that an untrusted code file describes. */
    public static PolarBlock load(int writes, JsonFields file) {
        int n = BlockLimits.loadCells(file, RatioCancellation.MIN_LENGTH, MAX_CELLS, CELL_STEP);
        int[] frequencies = file.integers("frequencies", ChunkModel.RUNS.size(), 0, ChunkModel.STATES);
        BlockLimits.check(
                Arrays.stream(frequencies).sum() == ChunkModel.STATES,
                "\"frequencies\" must add up to " + ChunkModel.STATES);
        ChunkModel model = new ChunkModel(Arrays.stream(frequencies).boxed().toList());
        int firstOctave = file.integer("first_octave", Reliability.LOWEST_OCTAVE, Reliability.LAST_OCTAVE);
        int tailCells = 64 * file.integer("tail_limbs", 1, n / 128);
        int listBits = 64 * file.integer("list_limbs", 1, tailCells / 64);
        BlockLimits limits = BlockLimits.load(file, n, writes, writes - 2);
        int locked = n - limits.freeBefore(writes);
        return new Block2(limits, model, new PatchWrite.Shape(n, locked, firstOctave, tailCells, listBits));
    }

    @Override
    public double firstLoss() {
        return 0.0004 * cells + 2 * Math.sqrt(cells);
    }

    @Override
    public First first(int bits) {
        ChunkModel model = ChunkModel.carrying(bits, cells);
        int carried = Math.min(64 * Bits.limbs(bits), model.bits(cells));
        return new First(carried, model.maxWeight(carried));
    }

    @Override
    public Forecast forecast() {
        return new Forecast(cells, grain);
    }

    @Override
    public Polarization polarization(int free, double bias) {
        return new Polarization(PolarWrite.length(cells), cells, free, bias, grain);
    }

    @Override
    public SeededWrite middle(FrozenSet frozen, int free) {
        return Block2.middleWrite(cells, frozen, free);
    }

    @Override
    public boolean lastIsPolar() {
        return false;
    }

    @Override
    public int lastBits(int free) {
        return last(free).map(shape -> shape.positions().bits()).orElse(0);
    }

    @Override
    public int guessLastBits(int free) {
        double share = (double) free / cells;
        double factor = 0.38 + 0.11 * firstOctave * (firstOctave - 1) / 4;
        return (int) (free - factor * Math.sqrt(share * (1 - share)) * StrictMath.pow(cells, 0.75));
    }

    @Override
    public PolarBlock block(int firstBits, BlockLimits limits) {
        PatchWrite.Shape last =
                last(limits.freeBefore(limits.maxWeights.length)).orElseThrow();
        return new Block2(limits, ChunkModel.carrying(firstBits, cells), last);
    }

    private Optional<PatchWrite.Shape> last(int free) {
        return PatchWrite.Shape.fitting(cells, cells - free, firstOctave);
    }
}
