package wom.core.polar.format3;

import static wom.core.polar.format2.SoftCancellation.CERTAIN;
import static wom.core.polar.format2.SoftCancellation.UNITS;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import wom.core.gf2.Bits;
import wom.core.polar.common.FrozenSet;
import wom.core.polar.common.Polarization;
import wom.core.polar.common.SeededWrite;
import wom.core.polar.format2.Format2;
import wom.core.util.Bisection;
import wom.core.util.Work;

/**
 * Designs one write, plane by plane. What a plane knows about its cells depends on the planes above it, so trial blocks
 * go through the real encoder as it takes shape. They give the shares for the next plane's density evolution, and in
 * the end the write's limits. An instance designs one write.
 */
final class WriteDesigner {
    /** The trials of a write cover about this many cells in all, so large blocks get fewer. */
    private static final int TRIAL_CELLS = 1 << 18;

    private static final int MAX_TRIALS = 16;

    /** More trials allow closer limits. Fewer cells are then filled up, which would make moves that a matrix lacks. */
    private static final int FOLLOWING_TRIALS = 9;

    /** A trial is given up if a plane ends in a conflict with so many messages. */
    private static final int MAX_CONFLICTS = 6;

    /** So many more cells count as locked, since trials can miss a kind that is rare. */
    private static final int UNSEEN_LOCKS = 3;

    /** The mean square belief at which freezing a position costs the later writes about the bit that it gains. */
    private static final double WORTH = 0.42;

    /** A lower one, with which a plane has at least the freedom that it needs to follow a matrix. */
    private static final double FOLLOWING_WORTH = 0.2;

    /** More haste would freeze whole planes that have a bias to keep. */
    private static final double FOLLOWING_HASTE = 0.005;

    /** A limit allows for a measured mean that is too low by this many standard errors. */
    private static final double MEAN_ERROR_SIGMAS = 3;

    private final Arrangement arrangement;
    private final LevelTuning tuning;
    private final int levels;
    private final int n;
    private final boolean follows;
    private final Odds odds;

    /** The cells at each level before the write. */
    private final int[] before;

    private final List<Draft> trials = new ArrayList<>();

    /** The cells of all trials by their contexts. */
    private long[] counts = new long[Draft.CONTEXTS];

    private long counter;

    /**
     * Sets up the trials.
     *
     * @param moves the shares to aim at, as [from][to]
     * @param follows whether those shares matter, or only the rates that they give
     * @param reached the limits of the write before
     * @param unusedWrite a write number that no real write has, for the keys of the trials
     */
    WriteDesigner(
            Arrangement arrangement,
            LevelTuning tuning,
            double[][] moves,
            boolean follows,
            int[] reached,
            int unusedWrite) {
        this.arrangement = arrangement;
        this.tuning = tuning;
        this.levels = arrangement.levels();
        this.n = arrangement.cells();
        this.follows = follows;
        this.odds = Odds.of(moves, follows);
        this.before = IntStream.range(0, levels)
                .map(level -> (level == 0 ? n : reached[level - 1]) - (level == levels - 1 ? 0 : reached[level]))
                .toArray();
        Planes sorted = Planes.of(sorted(n, reached), n);
        int wanted = Math.max(follows ? FOLLOWING_TRIALS : 1, Math.min(MAX_TRIALS, TRIAL_CELLS / arrangement.length()));
        for (int trial = 0; trial < wanted; trial++) {
            long key = SeededWrite.key(unusedWrite, Format2.FIRST_SHUFFLING_SEED + trial);
            trials.add(new Draft(arrangement.gather(sorted, key), n));
        }
        Arrays.setAll(counts, context -> context < levels ? (long) wanted * before[context] : 0);
        counter = SeededWrite.key(unusedWrite, 0);
    }

    /** Cells in falling order, of which so many reach each level from 1 on. */
    static byte[] sorted(int n, int[] reached) {
        byte[] cells = new byte[n];
        for (int level = 1; level <= reached.length; level++) {
            Arrays.fill(cells, 0, reached[level - 1], (byte) level);
        }
        return cells;
    }

    /** The write. The last one of a block has no limits. */
    PlaneWrite design(boolean last) {
        List<PlaneCode> planes = new ArrayList<>();
        double risk = tuning.risk() / Planes.count(levels);
        for (int plane = Planes.count(levels) - 1; plane >= 0; plane--) {
            Work.checkInterrupt();
            planes.add(design(plane, risk, !last || plane > 0));
        }
        int[] limits = last
                ? IntStream.range(1, levels).map(level -> n).toArray()
                : reached(tuning.sigmas() + MEAN_ERROR_SIGMAS / Math.sqrt(trials.size()));
        return new PlaneWrite(arrangement, odds, List.copyOf(planes), limits);
    }

