package wom.core.plan;

import static wom.core.plan.CodeOptions.EPSILON;
import static wom.core.plan.CodeOptions.ERASED;
import static wom.core.plan.CodeOptions.MEMORY_SIZE;
import static wom.core.plan.CodeOptions.OFFSET;
import static wom.core.plan.CodeOptions.RATES;
import static wom.core.plan.CodeOptions.TRANSITIONS;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import wom.core.Erased;
import wom.core.Family;
import wom.core.MemoryFullException;
import wom.core.Rates;
import wom.core.RefusedInputException;
import wom.core.WomException;
import wom.core.catalog.CodeFile;
import wom.core.catalog.Placement;
import wom.core.device.DeviceCode;
import wom.core.family.CapacityRegion;
import wom.core.family.CodePlanner;
import wom.core.family.Layout;
import wom.core.family.Request;
import wom.core.memory.Replace;
import wom.core.util.Bisection;
import wom.core.util.Limits;

/**
 * Plans a memory in which every write replaces the image: the fewest cells for given images, or the most of a given
 * size.
 */
public final class Sizing {
    /** A plan that fills less than this share of its tightest write is refined, so many times at most. */
    private static final double CLOSE = 0.99;

    private static final int REFINEMENTS = 5;

    private final Choices choices;
    private final long[] imageBytes;

    /** What each version needs, with its headroom. */
    private final long[] needs;

    /** For successive versions of these sizes, of which there is at least one. */
    public Sizing(Choices choices, long... imageBytes) {
        this.choices = choices;
        this.imageBytes = imageBytes.clone();
        this.needs = new long[imageBytes.length];
        for (int i = 0; i < needs.length; i++) {
            needs[i] = imageBytes[i] + (long) Math.ceil(imageBytes[i] * choices.headroom() * (1 - 1e-15));
            if (imageBytes[i] < 0 || imageBytes[i] > Limits.MAX_IMAGE_BYTES || needs[i] > Limits.MAX_IMAGE_BYTES) {
                throw new RefusedInputException("an image has from 0 bytes to 1 TiB, not " + needs[i] + " bytes");
            }
        }
    }

    /**
     * The best plan. A family aims at a point of the capacity region, and its codes fall short of some points by more
     * than of others. So equal writes can reach a higher sum than those that aim at the highest, and are then taken.
     */
    public CodeFile plan() {
        if (!choices.rates().equals(Rates.MAX) || choices.has(TRANSITIONS)) {
            return ofBestFamily();
        }
        Optional<CodeFile> equal = withEqualRates();
        CodeFile highest;
        try {
            highest = ofBestFamily();
        } catch (RefusedInputException | MemoryFullException e) {
            // An epsilon is a distance from the highest sum, which equal writes need not keep.
            return equal.filter(plan -> !choices.has(EPSILON)).orElseThrow(() -> e);
        }
        return equal.filter(plan -> sum(plan.layout()) > sum(highest.layout())).orElse(highest);
    }

    private Optional<CodeFile> withEqualRates() {
        try {
            return Optional.of(new Sizing(choices.with(RATES, Rates.EQUAL), imageBytes).plan());
        } catch (RefusedInputException | MemoryFullException e) {
            return Optional.empty();
        }
    }

    /** In a memory of a given size, the cells that a plan leaves over are spent too. */
    private double sum(Layout plan) {
        return choices.has(MEMORY_SIZE) ? plan.totalImageBytes() : plan.sumRate();
    }

    /** The plan of the best family. If none has one, the first family's refusal is thrown. */
    private CodeFile ofBestFamily() {
        List<CodeFile> plans = new ArrayList<>();
        List<WomException> refusals = new ArrayList<>();
        for (Family family : choices.families()) {
            try {
                Layout layout = plan(choices.planner(family, false));
                CodeFile plan = new CodeFile(family, new Replace(layout), placement(choices, layout));
                plans.add(choices.has(CodeOptions.DEVICE) ? DeviceCode.of(plan).file() : plan);
            } catch (RefusedInputException | MemoryFullException e) {
                refusals.add(e);
            }
        }
        return plans.stream()
                .max(Comparator.comparing(CodeFile::layout, merit()))
                .orElseThrow(() -> refusals.get(0));
    }

    static Placement placement(Choices choices, Layout layout) {
        long memory = choices.get(MEMORY_SIZE).orElse(0L);
        return new Placement(
                memory > layout.bytes() ? OptionalLong.of(memory) : OptionalLong.empty(),
                choices.get(ERASED).orElse(Erased.ZEROS),
                choices.get(OFFSET).map(OptionalLong::of).orElse(OptionalLong.empty()));
    }

