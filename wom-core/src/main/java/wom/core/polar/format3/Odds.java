package wom.core.polar.format3;

import static wom.core.polar.format2.SoftCancellation.CERTAIN;
import static wom.core.polar.format2.SoftCancellation.UNITS;

import java.util.Arrays;

/**
 * What a write prefers. A cell's new level is chosen bit by bit from the top, and each choice is whether to reach some
 * level s, the <i>split</i>, whose lowest 1 is in the present plane. For each old level x and each split above it,
 * there is the log-likelihood ratio of staying below s. A split up to x must be reached, and one from Q on must not.
 */
final class Odds {
    /** No choice that is possible counts as less likely than e^−10, so that sums of ratios seldom pass for certain. */
    static final int STRONGEST = 10 * UNITS;

    private final int levels;

    /** By old level and then by split, as in the code file. */
    final int[] ratios;

    Odds(int levels, int[] ratios) {
        this.levels = levels;
        this.ratios = ratios;
    }

    /** The number of ratios. */
    static int count(int levels) {
        return levels * (levels - 1) / 2;
    }

    /** The odds that give these shares, at [from][to]. If zeros are not strict, their moves are just unlikely. */
    static Odds of(double[][] moves, boolean strictZeros) {
        int levels = moves.length;
        Odds odds = new Odds(levels, new int[count(levels)]);
        for (int from = 0; from < levels; from++) {
            for (int split = from + 1; split < levels; split++) {
                int half = Integer.lowestOneBit(split);
                double below = Arrays.stream(moves[from], split - half, split).sum();
                double above = Arrays.stream(moves[from], split, Math.min(levels, split + half))
                        .sum();
                int most = strictZeros && below * above == 0 ? CERTAIN : STRONGEST;
                double ratio = above == 0 ? most : UNITS * StrictMath.log(below / above);
                odds.ratios[odds.index(from, split)] = (int) Math.round(Math.max(-most, Math.min(most, ratio)));
            }
        }
        return odds;
    }

    /** Where the ratio of a split above this level is kept. */
    int index(int from, int split) {
        return count(levels) - count(levels - from) + split - from - 1;
    }

    /** Whether a cell at this level has a choice at the split. */
    boolean isOpen(int from, int split) {
        return from < split && split < levels;
    }

    /** The ratio for any level and split. Padding is at a level that reaches every split. */
    int ratio(int from, int split) {
        return isOpen(from, split) ? ratios[index(from, split)] : split <= from ? -CERTAIN : CERTAIN;
    }

    /** For each {@link Draft#contexts context}, the ratio that the cell keeps the bit that it has in this plane. */
    short[] table(int plane) {
        short[] table = new short[Draft.CONTEXTS];
        for (int context = 0; context < table.length; context++) {
            int to = context / 16;
            int ratio = ratio(context % 16, (to >> plane | 1) << plane);
            table[context] = (short) ((to >> plane & 1) == 0 ? ratio : -ratio);
        }
        return table;
    }
}
