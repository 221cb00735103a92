package wom.core;

import static wom.core.plan.CodeOptions.ATOMIC;
import static wom.core.plan.CodeOptions.CORRECT;
import static wom.core.plan.CodeOptions.EFFORT;
import static wom.core.plan.CodeOptions.EPSILON;
import static wom.core.plan.CodeOptions.ERASED;
import static wom.core.plan.CodeOptions.ERROR_RATE;
import static wom.core.plan.CodeOptions.FAMILY;
import static wom.core.plan.CodeOptions.HEADROOM;
import static wom.core.plan.CodeOptions.JOURNAL;
import static wom.core.plan.CodeOptions.LEVELS;
import static wom.core.plan.CodeOptions.MEMORY_SIZE;
import static wom.core.plan.CodeOptions.OFFSET;
import static wom.core.plan.CodeOptions.RATES;
import static wom.core.plan.CodeOptions.TRANSITIONS;
import static wom.core.plan.CodeOptions.WRITES;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import wom.core.catalog.CodeFile;
import wom.core.family.CodePlanner;
import wom.core.journal.Workload;
import wom.core.plan.Choices;
import wom.core.plan.CodeOption;
import wom.core.plan.CodeOptions;
import wom.core.plan.JournalPlanner;
import wom.core.plan.Sizing;

/**
 * Designs codes. A plan comes from a cost model, not from timing, so it is the same on every machine.
 *
 * <p>Immutable and thread-safe: each {@code with} method returns a new planner. A choice that cannot be met throws
 * {@link RefusedInputException} with the reason, at the latest when planning.
 */
public final class Planner {

    private final Choices choices;

    private Planner(Choices choices) {
        this.choices = choices;
    }

    private <T> Planner with(CodeOption<T> option, T value) {
        return new Planner(choices.with(option, value));
    }

    private Planner without(CodeOption<?> option) {
        return new Planner(choices.without(option));
    }

    /** A planner for 1 to 16 equal writes of two-level cells, with the hash family at balanced effort. */
    public static Planner forWrites(int writes) {
        return new Planner(Choices.NONE.with(WRITES, writes));
    }

    /**
     * As {@link #forWrites}, for a cell file of exactly this size and as many writes as it can take of the image. See
     * {@link #withMemorySize}.
     */
    public static Planner forMemory(long bytes) {
        return new Planner(Choices.NONE).withMemorySize(bytes);
    }

    /** Aims at another point of the capacity region. A list sets the number of writes, if that was open. */
    public Planner withRates(Rates rates) {
        return with(RATES, rates);
    }

    /** Trades speed for rate. This takes the place of an earlier {@link #withEpsilon epsilon}. */
    public Planner withEffort(Effort effort) {
        return without(EPSILON).with(EFFORT, effort);
    }

    /** Plans for cells of so many levels: 2 to 16, and a prime power for the hash family. */
    public Planner withLevels(int levels) {
        return with(LEVELS, levels);
    }

    /**
     * Makes the candidate sets follow these matrices, which take the place of {@link Rates#EQUAL} or {@link Rates#MAX}.
     * They need the hash family, or above two levels the polar one, and they set the levels. Other levels from {@link
     * #withLevels} are refused when planning.
     */
    public Planner withTransitions(Transitions matrices) {
        int levels = levels() == transitions().map(Transitions::levels).orElse(2) ? matrices.levels() : levels();
        return with(TRANSITIONS, matrices).with(LEVELS, levels);
    }

    /** Uses another construction. */
    public Planner withFamily(Family other) {
        return with(FAMILY, List.of(other));
    }

    /** Uses the construction with the fewest cells, or in a memory of a given size the most writes and room. */
    public Planner withBestFamily() {
        return with(FAMILY, List.of(Family.values()));
    }

    /**
     * Picks the quickest code whose writes together fall short of the {@link #target} by at most so many bits per cell,
     * before any error correction. This takes the place of the effort.
     */
    public Planner withEpsilon(double bitsPerCell) {
        return with(EPSILON, bitsPerCell);
    }

    /**
     * Makes the cell file exactly so long, up to 1 TiB, and gives the writes all the room that it has. Planning throws
     * {@link MemoryFullException} if that is too little for the image.
     */
    public Planner withMemorySize(long bytes) {
        return with(MEMORY_SIZE, bytes);
    }

    /** Plans for images that are larger by this share: 0.25 leaves room to grow by a quarter. */
    public Planner withHeadroom(double share) {
        return with(HEADROOM, share);
    }

    /** Adds error correction. This takes the place of an earlier {@link #withErrorRate error rate}. */
    public Planner withCorrection(Correction correction) {
        return without(ERROR_RATE).with(CORRECT, correction);
    }

    /**
     * Adds the cheapest error correction under which a block is lost with a chance below 10⁻¹², if each cell is wrong
     * independently with this probability. This takes the place of an earlier {@link #withCorrection correction}.
     */
    public Planner withErrorRate(double probability) {
        return without(CORRECT).with(ERROR_RATE, probability);
    }

    /**
     * Plans a journal, in which a write appends only what changed. It needs a {@link #withMemorySize memory size}. The
     * planner chooses the family, the writes of a block and the rates, unless they are given. A patch survives a power
     * cut, but a snapshot may not: see {@link #withAtomicJournal}.
     */
    public Planner withJournal() {
        return without(ATOMIC).without(CodeOptions.BANKS).with(JOURNAL, true);
    }

