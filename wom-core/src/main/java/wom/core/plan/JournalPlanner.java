package wom.core.plan;

import static wom.core.plan.CodeOptions.ATOMIC;
import static wom.core.plan.CodeOptions.CORRECT;
import static wom.core.plan.CodeOptions.ERROR_RATE;
import static wom.core.plan.CodeOptions.MEMORY_SIZE;
import static wom.core.plan.CodeOptions.RATES;
import static wom.core.plan.CodeOptions.TRANSITIONS;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import wom.core.Correction;
import wom.core.Family;
import wom.core.MemoryFullException;
import wom.core.Rates;
import wom.core.RefusedInputException;
import wom.core.WomException;
import wom.core.catalog.CodeFile;
import wom.core.family.BlockCode;
import wom.core.family.Framing;
import wom.core.family.Layout;
import wom.core.family.Request;
import wom.core.journal.DeviceRules;
import wom.core.journal.Journal;
import wom.core.journal.Units;
import wom.core.journal.Workload;
import wom.core.util.Numbers;

/**
 * Chooses the family, the writes, the rates and the block size of a journal, by replaying a workload.
 *
 * <p>There are hundreds of choices, and designing a block takes a moment. So each is first replayed on a model of its
 * block. The most promising is designed, which shows how much real blocks lose and so corrects the model for the
 * others. That goes on until no other choice promises more than the best design delivers.
 */
public final class JournalPlanner {
    private static final int MIN_BLOCK_BYTES = 32;

    /** A store keeps a whole block for the smallest change. */
    private static final int MAX_BLOCK_BYTES = 128 << 10;

    /** More blocks than this are planned only if the memory needs them, since each costs time in every read. */
    private static final int MANY_BLOCKS = 1 << 13;

    /** The most designs in the family that is tried first, and in each of the others. */
    private static final int DESIGNS = 12;

    private static final int OTHER_DESIGNS = 3;

    /** A device has more block sizes to choose from, and they are short and so quick to design. */
    private static final int DEVICE_DESIGNS = 32;

    /** The plan must also do well if snapshots and patches come out larger by these factors. */
    private static final double GROWN_SNAPSHOT = 1.25;

    private static final double GROWN_PATCH = 1.5;

    private record Choice(Request request, int blockBytes) {
        double cells() {
            return blockBytes * (request.levels() == 2 ? 8.0 : 1);
        }

        /** The share of the capacity that a block loses is about a constant of its family times this. */
        double difficulty() {
            return StrictMath.pow(request.writes(), 0.8) * StrictMath.pow(cells(), -0.3);
        }

        double distance(Choice other) {
            return Math.abs(StrictMath.log(cells() / other.cells()))
                    + 2 * Math.abs(StrictMath.log((double) request.writes() / other.request.writes()));
        }
    }

    /** A choice with its score on the model as it was after so many designs. */
    private record Estimate(Choice choice, double[] rates, double score, int designs) {}

    private final Choices choices;
    private final Workload workload;
    private final List<Workload> scenarios = new ArrayList<>();
    private final Optional<DeviceFit> device;
    private final DeviceRules rules;

    /** The bytes for the blocks: those of the memory, or of one bank. */
    private final long memory;

    private final Optional<UnitFit> fit;
    private long leastRam = Long.MAX_VALUE;
    private @Nullable CodeFile best;
    private double bestScore;
    private @Nullable RefusedInputException refusal;
    private boolean anyDesigned;

    /** For one use. */
    public JournalPlanner(Choices choices, Workload measured) {
        this.choices = choices;
        long size = choices.get(MEMORY_SIZE)
                .orElseThrow(() ->
                        new RefusedInputException("a journal needs the size of its memory: give `withMemorySize`"));
        if (size > (long) MAX_BLOCK_BYTES * Journal.MAX_BLOCKS) {
            throw new RefusedInputException("a journal has at most 128 GiB, not " + size + " bytes");
        }
        this.workload = measured.scaled(1 + choices.headroom(), 1 + choices.headroom());
        this.device = choices.device();
        this.rules = device.map(kept -> kept.rules(workload.imageBytes())).orElse(DeviceRules.NONE);
        this.memory = rules.hasBanks() ? Math.max(1, rules.blockRoom(choices.get(CodeOptions.PROGRAM_LIMIT))) : size;
        this.fit = choices.get(CodeOptions.PROGRAM_LIMIT)
                .map(limit -> new UnitFit(
                        new Units(limit, choices.get(CodeOptions.OFFSET).orElse(0L)), memory));
        fit.ifPresent(kept -> rules.checkUnits(kept.units(), 0));
        scenarios.add(workload);
        if (workload.mayGrow()) {
            scenarios.add(workload.scaled(GROWN_SNAPSHOT, GROWN_PATCH));
        }
    }

