package wom.core.hash.multilevel.planner;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import wom.core.family.BoundaryPoint;
import wom.core.gfq.Alphabet;
import wom.core.hash.multilevel.Ball;
import wom.core.hash.multilevel.MovePreference;
import wom.core.hash.multilevel.Subspaces;
import wom.core.util.Numbers;

/**
 * The level costs of every write. A level's cost is what the later writes lose when a cell stands there instead of at
 * 0.
 *
 * <p>The parameter <i>caution</i> trades rate for speed. At 1, the loss is that of capacity, as in
 * {@link BoundaryPoint}. Above 1, a level is also worth less if the levels open to it fit a subspace badly. Words with
 * many such cells are hard to search, and this gives them more room.
 *
 * @param costs for each write, the cost of each level
 * @param unitBits for each write, the bits of its own message that one unit of cost is worth
 */
record LevelCosts(List<List<Integer>> costs, List<Double> unitBits) {
    /** Lower prices would only make costs too large to store. */
    private static final double LOWEST_PRICE = 1.0 / 32;

    /** The range of the first write's units of cost per bit. Finer units are more exact, but need a larger table. */
    private static final int COARSEST = 12;

    private static final int FINEST = 24;

    static LevelCosts of(int levels, List<Double> prices, double caution) {
        double digitBits = Numbers.log2(Alphabet.of(levels).prime);
        List<List<Integer>> costs = new ArrayList<>();
        List<Double> unitBits = new ArrayList<>();
        double[] losses = new double[levels];
        for (int j = prices.size() - 1; j > 0; j--) {
            double price = Math.max(LOWEST_PRICE, prices.get(j));
            // The costs also guide the search, so they are scaled to span at least half a bit even if the losses are
            // tiny.
            double scale = losses[levels - 1] > 0 ? Math.min(price * caution, 2 * losses[levels - 1]) : price * caution;
            costs.add(0, rounded(losses, scale / MovePreference.UNITS));
            unitBits.add(0, scale / price / MovePreference.UNITS);
            double[] values = new double[levels];
            for (int level = 0; level < levels; level++) {
                double[] weights = new double[levels];
                for (int to = level; to < levels; to++) {
                    weights[to] = StrictMath.pow(2, (losses[level] - losses[to]) / scale);
                }
                double[] logWeights = Subspaces.logWeights(weights);
                double best = 0;
                for (int d = 1; d < logWeights.length; d++) {
                    best = Math.max(best, caution * logWeights[d] - (caution - 1) * d * digitBits);
                }
                values[level] = scale / caution * best - losses[level];
            }
            Arrays.setAll(losses, level -> values[0] - values[level]);
        }
        double price = Math.max(LOWEST_PRICE, prices.get(0));
        double unit = bestUnit(losses, Math.min(price, Math.max(losses[levels - 1], 1e-9)));
        costs.add(0, rounded(losses, unit));
        unitBits.add(0, unit / price);
        return new LevelCosts(List.copyOf(costs), List.copyOf(unitBits));
    }

    /**
     * The unit of cost for which the levels' rounding errors lie closest together. This matters because the worst word
     * consists of the levels that rounding makes too cheap.
     */
    private static double bestUnit(double[] losses, double bit) {
        double best = bit;
        double leastSpread = Double.POSITIVE_INFINITY;
        for (double units = COARSEST; units <= FINEST; units += 1.0 / 64) {
            double unit = bit / units;
            double low = 0;
            double high = 0;
            for (double loss : losses) {
                double error = Math.rint(loss / unit) * unit - loss;
                low = Math.min(low, error);
                high = Math.max(high, error);
            }
            if (high - low < leastSpread) {
                leastSpread = high - low;
                best = unit;
            }
        }
        return best;
    }

    /** Rounds losses to whole units of cost, so that no level costs less than the one below. */
    static List<Integer> rounded(double[] losses, double unit) {
        List<Integer> costs = new ArrayList<>(List.of(0));
        for (int level = 1; level < losses.length; level++) {
            costs.add((int) Math.min(Ball.MAX_COST, Math.max(costs.get(level - 1), Math.round(losses[level] / unit))));
        }
        return List.copyOf(costs);
    }
}
