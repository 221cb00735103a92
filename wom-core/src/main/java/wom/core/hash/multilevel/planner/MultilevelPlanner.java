package wom.core.hash.multilevel.planner;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import wom.core.Effort;
import wom.core.Rates;
import wom.core.RefusedInputException;
import wom.core.family.BoundaryPoint;
import wom.core.family.Framing;
import wom.core.family.Layout;
import wom.core.family.Request;
import wom.core.gfq.ExtensionField;
import wom.core.hash.BasicBlock;
import wom.core.hash.HashPlanner;
import wom.core.hash.multilevel.MultilevelBlock;
import wom.core.hash.multilevel.MultilevelCodes;
import wom.core.hash.multilevel.WordCode;
import wom.core.util.Bisection;
import wom.core.util.Limits;
import wom.core.util.TableCache;
import wom.core.util.Work;

/** Plans the codes of the hash family for cells of more than two levels. */
public final class MultilevelPlanner extends HashPlanner {
    /** The word lengths that plans use. There are few, so that the memories of a store share their tables. */
    private static final int[] LENGTHS = {
        8, 12, 16, 20, 24, 28, 32, 40, 48, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384
    };

    /** See {@link LevelCosts}. */
    private static final double[] CAUTIONS = {1, 1.1, 1.22, 1.36, 1.52, 1.75, 2.5};

    /** See {@link BallPlanner#maximal}. */
    private static final double[] FIRST_PRICES = {0.7, 1, 1.4};

    /**
     * With more writes than this the planner tries fewer cautions and prices, so that a design stays within a second.
     */
    private static final int FEW_WRITES = 5;

    private static final double[] FEWER_CAUTIONS = {1, 1.15, 1.4};

    /** Doubling a block costs one bit per word. Past this size, that is about as much as it saves in index cells. */
    private static final int MAX_WORDS = 1024;

    /** The estimated speeds, in multiples of Y, below which no write after the first falls. */
    private static final double DENSE_SPEED = 0.3;

    private static final double BALANCED_SPEED = 5;
    private static final double BALANCED_SPEED_OF_TWO_WRITES = 7;

    /**
     * The speeds that an effort tries, from its own downwards. It stops at the first whose plan reaches the effort's
     * share of the dense plan's rate.
     */
    private static final List<Double> SPEEDS =
            List.of(26.0, 22.0, 18.0, 14.0, 10.0, BALANCED_SPEED_OF_TWO_WRITES, BALANCED_SPEED, 3.0, 1.5);

    private static final double FAST_SHARE = 0.83;
    private static final double BALANCED_SHARE = 0.88;

    /** Longer words are slower, so each further cell of a word must gain this share of the rate. */
    private static final double WORTHWHILE = 2e-5;

    private record Question(Request request, int n, int maxWords, double speed) {}

    private static final TableCache<Question, Optional<WordCode>> WORDS =
            new TableCache<>(1 << 13, word -> 1, MultilevelPlanner::designWord);

    /** A word code fitted to an image. */
    private record Fit(WordCode word, int maxWords, int m, long blocks, List<Integer> messageBytes) {
        /** The sum-rate, where room beyond the wanted size counts for nothing. */
        double usefulRate(long imageBytes) {
            long sum = messageBytes.stream()
                    .mapToLong(bytes -> Framing.imageBytes(blocks, bytes))
                    .sum();
            double used = (double) Math.max(1, imageBytes) / Framing.imageBytes(blocks, messageBytes.get(0));
            return 8.0 * sum * used / (blocks * BasicBlock.cells(word.n(), m, word.writes()));
        }

        double score(long imageBytes) {
            return usefulRate(imageBytes) * (1 - WORTHWHILE * word.n());
        }

        Layout layout() {
            return new Layout(
                    new MultilevelBlock(ExtensionField.of(word.levels(), word.n()), word, m, messageBytes), blocks);
        }
    }

    @Override
    public double[] target(Request request) {
        return BoundaryPoint.target(request);
    }

    private static BoundaryPoint point(Request request) {
        return BoundaryPoint.point(request.levels(), request.writes(), request.rates());
    }