    /** As {@link #withJournal()}, but every write survives a power cut, at the cost of some versions. */
    public Planner withAtomicJournal() {
        return with(JOURNAL, true).with(ATOMIC, true);
    }

    /**
     * Plans a journal, whatever the argument: that says only whether it is atomic.
     *
     * @deprecated {@code withJournal(false)} reads as "no journal". Use {@link #withJournal()} or
     *     {@link #withAtomicJournal}.
     */
    @Deprecated(since = "1.1.0")
    public Planner withJournal(boolean atomic) {
        return atomic ? withAtomicJournal() : withJournal();
    }

    /** Whether it plans a journal. */
    public boolean isJournal() {
        return choices.has(JOURNAL);
    }

    /** Makes the code remember the polarity of its device, as the default of {@link CellFiles#withErased}. */
    public Planner withErased(Erased polarity) {
        return with(ERASED, polarity);
    }

    /**
     * Makes the code remember where the memory starts on its device, as the default of {@link CellFiles#withOffset}.
     */
    public Planner withOffset(long offset) {
        return with(OFFSET, offset);
    }

    /**
     * Plans a memory that keeps a chip's limit on programs between two erases. Units are counted from the chip's
     * address 0, so give a journal its {@link #withOffset offset} too.
     */
    public Planner withProgramLimit(ProgramLimit limit) {
        return with(CodeOptions.PROGRAM_LIMIT, limit);
    }

    /** Plans only codes that the C library takes, with at most so much RAM for its working memory and its stack. */
    public Planner withDevice(long ramBytes) {
        return with(CodeOptions.DEVICE, true).with(CodeOptions.RAM, ramBytes);
    }

    /**
     * Plans an atomic journal that a {@linkplain #withDevice device} writes, in equal parts of the memory that it
     * erases in turn. Their number must be 2.
     */
    public Planner withBanks(int banks) {
        return withAtomicJournal().with(CodeOptions.DEVICE, true).with(CodeOptions.BANKS, banks);
    }

    /** The number of writes, or 0 if a planner {@link #forMemory for a memory} chooses it. */
    public int writes() {
        return choices.writes();
    }

    /** The levels of a cell. */
    public int levels() {
        return choices.levels();
    }

    /** The point aimed at. */
    public Rates rates() {
        return choices.rates();
    }

    /** The effort. */
    public Effort effort() {
        return choices.effort();
    }

    /** The transition matrices, unless the planner chooses them. */
    public Optional<Transitions> transitions() {
        return choices.get(TRANSITIONS);
    }

    /** The construction; {@link Family#HASH} if the planner chooses it. The code tells which was chosen. */
    public Family family() {
        return choices.families().size() == 1 ? choices.families().get(0) : Family.HASH;
    }

    /** The point aimed at, as bits per cell for each write. Refused while the number of writes is open. */
    public List<Double> target() {
        if (writes() == 0) {
            throw new RefusedInputException("the rates depend on the number of writes: start from `Planner.forWrites`");
        }
        CodePlanner designer = choices.familyPlanner(family());
        return transitions()
                .map(Transitions::rates)
                .orElseGet(() -> Arrays.stream(designer.target(choices.request(writes())))
                        .boxed()
                        .toList());
    }

    /**
     * Designs a memory whose first write holds an image of this size, up to 1 TiB. A journal is planned for images that
     * do not compress, and of which a write changes 5% but at least 256 bytes; {@link #planForSamples} does better.
     */
    public WomCode plan(long imageBytes) {
        return planForSizes(List.of(imageBytes));
    }

    /**
     * Designs a memory that takes successive versions of these sizes, with an erase whenever its writes are used up.
     */
    public WomCode planForSizes(List<Long> imageBytes) {
        if (imageBytes.isEmpty()) {
            throw new RefusedInputException("a plan needs the size of at least one image");
        }
        if (isJournal()) {
            return loaded(new JournalPlanner(choices, Workload.assumed(Collections.max(imageBytes))).plan());
        }
        return loaded(new Sizing(
                        choices, imageBytes.stream().mapToLong(Long::longValue).toArray())
                .plan());
    }

    /** Designs a memory for successive versions like these. A journal is planned by replaying their changes. */
    public WomCode planForSamples(Iterable<byte[]> versions) {
        if (isJournal()) {
            return loaded(new JournalPlanner(choices, Workload.measured(versions, choices.compresses())).plan());
        }
        List<Long> sizes = new ArrayList<>();
        versions.forEach(version -> sizes.add((long) version.length));
        return planForSizes(sizes);
    }

    /** The plan goes through its code file, so that no code is handed out that could not be loaded again. */
    private WomCode loaded(CodeFile plan) {
        try {
            return WomCode.fromJson(plan.format());
        } catch (RefusedInputException e) {
            throw new RefusedInputException(
                    "no " + plan.family() + " code holds that much at the rates '" + rates() + "': " + e.getMessage(),
                    e);
        }
    }

    /** All the choices, in the form that {@link #fromJson} reads. */
    public String toJson() {
        return choices.toJson();
    }

    /** Restores a planner from {@link #toJson}. */
    public static Planner fromJson(String json) {
        return new Planner(Choices.of(json));
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Planner planner && toJson().equals(planner.toJson());
    }

    @Override
    public int hashCode() {
        return toJson().hashCode();
    }

    @Override
    public String toString() {
        return toJson();
    }
}
