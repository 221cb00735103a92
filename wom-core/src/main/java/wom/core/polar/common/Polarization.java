package wom.core.polar.common;

import java.util.Arrays;

/**
 * Chooses a frozen set by density evolution. It predicts how much successive cancellation will know about each
 * position, and freezes those about which it knows least, since forcing them to a message bit does the least harm.
 *
 * <p>Two numbers describe a node of the tree. m is the mean square of its belief: the larger it is, the more weight
 * freezing the position adds. q is the probability that the locked cells alone determine it: a frozen position
 * conflicts with them with probability q/2.
 *
 * <p>The top levels of the tree track the whole distribution of the belief, as a histogram. Below them m follows a
 * fitted rule, while q stays exact throughout. Only sums, products, quotients and square roots are used, so the result
 * is the same on every machine.
 */
public final class Polarization {
    private static final int BINNED_LEVELS = 8;

    /**
     * For beliefs that are either certain or 0, a right child has m·(2 − m). Beliefs in between gain less, and this
     * factor scales the correction. It is fitted to the weights that the encoder reaches.
     */
    private static final double SOFTNESS = 0.3;

    /** A node is not split further once all its positions together are this close to unknown, or to certain. */
    private static final double SETTLED = 0.02;

    /** A nearly unknown node is still split while its positions' q add up to more than this. */
    private static final double NO_CONFLICT = 1e-5;

    private static final double HIGHEST_PRICE = 1e5;

    /** The bin of the number 1 in a histogram over the top bits of floats. */
    private static final int ONE = Float.floatToIntBits(1) >>> 20;

    private final int length;
    private final int grain;

    /** The number of nodes that were not split. The arrays hold their sizes, m and q, from left to right. */
    private int nodes;

    private int[] sizes = new int[256];
    private float[] moments = new float[256];
    private float[] fixed = new float[256];

    /**
     * Evolves the tree for a word whose first cells hold the free ones, each of which has the belief {@code bias}. The
     * rest of the word is padding, which is locked.
     *
     * @param grain the size of the smallest nodes, which are frozen whole
     */
    public Polarization(int length, int cells, int free, double bias, int grain) {
        this(length, cells, new double[] {(double) free / cells}, new double[] {bias}, grain);
    }

    /** The same for free cells of several kinds, given each kind's share of the cells and its belief. */
    public Polarization(int length, int cells, double[] shares, double[] beliefs, int grain) {
        this.length = length;
        this.grain = grain;
        double locked = Math.max(0, 1 - Arrays.stream(shares).reduce(0, Double::sum));
        Channel padding = new Channel(new double[0], new double[0], 1);
        splitBinned(length, cells, new Channel(shares, beliefs, locked), padding);
    }

    /**
     * About the most positions that can be frozen if the expected number of conflicts must stay within a limit. It
     * takes the positions in order of rising q, from a histogram.
     */
    public int capacity(double maxConflicts) {
        int[] counts = new int[1 << 11];
        double[] conflicts = new double[counts.length];
        for (int i = 0; i < nodes; i++) {
            // A float's exponent and top three mantissa bits give a logarithmic scale, with eight bins per doubling.
            int magnitude = Float.floatToIntBits(fixed[i]) >>> 20;
            counts[magnitude] += sizes[i];
            conflicts[magnitude] += sizes[i] * (double) fixed[i] / 2;
        }
        int capacity = 0;
        double left = maxConflicts;
        for (int magnitude = 0; magnitude < counts.length; magnitude++) {
            if (conflicts[magnitude] > left) {
                return capacity + (int) (counts[magnitude] * left / conflicts[magnitude]);
            }
            capacity += counts[magnitude];
            left -= conflicts[magnitude];
        }
        return capacity;
    }

    /**
     * The best frozen set of a size within the {@link #capacity}. It freezes the positions with the lowest m + (price −
     * 1)·q, and raises the price until few enough conflicts are expected.
     *
     * @param haste what a nanosecond of the encoder's time is worth, in units of m; see {@link Pruning}
     */
    public FrozenSet freeze(int size, double maxConflicts, double haste) {
        float[] costs = new float[nodes];
        for (double price = 1; ; price *= 4) {
            for (int i = 0; i < nodes; i++) {
                costs[i] = (float) (price < HIGHEST_PRICE ? moments[i] + (price - 1) * fixed[i] : fixed[i]);
            }
            int[] taken = lowest(costs, size);
            if (price >= HIGHEST_PRICE || (haste == 0 && conflicts(taken) <= maxConflicts)) {
                return toSet(taken);
            }
            if (conflicts(taken) <= maxConflicts) {
                taken = lowest(new Pruning(sizes, costs, haste).steer(taken), size);
                if (conflicts(taken) <= maxConflicts) {
                    return toSet(taken);
                }
                // Pruning takes long, so skip a step.
                price *= 4;
            }
        }
    }

