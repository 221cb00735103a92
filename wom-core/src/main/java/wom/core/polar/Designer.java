package wom.core.polar;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import wom.core.Rates;
import wom.core.family.CapacityRegion;
import wom.core.family.Framing;
import wom.core.family.Request;
import wom.core.polar.common.BlockDesigner;
import wom.core.polar.common.BlockFormat;
import wom.core.polar.common.BlockLimits;
import wom.core.polar.common.Forecast;
import wom.core.polar.common.FrozenSet;
import wom.core.polar.common.PolarWrite;
import wom.core.polar.common.Polarization;
import wom.core.polar.common.SeededBlock;
import wom.core.polar.common.SeededWrite;
import wom.core.util.Bisection;
import wom.core.util.Bytes;
import wom.core.util.Limits;
import wom.core.util.Numbers;
import wom.core.util.Work;

/**
 * Designs the best block of n two-level cells for a request. An instance designs one block.
 *
 * <p>A pass divides the cells among the writes as the {@link Forecast} suggests, and builds each write in turn. To set
 * a write's weight limit, it runs the real encoder on the heaviest cells that the previous write may leave. These
 * measurements then correct the forecast for the next pass. Every pass ends in a valid code, because the messages are
 * shortened to what the writes turned out to carry.
 *
 * <p>The search is over one number, the <i>scale</i>: the image bytes that the largest write stores in the block. The
 * other writes follow in the requested proportions. Writes are counted from 0 in this class.
 */
final class Designer implements BlockDesigner {
    private static final int PASSES = 3;

    /** A pass is good enough if the next one would gain less than this share of the rate. */
    private static final double TOLERANCE = 0.001;

    /** The trial encodings of one write cover about this many cells in all, so large blocks get fewer trials. */
    private static final int TRIAL_CELLS = 1 << 18;

    private static final int MAX_TRIALS = 32;

    /** The weight limit allows for a measured mean that is too low by this many standard errors. */
    private static final double MEAN_ERROR_SIGMAS = 3;

    private final int n;
    private final int writes;
    private final boolean highestSum;
    private final double[] proportions;
    private final Tuning tuning;
    private final BlockFormat format;
    private final int trials;
    private final Forecast forecast;

    /** For each write, the measured value minus the forecast: of the raised cells here, and of the gap below. */
    private final double[] raisedErrors;

    private final double[] gapErrors;

    Designer(Request request, Tuning tuning) {
        double[] target = CapacityRegion.point(request.rates(), request.writes());
        this.n = tuning.format().cells();
        this.writes = request.writes();
        this.highestSum = request.rates().equals(Rates.MAX);
        double highest = Arrays.stream(target).max().orElseThrow();
        this.proportions = Arrays.stream(target).map(rate -> rate / highest).toArray();
        this.tuning = tuning;
        this.format = tuning.format();
        this.trials = Math.max(1, Math.min(MAX_TRIALS, TRIAL_CELLS / PolarWrite.length(n)));
        this.forecast = format.forecast();
        this.raisedErrors = new double[writes];
        this.gapErrors = new double[writes];
    }

    @Override
    public int firstMessageBytes() {
        int scale = highestSum ? 0 : largestScale(this::seemsToFit);
        return scale >= 0 && seemsToFit(scale) ? wantedBits(0, scale, n) / 8 : 0;
    }

    @Override
    public Optional<SeededBlock> design() {
        if (highestSum) {
            return block(0, build(0, 0));
        }
        BlockLimits best = new BlockLimits(n, writes);
        int bestScale = -1;
        int builtScale = 0;
        for (int pass = 0; pass < PASSES; pass++) {
            int scale = Math.max(0, largestScale(this::seemsToFit));
            if (pass > 0 && scale <= bestScale * (1 + TOLERANCE)) {
                break;
            }
            BlockLimits draft = build(scale, pass);
            int[] carried = draft.messageBytes;
            int reached = largestScale(s -> IntStream.range(0, writes).allMatch(j -> bytes(j, s) <= carried[j]));
            if (reached > bestScale) {
                Arrays.setAll(carried, j -> bytes(j, reached));
                best = draft;
                bestScale = reached;
                builtScale = scale;
            }
        }
        return block(builtScale, best);
    }

    /** The block of the pass at this scale, if that reached every write. */
    private Optional<SeededBlock> block(int scale, BlockLimits draft) {
        if (Arrays.stream(draft.messageBytes).anyMatch(length -> length < Framing.MIN_MESSAGE_BYTES)) {
            return Optional.empty();
        }
        draft.maxWeights[writes - 1] = n;
        return Optional.of(format.block(wantedBits(0, scale, n), draft));
    }

    /** The length of a write's message at this scale, with its checksum. */
    private int bytes(int write, int scale) {
        return Math.max(Framing.MIN_MESSAGE_BYTES, Framing.CHECKSUM_BYTES + (int) (scale * proportions[write]));
    }

