package wom.core.polar.common;

import java.util.BitSet;

/**
 * Trades a little rate for speed. Successive cancellation skips a subtree that is all frozen or all open, but must walk
 * one that has even a single position of the other kind. Such positions often lie near the threshold, where either
 * choice costs about the same.
 *
 * <p>Freezing a position counts as its cost minus a threshold, and each mixed subtree counts as the time of one step of
 * the walk. Dynamic programming finds the set with the least total, and the threshold is moved until that set has
 * nearly the right size.
 */
final class Pruning {
    private static final int ROUNDS = 8;
    /** The size is right when it is this close. */
    private static final int CLOSE = 32;

    /** The time for a mixed node: per position, and besides that for the node. */
    private static final double POSITION_NANOS = 0.06;

    private static final double NODE_NANOS = 20;

    /** The sizes and costs of the tree's leaves from left to right. A leaf is frozen whole or not at all. */
    private final int[] sizes;

    private final float[] costs;
    private final double haste;
    private final BitSet frozen = new BitSet();

    Pruning(int[] sizes, float[] costs, double haste) {
        this.sizes = sizes;
        this.costs = costs;
        this.haste = haste;
    }

    /** Given how many positions of each leaf have the lowest costs, returns costs that put the pruned set first. */
    float[] steer(int[] taken) {
        double threshold = 0;
        long wanted = 0;
        for (int i = 0; i < costs.length; i++) {
            threshold = taken[i] > 0 ? Math.max(threshold, costs[i]) : threshold;
            wanted += taken[i];
        }
        double scale = haste * Math.max(1, threshold);
        // The method of false position, between one threshold that freezes too few and one that freezes too many.
        double low = threshold / 2;
        double high = threshold * 2;
        long tooFew = choose(low, scale) - wanted;
        long tooMany = choose(high, scale) - wanted;
        for (int round = 0; round < ROUNDS && tooFew < 0 && tooMany > 0; round++) {
            double next = round == 0 ? threshold : low - (high - low) * tooFew / (tooMany - tooFew);
            long excess = choose(next, scale) - wanted;

            if (Math.abs(excess) <= CLOSE) {
                break;
            }
            low = excess < 0 ? next : low;
            tooFew = excess < 0 ? excess : tooFew;
            high = excess > 0 ? next : high;
            tooMany = excess > 0 ? excess : tooMany;
        }
        float[] steered = new float[costs.length];
        for (int i = 0; i < costs.length; i++) {
            steered[i] = frozen.get(i) ? costs[i] * 0x1p-40f : costs[i];
        }
        return steered;
    }

    /** How many positions of each leaf the best set for this threshold has, whatever its size. */
    int[] below(double threshold) {
        choose(threshold, haste);
        int[] taken = new int[costs.length];
        frozen.stream().forEach(leaf -> taken[leaf] = sizes[leaf]);
        return taken;
    }

    /**
     * Marks the best set in {@link #frozen}, and returns its size. A stack holds the finished subtrees, and two of
     * equal size on its top are siblings. For each it has the first leaf, the total if all is frozen, and the least
     * total.
     */
    private long choose(double threshold, double nanosecond) {
        int[] size = new int[Integer.SIZE];
        int[] first = new int[Integer.SIZE];
        int[] count = new int[Integer.SIZE];
        double[] whole = new double[Integer.SIZE];
        double[] least = new double[Integer.SIZE];
        int top = -1;
        for (int leaf = 0; leaf < costs.length; leaf++) {
            size[++top] = sizes[leaf];
            first[top] = leaf;
            whole[top] = sizes[leaf] * (costs[leaf] - threshold);
            least[top] = Math.min(0, whole[top]);
            count[top] = whole[top] < 0 ? sizes[leaf] : 0;
            frozen.set(leaf, whole[top] < 0);
            for (; top > 0 && size[top - 1] == size[top]; top--) {
                int node = top - 1;
                size[node] *= 2;
                whole[node] += whole[top];
                count[node] += count[top];
                least[node] += least[top];
                if (count[node] > 0 && count[node] < size[node]) {
                    least[node] += nanosecond * (POSITION_NANOS * size[node] + Math.min(NODE_NANOS, 2 * size[node]));
                    if (least[node] >= Math.min(0, whole[node])) {
                        least[node] = Math.min(0, whole[node]);
                        count[node] = whole[node] < 0 ? size[node] : 0;
                        frozen.set(first[node], leaf + 1, whole[node] < 0);
                    }
                }
            }
        }
        return count[0];
    }
}
