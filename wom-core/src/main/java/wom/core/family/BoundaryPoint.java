package wom.core.family;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import wom.core.Rates;
import wom.core.RefusedInputException;
import wom.core.Transitions;
import wom.core.util.Numbers;
import wom.core.util.TableCache;

/**
 * A point on the boundary of the capacity region of Q-level cells. Give each write a <i>price</i> per bit. Because the
 * region is convex, every point of its boundary maximizes the sum of price times rate for some prices, and dynamic
 * programming over the writes finds that maximum.
 *
 * @param prices what a bit of each write is worth; the highest is 1
 * @param rates the bits per cell of each write
 */
public record BoundaryPoint(List<Double> prices, List<Double> rates) {
    /** Lets a point of the boundary be typed with a few digits. */
    private static final double TOLERANCE = 1e-4;

    private static final double LOWEST_PRICE = 1e-6;
    private static final int ITERATIONS = 400;

    private record Aim(int levels, int writes, Rates rates) {}

    private static final TableCache<Aim, BoundaryPoint> POINTS = new TableCache<>(256, point -> 1, BoundaryPoint::find);

    /**
     * The point that {@code max} or {@code equal} names. For a list of rates it returns those rates, with the prices of
     * the boundary point in the same direction. Refuses a list that lies outside the region.
     */
    public static BoundaryPoint point(int levels, int writes, Rates rates) {
        return POINTS.get(new Aim(levels, writes, rates));
    }

    /** The rate of each write that a request aims at, by its matrices or else by its rates. */
    public static double[] target(Request request) {
        return request
                .transitions()
                .map(Transitions::rates)
                .orElseGet(() -> point(request.levels(), request.writes(), request.rates())
                        .rates())
                .stream()
                .mapToDouble(Double::doubleValue)
                .toArray();
    }

    /** The point of the boundary whose rates have about these proportions. */
    public static BoundaryPoint towards(int levels, double[] proportions) {
        double[] prices = prices(levels, proportions);
        return new BoundaryPoint(list(prices), list(rates(levels, prices)));
    }

    /** The point of the boundary that has these prices. */
    public BoundaryPoint onBoundary(int levels) {
        return new BoundaryPoint(prices, list(rates(levels, priceArray())));
    }

    private double[] priceArray() {
        return prices.stream().mapToDouble(price -> price).toArray();
    }

    private static BoundaryPoint find(Aim aim) {
        if (aim.rates().equals(Rates.MAX)) {
            double[] same = ones(aim.writes());
            return new BoundaryPoint(list(same), list(rates(aim.levels(), same)));
        }
        List<Double> listed = aim.rates().list();
        double largest = listed.stream().mapToDouble(r -> r).max().orElse(1);
        double[] wanted = new double[aim.writes()];
        Arrays.setAll(wanted, j -> listed.isEmpty() ? 1 : listed.get(j) / largest);
        double[] prices = prices(aim.levels(), wanted);
        double scale = dot(prices, rates(aim.levels(), prices)) / dot(prices, wanted);
        if (!listed.isEmpty() && scale < largest * (1 - TOLERANCE)) {
            throw new RefusedInputException(String.format(
                    Locale.ROOT,
                    "the rates %s lie outside the capacity region of cells with %d levels: at most %.1f%% of each rate"
                            + " is possible",
                    aim.rates(),
                    aim.levels(),
                    Math.floor(1000 * scale / largest) / 10));
        }
        Arrays.fill(wanted, scale);
        return new BoundaryPoint(list(prices), listed.isEmpty() ? list(wanted) : listed);
    }

    private static double[] prices(int levels, double[] wanted) {
        double[] prices = ones(wanted.length);
        // Look for the largest scale at which the wanted rates stay in the region. Any prices give an upper bound on
        // it. Raising the price of each write that falls short of its share makes that bound tighter.
        double[] rates = rates(levels, prices);
        double step = 0.5;
        for (int i = 0; i < ITERATIONS && step > 1e-4; i++) {
            double scale = dot(prices, rates) / dot(prices, wanted);
            double[] tried = new double[prices.length];
            for (int j = 0; j < tried.length; j++) {
                double shortfall = scale * wanted[j] / Math.max(rates[j], 1e-12);
                tried[j] = prices[j] * StrictMath.pow(Math.max(0.25, Math.min(4, shortfall)), step);
            }
            double highest = Arrays.stream(tried).max().orElseThrow();
            Arrays.setAll(tried, j -> Math.max(LOWEST_PRICE, tried[j] / highest));
            double[] triedRates = rates(levels, tried);
            boolean better = dot(tried, triedRates) / dot(tried, wanted) < scale;
            prices = better ? tried : prices;
            rates = better ? triedRates : rates;
            step *= better ? 1.1 : 0.5;
        }
        return prices;
    }

    /** The best writes at these prices: at [write][from][to], the share of a level's cells that go to another. */
    public double[][][] moves(int levels) {
        double[][] sums = sums(levels, priceArray());
        double[][][] moves = new double[sums.length][levels][levels];
        for (int j = 0; j < sums.length; j++) {
            for (int from = 0; from < levels; from++) {
                double rising = 1;
                for (int to = from; to < levels; to++) {
                    moves[j][from][to] = rising / sums[j][to];
                    rising -= moves[j][from][to];
                }
            }
        }
        return moves;
    }

    /**
     * For each write, the odds of passing each level: the best write climbs one level at a time, and stops with
     * probability 1 / {@code sums[j][level]}.
     *
     * <p>The loop goes backwards over the writes, and finds each level's <i>value</i>: the most that the remaining
     * writes can earn from a cell at that level. The best write moves a cell to each level at or above its own with a
     * probability proportional to 2^(value / price), which is the same as that climb.
     */
    private static double[][] sums(int levels, double[] prices) {
        double[][] values = new double[prices.length + 1][levels];
        double[][] sums = new double[prices.length][levels];
        for (int j = prices.length - 1; j >= 0; j--) {
            sums[j][levels - 1] = 1;
            for (int level = levels - 2; level >= 0; level--) {
                double drop = values[j + 1][level + 1] - values[j + 1][level];
                sums[j][level] = 1 + StrictMath.pow(2, drop / prices[j]) * sums[j][level + 1];
                values[j][level] = values[j + 1][level] + prices[j] * Numbers.log2(sums[j][level]);
            }
        }
        return sums;
    }

    /** The rates that maximize the sum of price times rate. Each is the entropy of the choices of its write's climb. */
    private static double[] rates(int levels, double[] prices) {
        double[][] sums = sums(levels, prices);
        double[] rates = new double[prices.length];
        double[] shares = new double[levels];
        shares[0] = 1;
        for (int j = 0; j < prices.length; j++) {
            double rising = 0;
            for (int level = 0; level < levels; level++) {
                rising += shares[level];
                rates[j] += rising * Numbers.entropy(1 / sums[j][level]);
                shares[level] = rising / sums[j][level];
                rising -= shares[level];
            }
        }
        return rates;
    }

    private static double[] ones(int count) {
        double[] ones = new double[count];
        Arrays.fill(ones, 1);
        return ones;
    }

    private static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }

    private static List<Double> list(double[] values) {
        return Arrays.stream(values).boxed().toList();
    }
}