    /** The code that takes the most versions. */
    public CodeFile plan() {
        int fewest = Math.max(1, choices.writes());
        if (fit.isPresent() && blockSizes(fewest).isEmpty()) {
            throw fit.get().refusal(fewest);
        }
        List<Family> families = new ArrayList<>(choices.families());
        Collections.reverse(families);
        for (Family family : families) {
            search(family, anyDesigned ? OTHER_DESIGNS : device.isPresent() ? DEVICE_DESIGNS : DESIGNS);
        }
        if (best == null) {
            throw failure(families.size() == 1);
        }
        return best;
    }

    /** Why there is no plan. */
    private WomException failure(boolean oneFamily) {
        boolean noneApplies = device.isPresent() && leastRam == Long.MAX_VALUE;
        if (device.isPresent()
                && !noneApplies
                && (!device.get().holds(leastRam) || (!anyDesigned && memory >= 2 * workload.firstSnapshot()))) {
            return device.get().tooLittle(leastRam);
        }
        if (refusal != null && !anyDesigned && (oneFamily || noneApplies)) {
            return fit.isEmpty()
                    ? refusal
                    : new RefusedInputException(refusal.getMessage() + fit.get().reminder(), refusal);
        }
        return new MemoryFullException((rules.hasBanks() ? "a bank of " + rules.bankBytes() : "a memory of " + memory)
                + " bytes is too small for a journal: the image takes " + workload.firstSnapshot() + " bytes"
                + (rules.compressed() ? " once it is compressed" : "")
                + (rules.compressed() || rules.hasBanks() ? "" : ", and with so little `ram` it is not compressed")
                + fit.map(UnitFit::reminder).orElse(""));
    }

    private void search(Family family, int mostDesigns) {
        Map<Choice, Double> losses = new LinkedHashMap<>();
        PriorityQueue<Estimate> queue = new PriorityQueue<>(Comparator.comparingDouble((Estimate e) -> -e.score)
                .thenComparingInt(e -> e.choice.request.writes())
                .thenComparingInt(e -> -e.choice.blockBytes)
                .thenComparing(e -> e.choice.request.rates().toString()));
        List<Request> requests = requests();
        int refused = 0;
        for (Request request : requests) {
            try {
                double[] rates = choices.planner(family, true).target(request);
                blockSizes(request.writes()).stream()
                        .filter(bytes -> mayRun(family, bytes, rates))
                        .forEach(bytes -> queue.add(estimate(new Choice(request, bytes), rates, losses)));
            } catch (RefusedInputException e) {
                refusal = ++refused == requests.size() ? e : refusal;
            }
        }
        while (losses.size() < mostDesigns && !queue.isEmpty() && queue.element().score > bestScore) {
            Estimate top = queue.remove();
            if (top.designs < losses.size()) {
                queue.add(estimate(top.choice, top.rates, losses));
            } else {
                losses.put(top.choice, design(family, top.choice, top.rates) / top.choice.difficulty());
            }
        }
    }

    /** Whether blocks of this size seem to leave the device enough RAM, if there is a device. */
    private boolean mayRun(Family family, int blockBytes, double[] rates) {
        if (device.isEmpty()) {
            return true;
        }
        long ram = device.get().estimate(family, rules, memory / blockBytes, blockBytes, rates);
        leastRam = Math.min(leastRam, ram);
        return device.get().holds(ram);
    }

    private List<Request> requests() {
        List<Request> requests = new ArrayList<>();
        for (int writes = 1; writes <= choices.mostWrites(); writes++) {
            if ((choices.writes() == 0 || choices.writes() == writes)
                    && !blockSizes(writes).isEmpty()) {
                boolean open = !choices.has(RATES) && !choices.has(TRANSITIONS) && writes > 1;
                requests.add(choices.request(writes));
                if (open) {
                    requests.add(new Request(writes, choices.levels(), Rates.MAX, choices.effort()));
                }
            }
        }
        return requests;
    }