    @Override
    protected Layout design(Request request, long imageBytes) {
        Fit dense = best(request, imageBytes, DENSE_SPEED)
                .orElseThrow(() -> new RefusedInputException(
                        request.transitions().isPresent()
                                ? "the transition matrices leave some write too little entropy for a message"
                                : "no practical code has room for a message in every write"));
        if (request.effort() != Effort.DENSE) {
            boolean fast = request.effort() == Effort.FAST;
            double enough = (fast ? FAST_SHARE : BALANCED_SHARE) * dense.usefulRate(imageBytes);
            double balanced = request.writes() == 2 ? BALANCED_SPEED_OF_TWO_WRITES : BALANCED_SPEED;
            for (double speed : SPEEDS.subList(fast ? 0 : SPEEDS.indexOf(balanced), SPEEDS.size())) {
                Optional<Fit> fit = best(request, imageBytes, speed);
                if (fit.isPresent() && fit.get().usefulRate(imageBytes) >= enough) {
                    return fit.get().layout();
                }
            }
        }
        return dense.layout();
    }

    @Override
    public List<Layout> plans(Request request, long imageBytes) {
        List<Layout> plans = new ArrayList<>(List.of(plan(request.with(Effort.DENSE), imageBytes)));
        SPEEDS.forEach(speed -> best(request, imageBytes, speed).ifPresent(fit -> plans.add(fit.layout())));
        return plans;
    }

    private Optional<Fit> best(Request asked, long imageBytes, double speed) {
        Request request = asked.with(Effort.DENSE);
        double firstRate = target(request)[0];
        List<Fit> fits = new ArrayList<>();
        double bestRate = 0;
        for (int n : LENGTHS) {
            if (n > MultilevelCodes.maxCells(request.levels())) {
                break;
            }
            double words = 8.0 * Framing.messageBytesFor(imageBytes, 1) / (n * firstRate);
            int maxWords = Integer.highestOneBit((int) Math.max(1, Math.min(MAX_WORDS, 2 * words)));
            Optional<Fit> fit = fit(new Question(request, n, maxWords, speed), imageBytes);
            double rate = fit.map(found -> found.usefulRate(imageBytes)).orElse(0.0);
            fit.ifPresent(fits::add);
            // The rate rises with n until the search or the index cells cost too much, and then only falls.
            if (n >= 64 && rate < 0.97 * bestRate) {
                break;
            }
            bestRate = Math.max(bestRate, rate);
        }
        // So far the message lengths are estimates. Exact counts take longer and seldom differ by more than one bit, so
        // they are computed only for the fits that could still win.
        fits.sort(Comparator.comparingDouble(fit -> -fit.score(imageBytes)));
        Optional<Fit> best = Optional.empty();
        for (Fit estimated : fits) {
            double toBeat = best.map(fit -> fit.score(imageBytes)).orElse(0.0);
            if (estimated.score(imageBytes) > toBeat) {
                WordCode settled = estimated.word().settled(estimated.maxWords());
                Optional<Fit> exact = fit(request, settled, estimated.maxWords(), imageBytes);
                best = exact.isPresent() && exact.get().score(imageBytes) > toBeat ? exact : best;
            }
        }
        return best;
    }

    /**
     * Fits the question's word code to the image. If the image does not fit in one block, larger blocks are tried too.
     */
    private static Optional<Fit> fit(Question question, long imageBytes) {
        Optional<WordCode> word = WORDS.get(question);
        Optional<Fit> fit = word.flatMap(found -> fit(question.request(), found, question.maxWords(), imageBytes));
        if (word.isEmpty()
                || question.maxWords() == MAX_WORDS
                || (fit.isPresent() && fit.get().blocks() == 1)) {
            return fit;
        }
        Question larger = new Question(question.request(), question.n(), 2 * question.maxWords(), question.speed());
        return fit(larger, imageBytes)
                .filter(other -> fit.isEmpty()
                        || other.usefulRate(imageBytes) > fit.get().usefulRate(imageBytes))
                .or(() -> fit);
    }

