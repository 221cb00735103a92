package wom.core.polar.format3;

import wom.core.Effort;

/**
 * What an effort means for a block of format 3.
 *
 * @param maxCells the largest block; a longer one loses less rate, and takes longer to plan
 * @param sigmas how far each limit lies above the mean, in standard deviations
 * @param risk the probability that some plane of an attempt has a conflict
 * @param haste about how many message bits a plane gives up to save a nanosecond
 * @param grain the positions that are frozen together
 */
public record LevelTuning(int maxCells, double sigmas, double risk, double haste, int grain) {
    /** Blocks up to this size lose much rate already, and come in memories that take little time. */
    private static final int FEW_CELLS = 1 << 16;

    /** For large blocks. */
    public static LevelTuning of(Effort effort) {
        return switch (effort) {
            case FAST -> new LevelTuning(1 << 18, 2, 0.04, 0.06, 4);
            case BALANCED -> new LevelTuning(1 << 19, 1.5, 0.1, 0.015, 2);
            case DENSE -> new LevelTuning(1 << 21, 1, 0.2, 0.003, 1);
        };
    }

    /** For a block of this many cells. */
    LevelTuning at(int cells) {
        return cells > FEW_CELLS ? this : new LevelTuning(maxCells, sigmas, risk, haste / 4, 1);
    }
}