    /**
     * The message bits that a write should carry. For the highest sum-rate the scale is ignored, and each write raises
     * the same share of its free cells as an ideal code would.
     */
    private int wantedBits(int write, int scale, int free) {
        if (!highestSum) {
            return 8 * bytes(write, scale);
        }
        double ideal = free * Numbers.entropy(1.0 / (writes + 1 - write));
        double bits = write == 0 ? ideal - format.firstLoss() : ideal - forecast.loss(free, ideal);
        return 8 * Math.max(Framing.MIN_MESSAGE_BYTES, (int) bits / 8);
    }

    /** The largest scale that fits, or −1 if none does. */
    private int largestScale(IntPredicate fits) {
        return Bisection.last(0, n / 8, fits);
    }

    /** Whether the corrected forecast leaves room for every write at this scale. */
    private boolean seemsToFit(int scale) {
        int free = n - format.first(wantedBits(0, scale, n)).maxWeight();
        double variance = 0;
        for (int j = 1; j < writes && free > 0; j++) {
            int bits = highestSum ? 8 * Framing.MIN_MESSAGE_BYTES : wantedBits(j, scale, free);
            if (j == writes - 1) {
                // If the last write came out short, all others would be shortened to match. So leave a margin for the
                // noise in the next pass's measurements.
                int likely = free - (int) (2 * Math.sqrt(variance / trials));
                return likely > 0 && bits <= mostBits(j, likely);
            }
            if (bits > mostBits(j, free)) {
                return false;
            }
            bits = Math.min(wantedBits(j, scale, free), mostBits(j, free));
            double deviation = forecast.deviation(free, bits);
            variance += deviation * deviation;
            free -= allowance(forecast.raised(free, bits) + raisedErrors[j], deviation);
        }
        return false;
    }

    private int mostBits(int write, int free) {
        return (int) ((isPolar(write) ? free - forecast.gap(free) : format.guessLastBits(free)) - gapErrors[write]);
    }

    private boolean isPolar(int write) {
        return write < writes - 1 || format.lastIsPolar();
    }

    /** The cells that a write may raise. */
    private int allowance(double mean, double deviation) {
        return (int) (mean + deviation * (tuning.sigmas() + MEAN_ERROR_SIGMAS / Math.sqrt(trials))) + 1;
    }

    /** Builds the writes in turn, and stops at one that has no room. A write that was not reached carries nothing. */
    private BlockLimits build(int scale, int pass) {
        BlockFormat.First first = format.first(wantedBits(0, scale, n));
        BlockLimits draft = new BlockLimits(n, writes);
        draft.messageBytes[0] = first.bits() / 8;
        draft.maxWeights[0] = first.maxWeight();
        for (int j = 1; j < writes && draft.maxWeights[j - 1] < n; j++) {
            Work.checkInterrupt();
            int free = n - draft.maxWeights[j - 1];
            if (!isPolar(j)) {
                int most = format.lastBits(free);
                gapErrors[j] = format.guessLastBits(free) - most;
                draft.messageBytes[j] = most / 8;
                break;
            }
            boolean last = j == writes - 1;
            int wanted = last ? free : wantedBits(j, scale, free);
            double designBias = PolarWrite.idealBias(Math.min(wanted, mostBits(j, free)), free);
            Polarization tree = format.polarization(free, last ? 0 : designBias);
            // Close to the limit on conflicts the weight climbs steeply, so a middle write stays clear of it.
            int most = tree.capacity(last ? tuning.risk() : tuning.risk() / 2);
            if (wanted > free - 2 * forecast.gap(free)) {
                gapErrors[j] = free - forecast.gap(free) - most;
            }
            draft.messageBytes[j] = Math.min(wanted, most) / 8;
            if (draft.messageBytes[j] < Framing.MIN_MESSAGE_BYTES) {
                break;
            }
            FrozenSet frozen = tree.freeze(8 * draft.messageBytes[j], tuning.risk(), tuning.haste());

            draft.frozen.add(frozen);
            if (!last) {
                double raised = measure(frozen, free, Limits.MAX_WRITES * (pass + 1) + j + 1);
                raisedErrors[j] = raised - forecast.raised(free, frozen.size());
                draft.maxWeights[j] = n - free + allowance(raised, forecast.deviation(free, frozen.size()));
            }
        }
        return draft;
    }

    /**
     * The mean number of cells that the write raises in trials. If most attempts end in conflicts, it returns all free
     * cells. The keys come from a write number that no real write has.
     */
    private double measure(FrozenSet frozen, int free, int unusedWrite) {
        SeededWrite write = format.middle(frozen, free);
        long raised = 0;
        int done = 0;
        for (int tried = 0; done < trials && tried < 2 * trials + 8; tried++) {
            byte[] cells = new byte[n / 8];
            Arrays.fill(cells, free / 8, cells.length, (byte) -1);
            cells[free / 8] = (byte) (-1 << free % 8);
            long key = SeededWrite.key(unusedWrite, write.order().firstShufflingSeed() + tried);
            if (write.attempt(cells, new byte[0], key, n)) {
                raised += Bytes.ones(cells, n / 8) - (n - free);
                done++;
            }
        }
        return done < trials ? free : (double) raised / trials;
    }
}