    /**
     * Sizes that divide the memory evenly, in steps of about a quarter, and that keep to the sectors of a correction.
     */
    private SortedSet<Integer> blockSizes() {
        SortedSet<Integer> sizes = new TreeSet<>();
        long fewest = Numbers.ceilDiv(memory, MAX_BLOCK_BYTES);
        long most = Math.max(fewest, Math.min(MANY_BLOCKS, memory / MIN_BLOCK_BYTES));
        for (long blocks = fewest; blocks <= most; blocks += blocks < 16 ? 1 : blocks / 4) {
            int bytes = (int) (memory / blocks);
            if (choices.has(ERROR_RATE)) {
                bytes = Integer.highestOneBit(bytes);
            }
            int sector = choices.get(CORRECT).map(Correction::sectorBytes).orElse(1);
            while (blocks > 1 && bytes % sector != 0 && sector % bytes != 0) {
                bytes--;
            }
            sizes.add(bytes);
        }
        // Blocks far smaller or larger than the records cannot be the best.
        long record = workload.usualRecordBytes() * (choices.levels() == 2 ? 1L : 4);
        SortedSet<Integer> near = sizes.stream()
                .filter(bytes -> bytes >= record / 64 && bytes <= 64 * record)
                .collect(Collectors.toCollection(TreeSet::new));
        return near.isEmpty() ? new TreeSet<>(List.of(sizes.first() > record ? sizes.first() : sizes.last())) : near;
    }

    /** Those sizes, or the nearest that keep the program limit with so many writes. */
    private SortedSet<Integer> blockSizes(int writes) {
        int sector = choices.get(CORRECT).map(Correction::sectorBytes).orElse(1);
        SortedSet<Integer> sizes =
                device.map(kept -> kept.blockSizes(writes, memory)).orElseGet(this::blockSizes);
        return fit.map(kept -> kept.near(sizes, writes, sector)).orElse(sizes);
    }

    private Estimate estimate(Choice choice, double[] rates, Map<Choice, Double> losses) {
        double loss = losses.entrySet().stream()
                .min(Comparator.comparingDouble(known -> known.getKey().distance(choice)))
                .map(known -> known.getValue() * choice.difficulty())
                .orElse(choice.request.writes() == 1 ? 0 : 0.2 * choice.difficulty());
        long blocks = Math.min(Journal.MAX_BLOCKS, memory / choice.blockBytes);
        int overhead = Journal.tagBytes(blocks, rates.length) + Framing.CHECKSUM_BYTES;
        int[] slots = Arrays.stream(rates)
                .mapToInt(rate -> (int) (rate * choice.cells() / 8 * (1 - loss)) - overhead)
                .toArray();
        boolean possible = Arrays.stream(slots).allMatch(bytes -> bytes + overhead >= Framing.MIN_MESSAGE_BYTES);
        return new Estimate(choice, rates, possible ? score(blocks, slots) : 0, losses.size());
    }

    /** Designs a block and keeps it if it is the best. Gives the share of the rates that it loses. */
    private double design(Family family, Choice choice, double[] rates) {
        Optional<Layout> plan;
        try {
            plan = choices.planner(family, memory >= 2L * choice.blockBytes).fill(choice.request, choice.blockBytes);
        } catch (RefusedInputException e) {
            refusal = e;
            plan = Optional.empty();
        }
        if (plan.isEmpty()) {
            return 0.6;
        }
        anyDesigned = true;
        BlockCode block = plan.get().block();
        boolean repeatable = block.correction().isEmpty() || memory >= 2L * choice.blockBytes;
        for (BlockCode laid : fit.isPresent() ? fit.get().blocks(plan.get()) : List.of(block)) {
            consider(family, new Layout(laid, repeatable ? Math.min(Journal.MAX_BLOCKS, memory / laid.bytes()) : 1));
        }
        double bits = 8.0
                * plan.get().blocks()
                * IntStream.rangeClosed(1, block.writes())
                        .map(block::messageBytes)
                        .sum();
        return 1 - bits / choice.cells() / Arrays.stream(rates).sum();
    }

    private void consider(Family family, Layout layout) {
        Journal journal = new Journal(
                layout,
                choices.has(ATOMIC),
                workload.usualRecordBytes(),
                choices.get(CodeOptions.PROGRAM_LIMIT),
                rules);
        CodeFile plan = new CodeFile(family, journal, Sizing.placement(choices, layout));
        double score = score(layout.blocks(), journal.slotBytes());
        if (score > bestScore && device.map(kept -> kept.takes(plan)).orElse(true)) {
            bestScore = score;
            best = plan;
        }
    }

    /** The mean number of versions. Of equally good plans, that with more room in its slots is the safer. */
    private double score(long blocks, int[] slotBytes) {
        double versions = scenarios.stream()
                .mapToLong(scenario -> scenario.versions(blocks, slotBytes, choices.has(ATOMIC), rules))
                .average()
                .orElseThrow();
        return versions == 0
                ? 0
                : versions + 0.01 * blocks * Arrays.stream(slotBytes).sum() / memory;
    }
}