    /** The fewest blocks of up to {@code maxWords} words that hold the image, each as short as it can be. */
    private static Optional<Fit> fit(Request request, WordCode word, int maxWords, long imageBytes) {
        int[] bits = IntStream.rangeClosed(1, word.writes()).map(word::bits).toArray();
        List<Double> proportions = proportions(request);
        List<Integer> longest = messageBytes(bits, maxWords, proportions);
        if (Collections.min(longest) < Framing.MIN_MESSAGE_BYTES) {
            return Optional.empty();
        }
        long blocks = Framing.blocksFor(imageBytes, longest.get(0));
        int m = Bisection.first(1, maxWords, tried -> {
            List<Integer> bytes = messageBytes(bits, tried, proportions);
            return Collections.min(bytes) >= Framing.MIN_MESSAGE_BYTES
                    && bytes.get(0) >= Framing.messageBytesFor(imageBytes, blocks);
        });
        return blocks > Limits.MAX_BLOCKS
                ? Optional.empty()
                : Optional.of(new Fit(word, maxWords, m, blocks, messageBytes(bits, m, proportions)));
    }

    /** The proportions that the writes must keep, if any. */
    private static List<Double> proportions(Request request) {
        return request.rates().equals(Rates.EQUAL) && request.transitions().isEmpty()
                ? Collections.nCopies(request.writes(), 1.0)
                : request.rates().list();
    }

    /** The bytes that m words hold in each write, reduced where needed to keep the proportions. */
    private static List<Integer> messageBytes(int[] bits, int m, List<Double> proportions) {
        List<Integer> bytes = new ArrayList<>();
        double scale = Double.POSITIVE_INFINITY;
        for (int j = 0; j < bits.length; j++) {
            bytes.add(m * bits[j] / 8);
            if (!proportions.isEmpty()) {
                scale = Math.min(scale, (bytes.get(j) - Framing.CHECKSUM_BYTES) / proportions.get(j));
            }
        }
        for (int j = 0; j < proportions.size(); j++) {
            long share = Math.round(scale * proportions.get(j) + Framing.CHECKSUM_BYTES);
            bytes.set(j, (int) Math.min(bytes.get(j), Math.max(Framing.MIN_MESSAGE_BYTES, share)));
        }
        return List.copyOf(bytes);
    }

    private static Optional<WordCode> designWord(Question question) {
        Work.checkInterrupt();
        Request request = question.request();
        if (request.transitions().isPresent()) {
            return MatrixPlanner.design(
                    request.transitions().get(), question.n(), question.maxWords(), question.speed());
        }
        List<Double> proportions = proportions(request);
        BoundaryPoint point = point(request);
        List<WordCode> words = new ArrayList<>();
        for (double caution : request.writes() <= FEW_WRITES ? CAUTIONS : FEWER_CAUTIONS) {
            BallPlanner planner = new BallPlanner(
                    request.levels(), point.prices(), caution, question.n(), question.maxWords(), question.speed());
            planner.proportional(proportions.isEmpty() ? point.rates() : proportions)
                    .ifPresent(words::add);
            if (proportions.isEmpty()) {
                for (double price : request.writes() <= FEW_WRITES ? FIRST_PRICES : new double[] {1}) {
                    planner.maximal(price).ifPresent(words::add);
                }
            }
        }
        // A tie goes to the first in the list, so put the most cautious codes first: their search is the fastest.
        Collections.reverse(words);
        return words.stream()
                .filter(word -> word.slowestRewrite() >= 0.95 * question.speed())
                .max(Comparator.comparingDouble(word -> worth(word, proportions)));
    }

    /** The sum of a word's message bits or, with proportions, the largest multiple of them that the messages hold. */
    private static double worth(WordCode word, List<Double> proportions) {
        IntStream writes = IntStream.rangeClosed(1, word.writes());
        return proportions.isEmpty()
                ? writes.map(word::bits).sum()
                : writes.mapToDouble(write -> word.bits(write) / proportions.get(write - 1))
                        .min()
                        .orElseThrow();
    }
}