    /** For each level from 1 on, the cells that reach it in the designed write: so many deviations over the mean. */
    int[] reached(double sigmas) {
        int[] reached = new int[levels - 1];
        for (int level = levels - 1; level > 0; level--) {
            reached[level - 1] = Math.max(reached(level, sigmas), level < levels - 1 ? reached[level] : 0);
        }
        return reached;
    }

    private PlaneCode design(int plane, double risk, boolean measured) {
        Polarization tree = polarization(plane);
        for (double allowed = risk; ; allowed /= 4) {
            FrozenSet frozen = tree.freezeBelow(
                    follows ? FOLLOWING_WORTH : WORTH,
                    allowed,
                    follows ? Math.min(FOLLOWING_HASTE, tuning.haste()) : tuning.haste());
            PlaneCode code = new PlaneCode(frozen, follows ? noise(plane, frozen) : 0);
            if (!measured) {
                return code;
            }
            List<Draft> passed = new ArrayList<>();
            long[] found = run(plane, code, trials, passed);
            if (!passed.isEmpty()) {
                trials.retainAll(passed);
                counts = found;
                return code;
            }
        }
    }

    private Polarization polarization(int plane) {
        SortedMap<Integer, Long> byRatio = new TreeMap<>();
        for (int context = 0; context < counts.length; context++) {
            int magnitude = Math.abs(odds.ratio(context % 16, context / 16 | 1 << plane));
            if (counts[context] > 0 && magnitude < CERTAIN) {
                byRatio.merge(magnitude, counts[context], Long::sum);
            }
        }
        double cells = (double) n * trials.size() + UNSEEN_LOCKS;
        return new Polarization(
                arrangement.length(),
                n,
                byRatio.values().stream().mapToDouble(count -> count / cells).toArray(),
                byRatio.keySet().stream()
                        .mapToDouble(ratio -> StrictMath.tanh(ratio / 2.0 / UNITS))
                        .toArray(),
                tuning.grain());
    }

    /** The most noise with which the plane takes the less likely values no more often than the odds say. */
    private int noise(int plane, FrozenSet frozen) {
        List<Draft> few = trials.subList(0, Math.min(trials.size(), Math.max(1, TRIAL_CELLS / arrangement.length())));
        return Bisection.last(1, PlaneCode.FULL_NOISE, noise -> {
            long[] found = run(plane, new PlaneCode(frozen, noise), few, new ArrayList<>());
            double excess = 0;
            for (int context = 0; context < found.length; context++) {
                int ratio = odds.ratio(context % 16, context / 16 | 1 << plane);
                double ones = 1 / (1 + StrictMath.exp((double) ratio / UNITS));
                excess += found[context] * Integer.signum(ratio) * ((context / 16 >> plane & 1) - ones);
            }
            return excess < 0;
        });
    }

    /** Chooses the plane in these trials. Lists those that had no conflict, and counts their cells by context. */
    private long[] run(int plane, PlaneCode code, List<Draft> drafts, List<Draft> passed) {
        long[] total = new long[Draft.CONTEXTS];
        long[] message = Bits.zeros(code.frozen.size() + 128);
        for (Draft trial : drafts) {
            for (int tried = 0; tried < MAX_CONFLICTS; tried++) {
                Arrays.setAll(message, i -> Bits.mix(counter++));
                if (!trial.choose(plane, code, odds, message, counter)) {
                    continue;
                }
                long[] found = trial.count();
                if (IntStream.range(16 * levels, found.length).allMatch(i -> found[i] == 0 || i % 16 >= levels)) {
                    Arrays.setAll(total, context -> total[context] + found[context]);
                    passed.add(trial);
                    break;
                }
            }
        }
        return total;
    }

    /** The deviation is that of cells which each move on their own. */
    private int reached(int level, double sigmas) {
        double mean = 0;
        double variance = 1;
        for (int from = 0; from < levels; from++) {
            long all = 0;
            long reaching = 0;
            for (int to = from; to < levels; to++) {
                all += counts[from + 16 * to];
                reaching += to >= level ? counts[from + 16 * to] : 0;
            }
            double share = (double) reaching / Math.max(1, all);
            mean += before[from] * share;
            variance += before[from] * share * (1 - share);
        }
        return (int) Math.min(n, Math.round(mean + sigmas * Math.sqrt(variance)));
    }
}