    private Comparator<Layout> merit() {
        if (choices.has(MEMORY_SIZE)) {
            return Comparator.comparingInt((Layout plan) -> plan.block().writes())
                    .thenComparingLong(Layout::totalImageBytes);
        }
        // At the highest sum-rate, fewer cells are no gain if the later writes lose more than that.
        return choices.rates().equals(Rates.MAX)
                ? Comparator.comparingDouble(plan -> plan.usefulRate(needs[0]))
                : Comparator.comparingLong(plan -> -plan.cells());
    }

    private Layout plan(CodePlanner planner) {
        if (!choices.has(MEMORY_SIZE)) {
            return smallest(planner, choices.request(choices.writes()));
        }
        long memory = choices.get(MEMORY_SIZE).orElseThrow();
        return choices.writes() == 0
                ? mostWrites(planner, memory)
                : largest(planner, choices.request(choices.writes()), memory);
    }

    /** A family sizes the first write, so that is raised until every later version fits its own write. */
    private Layout smallest(CodePlanner planner, Request request) {
        long first = choices.rates().equals(Rates.EQUAL) && !choices.has(TRANSITIONS) ? largestNeed() : needs[0];
        long tooSmall = first;
        Layout best = planner.plan(request, first);
        while (lack(best) > 1) {
            tooSmall = first;
            first = (long) Math.ceil(best.imageBytes(1) * lack(best));
            if (first > Limits.MAX_IMAGE_BYTES) {
                throw new RefusedInputException("at these rates the first write would have to hold over 1 TiB");
            }
            best = planner.plan(request, first);
        }
        // The proportions of the writes change with the size, so the last step may have been too long.
        for (int step = 0; step < REFINEMENTS && first - tooSmall > 1 && lack(best) < CLOSE; step++) {
            long middle = (tooSmall + first) / 2;
            Layout plan = planner.plan(request, middle);
            if (lack(plan) > 1) {
                tooSmall = middle;
            } else {
                first = middle;
                best = plan.cells() < best.cells() ? plan : best;
            }
        }
        return best;
    }

    /** The most that a version needs of its write's room. */
    private double lack(Layout plan) {
        return IntStream.range(0, needs.length)
                .mapToDouble(i ->
                        (double) needs[i] / plan.imageBytes(i % plan.block().writes() + 1))
                .max()
                .orElseThrow();
    }

    private Layout largest(CodePlanner planner, Request request, long memory) {
        Layout plan = planner.fill(request, memory)
                .orElseThrow(() -> new MemoryFullException("a memory of " + memory + " bytes is too small for "
                        + request.writes() + " writes of any size"));
        for (int i = 0; i < needs.length; i++) {
            int write = i % request.writes() + 1;
            if (needs[i] > plan.imageBytes(write)) {
                throw new MemoryFullException("in a memory of " + memory + " bytes, write " + write + " of "
                        + request.writes() + " holds " + plan.imageBytes(write) + " bytes, but " + need(needs[i])
                        + ": ask for fewer writes, or leave their number to the planner");
            }
        }
        return plan;
    }

    /**
     * Every write must hold the largest version. The capacity bounds the number of writes, and a plan is seldom far
     * off.
     */
    private Layout mostWrites(CodePlanner planner, long memory) {
        double bitsPerCell = 8.0 * largestNeed() / (memory * (choices.levels() == 2 ? 8 : 1));
        int most = Bisection.last(
                1, choices.mostWrites(), t -> t * bitsPerCell <= CapacityRegion.sumCapacity(choices.levels(), t));
        RefusedInputException refusal = null;
        boolean applies = most == 0;
        for (int writes = most; writes >= 1; writes--) {
            try {
                Optional<Layout> plan =
                        planner.fill(choices.request(writes), memory).filter(this::holdsEveryVersion);
                if (plan.isPresent()) {
                    return plan.get();
                }
                applies = true;
            } catch (RefusedInputException e) {
                refusal = refusal == null ? e : refusal;
            }
        }
        if (refusal != null && !applies) {
            throw refusal;
        }
        throw new MemoryFullException("a memory of " + memory + " bytes is too small: " + need(largestNeed()));
    }

    private boolean holdsEveryVersion(Layout plan) {
        return IntStream.rangeClosed(1, plan.block().writes()).allMatch(j -> plan.imageBytes(j) >= largestNeed());
    }

    private long largestNeed() {
        return Arrays.stream(needs).max().orElseThrow();
    }

    private String need(long bytes) {
        return "the image needs " + bytes + (choices.headroom() > 0 ? " with its headroom" : "");
    }
}
