package wom.core.polar.format1;

import wom.core.io.JsonFields;
import wom.core.polar.common.Band;
import wom.core.polar.common.BlockFormat;
import wom.core.polar.common.BlockLimits;
import wom.core.polar.common.Forecast;
import wom.core.polar.common.FrozenSet;
import wom.core.polar.common.PolarBlock;
import wom.core.polar.common.PolarWrite;
import wom.core.polar.common.Polarization;
import wom.core.polar.common.SeededWrite;

/**
 * Block format 1 for the planner.
 *
 * @param cells the data cells
 * @param bandLimbs the width of the last write's band; 0 makes it a polar write, which is faster but loses more rate
 * @param risk the probability that the free cells do not span the band
 * @param maxWordCells the longest word of the first write
 */
public record Format1(int cells, int bandLimbs, double risk, int maxWordCells) implements BlockFormat {
    /** The fewest data cells. */
    public static final int MIN_CELLS = Cancellation.MIN_LENGTH;
    /** The shuffle pairs limbs, so the data cells are a multiple of this. */
    public static final int CELL_STEP = 128;

    private static final int MAX_CELLS = 1 << 22;

    /** With the longest words that there are. */
    public Format1(int cells, int bandLimbs, double risk) {
        this(cells, bandLimbs, risk, FirstWrite.MAX_WORD_CELLS);
    }

    /** The block that an untrusted code file describes. */
    public static PolarBlock load(int writes, JsonFields file) {
        int n = BlockLimits.loadCells(file, MIN_CELLS, MAX_CELLS, CELL_STEP);
        int wordCells = file.integer("word_cells", CELL_STEP, Math.min(n, FirstWrite.MAX_WORD_CELLS));
        int words = file.integer("words", 1, n / wordCells);
        int firstWeight = file.integers("max_weight", writes, 1, n)[0];
        BlockLimits.check(
                firstWeight % words == 0 && firstWeight / words <= wordCells,
                "\"max_weight\" must start with \"words\" times the weight limit of a word");
        int bandLimbs = file.integer("band_limbs", 0, Band.MAX_LIMBS);
        BlockLimits limits = BlockLimits.load(file, n, writes, writes - (bandLimbs == 0 ? 1 : 2));
        return new Block1(limits, new FirstWrite(words, wordCells, firstWeight / words), bandLimbs);
    }

    @Override
    public double firstLoss() {
        return 5.0 * FirstWrite.carrying(0, cells, maxWordCells).words();
    }

    @Override
    public First first(int bits) {
        FirstWrite write = FirstWrite.carrying(bits, cells, maxWordCells);
        return new First(write.bits(), write.maxWeight());
    }

    @Override
    public Forecast forecast() {
        return new Forecast(PolarWrite.length(cells), 1);
    }

    /** The padding is shuffled in among the cells. */
    @Override
    public Polarization polarization(int free, double bias) {
        return new Polarization(PolarWrite.length(cells), PolarWrite.length(cells), free, bias, 1);
    }

    @Override
    public SeededWrite middle(FrozenSet frozen, int free) {
        return Block1.polarWrite(cells, frozen, PolarWrite.bias(frozen.size(), free));
    }

    @Override
    public boolean lastIsPolar() {
        return bandLimbs == 0;
    }

    @Override
    public int lastBits(int free) {
        return Band.capacity(cells, free, bandLimbs, risk);
    }

    @Override
    public PolarBlock block(int firstBits, BlockLimits limits) {
        return new Block1(limits, FirstWrite.carrying(firstBits, cells, maxWordCells), bandLimbs);
    }
}