    /**
     * The best frozen set of any size, if a message bit is worth this much m. It freezes the positions whose m +
     * price·q is lower, at about the least price at which few enough conflicts are expected.
     */
    public FrozenSet freezeBelow(double worth, double maxConflicts, double haste) {
        // A position is frozen up to the price (worth − m) / q. This histogram has the same scale as that of capacity.
        double[] conflicts = new double[1 << 11];
        for (int i = 0; i < nodes; i++) {
            if (moments[i] < worth) {
                float inverse = (float) (fixed[i] / (worth - moments[i]));
                conflicts[Float.floatToIntBits(inverse) >>> 20] += sizes[i] * (double) fixed[i] / 2;
            }
        }
        int magnitude = 1;
        for (double left = maxConflicts; magnitude < ONE && conflicts[magnitude] <= left; magnitude++) {
            left -= conflicts[magnitude];
        }
        float[] costs = new float[nodes];
        for (double price = 1 / Float.intBitsToFloat(magnitude << 20); ; price *= 1.3) {
            for (int i = 0; i < nodes; i++) {
                costs[i] = (float) (moments[i] + (price - 1) * fixed[i]);
            }
            int[] taken = new Pruning(sizes, costs, haste).below(worth);
            if (conflicts(taken) <= maxConflicts) {
                return toSet(taken);
            }
        }
    }

    private double conflicts(int[] taken) {
        double conflicts = 0;
        for (int i = 0; i < nodes; i++) {
            conflicts += taken[i] * (double) fixed[i] / 2;
        }
        return conflicts;
    }

    /**
     * Selects the {@code count} positions with the lowest costs, and returns how many of them each node has.
     *
     * <p>The keys are the bits of the costs, which are not negative, so they sort as the costs do. A radix selection
     * finds the threshold key in three digits of 8 bits, from the top, and ignores the lowest 7 bits.
     */
    private int[] lowest(float[] costs, int count) {
        int[] keys = new int[nodes];
        Arrays.setAll(keys, i -> Float.floatToIntBits(costs[i]));
        int threshold = 0;
        int wanted = count;
        for (int shift = 23; shift > 0; shift -= 8) {
            int[] histogram = new int[256];
            for (int i = 0; i < nodes; i++) {
                if (keys[i] >>> shift >>> 8 == threshold) {
                    histogram[keys[i] >>> shift & 0xFF] += sizes[i];
                }
            }
            int digit = 0;
            while (histogram[digit] < wanted) {
                wanted -= histogram[digit++];
            }
            threshold = threshold << 8 | digit;
        }
        int[] taken = new int[nodes];
        for (int i = 0; i < nodes; i++) {
            taken[i] = keys[i] >>> 7 < threshold ? sizes[i] : 0;
            if (keys[i] >>> 7 == threshold) {
                taken[i] = Math.min(wanted, sizes[i]);
                wanted -= taken[i];
            }
        }
        return taken;
    }

    private FrozenSet toSet(int[] taken) {
        long[] mask = new long[length / 64];
        int start = 0;
        for (int i = 0; i < nodes; i++) {
            for (int done = 0; done < taken[i]; done += 64) {
                // A node starts at a multiple of its size, so one below 64 positions lies within a single limb.
                mask[(start + done) / 64] |= -1L >>> (64 - Math.min(64, taken[i] - done)) << start;
            }
            start += sizes[i];
        }
        return new FrozenSet(mask);
    }

    /**
     * Splits a node in which the first {@code count} bits have the channel a, and the others b. Its children are of
     * that form too. On the last of these levels a and b differ little, and are taken as mixed.
     */
    private void splitBinned(int size, int count, Channel a, Channel b) {
        int half = size / 2;
        if (size == length >> BINNED_LEVELS) {
            double share = (double) count / size;
            double m = share * a.moment() + (1 - share) * b.moment();
            split(Math.min(1, m), share * a.certain() + (1 - share) * b.certain(), size);
            return;
        }
        Channel.Children first = count == 0 ? b.pair(b) : a.pair(count > half ? a : b);
        Channel.Children rest = count % half == 0 ? first : (count > half ? a : b).pair(b);
        splitBinned(half, count % half, first.left(), rest.left());
        splitBinned(half, count % half, first.right(), rest.right());
    }

    /** Splits a node by the fitted rule for m, or records it if splitting would change too little. */
    private void split(double m, double q, int size) {
        if (size > grain && size * (1 - m) > SETTLED && (size * m > SETTLED || size * q > NO_CONFLICT)) {
            double soft = (m - q) / (1 - q) * (1 - m);
            split(m * m, q * q, size / 2);
            split(m * (2 - m) - SOFTNESS * soft * soft, q * (2 - q), size / 2);
            return;
        }
        if (nodes == sizes.length) {
            sizes = Arrays.copyOf(sizes, 2 * nodes);
            moments = Arrays.copyOf(moments, 2 * nodes);
            fixed = Arrays.copyOf(fixed, 2 * nodes);
        }
        sizes[nodes] = size;
        moments[nodes] = (float) m;
        fixed[nodes++] = (float) q;
    }
}
