package wom.core.hash.binary;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import wom.core.Effort;
import wom.core.Rates;
import wom.core.RefusedInputException;
import wom.core.Transitions;
import wom.core.family.CapacityRegion;
import wom.core.family.Framing;
import wom.core.family.Layout;
import wom.core.family.Request;
import wom.core.family.WordFit;
import wom.core.gf2.Field;
import wom.core.hash.BasicBlock;
import wom.core.hash.HashPlanner;
import wom.core.util.Numbers;
import wom.core.util.TableCache;
import wom.core.util.Work;

/** Plans the two-level codes of the hash family. */
public final class BinaryPlanner extends HashPlanner {

    /** The word lengths that plans use. There are few, so that the memories of a store share their tables. */
    static final int[] LENGTHS = {
        16, 24, 32, 40, 48, 56, 64, 72, 80, 96, 112, 120, 128, 144, 160, 176, 192, 200, 216, 240, 256, 288, 320, 336,
        360, 384, 400, 432, 456, 480, 504, 512, 520, 528, 560, 576, 600, 640, 648, 680, 720, 760, 792, 840, 960, 1024,
        1280, 1536, 2048
    };

    /** A slower code is chosen only if its rate beats that of a faster one by this factor. */
    private static final double WORTHWHILE = 1.0005;

    private static final double DENSE_SPEED = 0.2;

    private record Question(WordPlanner planner, Request request) {}

    private static final TableCache<Question, Optional<WordCode>> WORDS =
            new TableCache<>(1 << 14, word -> 1, question -> designWord(question.planner(), question.request()));

    private static final TableCache<Request, List<Double>> BOUNDARY = new TableCache<>(
            256,
            rates -> 1,
            request -> Arrays.stream(CapacityRegion.boundary(request.rates(), request.writes()))
                    .boxed()
                    .toList());

    /** A word code fitted to an image. */
    private record Fit(WordCode word, WordFit blocks, double usefulRate) {
        static Optional<Fit> of(WordCode word, int maxWords, long imageBytes) {
            return WordFit.of(word.messageBits(), maxWords, imageBytes)
                    .map(fit -> new Fit(
                            word, fit, fit.usefulRate(BasicBlock.cells(word.n(), fit.m(), word.writes()), imageBytes)));
        }

        Layout layout() {
            return new Layout(
                    new BinaryBlock(Field.ofDegree(word.n(), WordCode.stride(word.n())), word, blocks.m()),
                    blocks.blocks());
        }
    }

    private final int maxCells;

    /** For words of any length. */
    public BinaryPlanner() {
        this(Field.MAX_DEGREE);
    }

    /** For words of at most so many cells. */
    public BinaryPlanner(int maxCells) {
        this.maxCells = maxCells;
    }

    @Override
    public double[] target(Request request) {
        return CapacityRegion.point(request.rates(), request.writes());
    }

    @Override
    protected Layout design(Request request, long imageBytes) {
        BOUNDARY.get(request);
        return choose(request, imageBytes).layout();
    }

    /** The best code at the effort's speed. If there is none, the required speed is lowered in steps until there is. */
    private Fit choose(Request request, long imageBytes) {
        for (double speed = minSpeed(request, imageBytes); speed > DENSE_SPEED / 2; speed *= 0.95) {
            Optional<Fit> best = best(request, imageBytes, speed);
            if (best.isPresent()) {
                return best.get();
            }
        }
        throw new RefusedInputException("no practical code has room for a message in every write");
    }

    @Override
    public List<Layout> plans(Request request, long imageBytes) {
        List<Layout> plans = new ArrayList<>(super.plans(request, imageBytes));
        DoubleStream.iterate(DENSE_SPEED, speed -> speed < 400, speed -> 1.5 * speed)
                .forEach(speed -> best(request, imageBytes, speed).ifPresent(fit -> plans.add(fit.layout())));
        return plans;
    }

    /** The estimated speed, in multiples of Y, below which no write of a plan falls. */
    private double minSpeed(Request request, long imageBytes) {
        return switch (request.effort()) {
            case DENSE -> DENSE_SPEED;
            case BALANCED -> request.writes() <= 2 ? 42 : request.writes() == 3 ? 11.5 : 4.5;
            // Rounded, so that images of similar sizes share their designs.
            case FAST ->
                Math.ceil((request.writes() <= 2 ? 1.5 : 2.8)
                        * choose(request.with(Effort.BALANCED), imageBytes)
                                .word()
                                .slowestWrite());
        };
    }

    private Optional<Fit> best(Request request, long imageBytes, double speed) {
        List<Fit> fits = new ArrayList<>();
        boolean searches = request.writes() > 2 || request.transitions().isPresent();
        for (int n : LENGTHS) {
            if (n > maxCells || (searches && n > CostModel.MAX_SEARCHED_CELLS)) {
                break;
            }
            for (int maxWords : blockSizes(n, imageBytes, request.writes())) {
                WORDS.get(new Question(new WordPlanner(n, maxWords, request.writes(), speed), request))
                        .flatMap(word -> Fit.of(word, maxWords, imageBytes))
                        .ifPresent(fits::add);
            }
        }
        double enough = fits.stream().mapToDouble(Fit::usefulRate).max().orElse(0) / WORTHWHILE;
        return fits.stream()
                .filter(fit -> fit.usefulRate() >= enough)
                .max(Comparator.comparingDouble((Fit fit) -> fit.word().slowestWrite())
                        .thenComparingDouble(Fit::usefulRate));
    }

    /**
     * The numbers of words per block that are worth trying. Doubling m costs one message bit per word but halves the
     * share of the index cells, and the two balance at 2n to 4n words. A small image needs fewer.
     */
    private static int[] blockSizes(int n, long imageBytes, int writes) {
        long words = Numbers.ceilDiv(8 * Framing.messageBytesFor(imageBytes, 1) * Math.max(2, writes), n);
        int largest = Integer.highestOneBit((int) Math.min(6L * n, 2 * words + 32));
        return IntStream.iterate(largest, m -> m >= 8, m -> m / 2)
                .limit(largest > words ? 4 : 2)
                .toArray();
    }

    private static Optional<WordCode> designWord(WordPlanner planner, Request request) {
        Work.checkInterrupt();
        if (request.transitions().isPresent()) {
            Transitions transitions = request.transitions().get();
            return planner.within(IntStream.rangeClosed(1, request.writes())
                    .map(write -> (int) Math.round(planner.n() * transitions.distribution(write)[1]))
                    .toArray());
        }
        if (request.rates().equals(Rates.MAX)) {
            return planner.maximal();
        }
        return planner.proportional(BOUNDARY.get(request));
    }
}
