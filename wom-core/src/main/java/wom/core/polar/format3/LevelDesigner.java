package wom.core.polar.format3;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import wom.core.Rates;
import wom.core.Transitions;
import wom.core.family.BoundaryPoint;
import wom.core.family.Framing;
import wom.core.family.Request;
import wom.core.polar.common.BlockDesigner;
import wom.core.polar.common.SeededBlock;
import wom.core.util.Bisection;
import wom.core.util.Limits;

/**
 * Designs a block of format 3. A pass takes the best transition matrices for some point of the capacity region, and
 * designs each write to follow its matrix. Writes lose different amounts on the way. So if they must keep proportions,
 * the next pass aims higher for those that fell short. Writes are counted from 0 in this class.
 */
public final class LevelDesigner implements BlockDesigner {
    private static final int PASSES = 3;

    /** So many passes may go by before every write has room for the shortest message. */
    private static final int PASSES_TO_FIT = 6;

    /** A pass is good enough if the next one would gain less than this share of the rate, or less than the noise. */
    private static final double TOLERANCE = 0.003;

    private final Request request;
    private final Arrangement arrangement;
    private final LevelTuning tuning;
    private final double[] target;
    private final int n;
    private final int writes;

    /** For a block of n data cells. */
    public LevelDesigner(Request request, int n) {
        this.request = request;
        this.arrangement = new Arrangement(request.levels(), n);
        this.tuning = LevelTuning.of(request.effort()).at(n);
        this.target = BoundaryPoint.target(request);
        this.n = n;
        this.writes = request.writes();
    }

    /** The share that a block loses is a fitted formula. Where writes cannot trade, the first loses least. */
    @Override
    public int firstMessageBytes() {
        double loss =
                0.75 * StrictMath.pow(writes, 0.45) * StrictMath.pow(request.levels(), -0.35) * StrictMath.pow(n, -0.27)
                        + 0.2 * tuning.haste();
        if (!keepsProportions()) {
            boolean fits =
                    n * Arrays.stream(target).min().orElseThrow() * (1 - 2 * loss) >= 8 * Framing.MIN_MESSAGE_BYTES;
            return fits ? (int) (n * target[0] * (1 - loss / writes) / 8) : 0;
        }
        BoundaryPoint point = point();
        int scale = tradedScale(
                point,
                point.rates().stream()
                        .mapToInt(rate -> (int) (n * rate * (1 - loss) / 8))
                        .toArray());
        return scale < 0 ? 0 : bytes(0, scale);
    }

    @Override
    public Optional<SeededBlock> design() {
        if (keepsProportions()) {
            return proportional();
        }
        List<PlaneWrite> methods = build(point(), 0);
        int[] carried = carried(methods);
        return Arrays.stream(carried).allMatch(bytes -> bytes >= Framing.MIN_MESSAGE_BYTES)
                ? Optional.of(new Block3(carried, methods))
                : Optional.empty();
    }

    private boolean keepsProportions() {
        return request.transitions().isEmpty() && !request.rates().equals(Rates.MAX);
    }

    private BoundaryPoint point() {
        return BoundaryPoint.point(request.levels(), writes, request.rates()).onBoundary(request.levels());
    }

    private Optional<SeededBlock> proportional() {
        Optional<SeededBlock> best = Optional.empty();
        int bestScale = -1;
        BoundaryPoint point = point();
        for (int pass = 0; pass < (best.isEmpty() ? PASSES_TO_FIT : PASSES); pass++) {
            List<PlaneWrite> methods = build(point, pass);
            int[] carried = carried(methods);
            int reached =
                    largestScale(scale -> IntStream.range(0, writes).allMatch(j -> bytes(j, scale) <= carried[j]));
            if (reached > bestScale) {
                bestScale = reached;
                best = Optional.of(new Block3(
                        IntStream.range(0, writes).map(j -> bytes(j, reached)).toArray(), methods));
            }
            int possible = tradedScale(point, carried);
            if (possible < 0 || possible <= bestScale * (1 + Math.max(TOLERANCE, 0.5 / Math.sqrt(n)))) {
                break;
            }
            double[] aims = new double[writes];
            for (int j = 0; j < writes; j++) {
                double rate = point.rates().get(j);
                aims[j] = Math.max(rate / 4, rate + 8.0 * (bytes(j, possible) - carried[j]) / n);
            }
            point = BoundaryPoint.towards(request.levels(), aims);
        }
        return best;
    }

    /** The scale that writes of these lengths could reach by trading bytes with each other at the point's prices. */
    private int tradedScale(BoundaryPoint point, int[] carried) {
        return largestScale(scale -> IntStream.range(0, writes)
                        .mapToDouble(j -> point.prices().get(j) * (carried[j] - bytes(j, scale)))
                        .reduce(0, Double::sum)
                >= 0);
    }

    private static int[] carried(List<PlaneWrite> methods) {
        return methods.stream().mapToInt(method -> method.bits() / 8).toArray();
    }

    /** The length of a write's message if the largest write stores so many bytes of the image. */
    private int bytes(int write, int scale) {
        double share = target[write] / Arrays.stream(target).max().orElseThrow();
        return Math.max(Framing.MIN_MESSAGE_BYTES, Framing.CHECKSUM_BYTES + (int) (scale * share));
    }

    /** The largest scale that fits, or −1 if none does. */
    private int largestScale(IntPredicate fits) {
        return Bisection.last(0, n / 2, fits);
    }

    /** Designs the writes in turn, for the request's matrices or else for those of this point. */
    private List<PlaneWrite> build(BoundaryPoint point, int pass) {
        double[][][] best = point.moves(request.levels());
        Transitions given = request.transitions().orElse(null);
        List<PlaneWrite> methods = new ArrayList<>();
        int[] limits = new int[request.levels() - 1];
        int[] usual = limits;
        for (int j = 0; j < writes; j++) {
            double[][] moves = given == null ? best[j] : Following.aims(given, j + 1, n, usual, limits);
            int unusedWrite = Limits.MAX_WRITES * (pass + 1) + j + 1;
            WriteDesigner designer = new WriteDesigner(arrangement, tuning, moves, given != null, limits, unusedWrite);
            methods.add(designer.design(j == writes - 1));
            limits = methods.get(j).limits();
            usual = designer.reached(0);
        }
        return methods;
    }
}
