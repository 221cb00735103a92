package wom.core.polar;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Random;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import wom.core.Concatenation;
import wom.core.Effort;
import wom.core.Family;
import wom.core.ImageHeader;
import wom.core.Planner;
import wom.core.Rates;
import wom.core.Transitions;
import wom.core.WomCode;
import wom.core.family.Layout;
import wom.core.family.Request;
import wom.core.image.ImageFormat;
import wom.core.polar.common.SeededBlock;
import wom.core.util.Limits;
import wom.core.util.Numbers;

/** The measurements behind docs/spec/polar.md. bench/polar-trial runs them. They are seeded, and none is a timing. */
final class PolarTrial {
    private static final long[] SIZES = {0, 100, 4096, 150_000, 16 << 20};
    private static final long[] DEVICE_CELLS = {256, 512, 1024, 2048, 4096};
    private static final int[] TRIAL_WRITES = {2, 3, 4, 8, 16};
    private static final List<String> LARGE_TRIALS = List.of("3,2", "3,16", "5,3", "6,4", "8,8", "16,2", "16,4");

    private static final double PROMISE = 1e-15;

    /** The chance that a write's true failure rate is above the bound that is printed for it. */
    private static final double DOUBT = 1e-3;

    private PolarTrial() {}

    public static void main(String[] args) throws IOException {
        Effort effort = Effort.valueOf(args[1].toUpperCase(Locale.ROOT));
        boolean binary = !args[0].endsWith("-levels");
        if (args[0].equals("worst-device")) {
            worstStates(effort, cells -> deviceBlocks(effort, (int) cells), DEVICE_CELLS, 300);
        } else if (args[0].startsWith("worst")) {
            long[] sizes = Stream.of(args).skip(2).mapToLong(Long::parseLong).toArray();
            worstStates(
                    effort,
                    size -> (binary ? requests(effort, size) : levelRequests(effort, size))
                            .stream()
                                    .map(request -> new PolarPlanner().plan(request, size))
                                    .toList(),
                    sizes.length > 0 ? sizes : SIZES,
                    binary ? 300 : 100);
        } else {
            blocks(
                    effort,
                    size -> binary ? binaryRequests(effort, IntStream.of(TRIAL_WRITES)) : levelRequests(effort, size),
                    readAll(Path.of(args[2])),
                    Integer.parseInt(args[3]));
        }
    }

    private static List<Request> binaryRequests(Effort effort, IntStream writes) {
        return writes.boxed()
                .flatMap(t -> Stream.of(Rates.EQUAL, Rates.MAX).map(rates -> new Request(t, 2, rates, effort)))
                .toList();
    }

    /** Equal and highest rates, and some lopsided lists. Large blocks get fewer numbers of writes. */
    private static List<Request> requests(Effort effort, long size) {
        List<Request> requests = new ArrayList<>(binaryRequests(
                effort, size > 4096 ? IntStream.of(TRIAL_WRITES) : IntStream.rangeClosed(2, Limits.MAX_WRITES)));
        for (String list : List.of("0.99,0.02", "0.3,0.9,0.01", "0.9,0.05,0.05,0.5", "0.98,0.3,0.2,0.1")) {
            requests.add(new Request(list.split(",").length, 2, Rates.parse(list), effort));
        }
        return requests;
    }

    /** The same above two levels, and two sets of matrices. Large blocks get a few pairs of levels and writes. */
    private static List<Request> levelRequests(Effort effort, long size) {
        List<Request> requests = new ArrayList<>();
        for (int levels = 3; levels <= Limits.MAX_LEVELS; levels++) {
            for (int writes : TRIAL_WRITES) {
                if (size <= 4096 || LARGE_TRIALS.contains(levels + "," + writes)) {
                    requests.add(
                            new Request(writes, levels, requests.size() % 2 == 0 ? Rates.EQUAL : Rates.MAX, effort));
                }
            }
        }
        requests.add(new Request(2, 4, Rates.of(1.9, 0.05), effort));
        requests.add(new Request(3, 7, Rates.of(0.3, 2, 0.1), effort));
        for (Transitions matrices : List.of(Format3Test.steps(6, 3), Format3Test.uneven(8, 3))) {
            requests.add(new Request(3, matrices.levels(), Rates.EQUAL, effort, Optional.of(matrices)));
        }
        return requests;
    }

    /** The blocks of so many cells that a device only reads, and those that it writes. */
    private static List<Layout> deviceBlocks(Effort effort, int cells) {
        return binaryRequests(effort, IntStream.of(TRIAL_WRITES)).stream()
                .flatMap(request -> Stream.of(false, true)
                        .flatMap(rewritten -> new DevicePlanner(cells, rewritten)
                                .fill(request, cells / 8 + request.writes() - 1).stream()))
                .toList();
    }

    /** Every seeded write of the plans for each size. Large blocks get fewer trials. */
    private static void worstStates(Effort effort, LongFunction<List<Layout>> plans, long[] sizes, int smallAttempts) {
        System.out.println("| Effort | Size | Writes tried | Attempts | Failed | Worst write | Bound | All seeds |");
        System.out.println("|---|---|---|---|---|---|---|---|");
        Random random = new Random(1);
        for (long size : sizes) {
            int attempts = size > 4096 ? 40 : smallAttempts;
            int seeds = SeededBlock.SEEDS;
            List<Integer> failures = new ArrayList<>();
            for (Layout plan : plans.apply(size)) {
                SeededBlock code = (SeededBlock) plan.block();
                seeds = Math.min(seeds, WorstState.shufflingSeeds(code).length);
                for (int write = code.firstSeeded(); write <= code.writes(); write++) {
                    failures.add(WorstState.failures(code, write, attempts, random));
                }
            }
            int worst = failures.stream().max(Integer::compare).orElseThrow();
            double bound = upperBound(worst, attempts);
            double allSeeds = Math.pow(bound, seeds);
            System.out.printf(
                    Locale.ROOT,
                    "| %s | %,d | %d | %,d | %.1f%% | %d of %d | %.2f | %.0e |%n",
                    effort,
                    size,
                    failures.size(),
                    failures.size() * attempts,
                    100.0 * failures.stream().mapToInt(count -> count).sum() / failures.size() / attempts,
                    worst,
                    attempts,
                    bound,
                    allSeeds);
            check(allSeeds * Limits.MAX_WRITES < PROMISE, "the measurement does not support the guarantee");
        }
    }

    /** The Clopper-Pearson bound: the failure rate at which so few failures have the chance {@link #DOUBT}. */
    static double upperBound(int failures, int attempts) {
        for (int percent = 1; percent < 100; percent++) {
            double rate = percent / 100.0;
            double logTerm = attempts * Math.log(1 - rate);
            double chance = 0;
            for (int i = 0; i <= failures; i++) {
                chance += Math.exp(logTerm);
                logTerm += Math.log((attempts - i) * rate / ((i + 1) * (1 - rate)));
            }
            if (chance < DOUBT) {
                return rate;
            }
        }
        return 1;
    }

    /** Shares the blocks out over sizes, real and random data, numbers of writes, and equal and highest rates. */
    private static void blocks(Effort effort, LongFunction<List<Request>> requests, byte[] real, int blocks) {
        System.out.println("| Effort | Image bytes | Data | Blocks | Seeded writes | Retried | Highest seed |");
        System.out.println("|---|---|---|---|---|---|---|");
        Random random = new Random(1);
        int perRow = (int) Numbers.ceilDiv(blocks, 2L * SIZES.length);
        for (long size : SIZES) {
            List<WomCode> codes = requests.apply(size).stream()
                    .map(request -> planner(request).plan(size))
                    .toList();
            for (byte[] data : List.of(real, new byte[0])) {
                List<Integer> seeds = new ArrayList<>();
                for (int i = 0; i < perRow; i++) {
                    seeds.addAll(allWrites(codes.get(i % codes.size()), data, random));
                }
                System.out.printf(
                        Locale.ROOT,
                        "| %s | %,d | %s | %,d | %,d | %.1f%% | %d |%n",
                        effort,
                        size,
                        data.length > 0 ? "real" : "random",
                        perRow,
                        seeds.size(),
                        100.0 * seeds.stream().filter(seed -> seed > 1).count() / seeds.size(),
                        seeds.stream().max(Integer::compare).orElseThrow());
            }
        }
        System.out.println("\nEvery write succeeded, lowered no cell and read back.");
    }

    private static Planner planner(Request request) {
        Planner planner = Planner.forWrites(request.writes())
                .withFamily(Family.POLAR)
                .withLevels(request.levels())
                .withRates(request.rates())
                .withEffort(request.effort());
        return request.transitions().map(planner::withTransitions).orElse(planner);
    }

    /** Fills one block at each write, from a random place in the data or else with random bytes. Returns the seeds. */
    private static List<Integer> allWrites(WomCode code, byte[] data, Random random) {
        Concatenation memory = code.concatenation();
        long block = random.nextLong(memory.blocks());
        byte[] cells = new byte[memory.blockBytes()];
        List<Integer> seeds = new ArrayList<>();
        for (int write = 1; write <= code.writes(); write++) {
            byte[] share = new byte[memory.shareBytes(write, block, code.imageBytes(write))];
            random.nextBytes(share);
            for (int i = 0, from = random.nextInt(1 << 30); i < share.length && data.length > 0; i++) {
                share[i] = data[(from + i) % data.length];
            }
            byte[] before = cells.clone();
            memory.writeBlock(write, block, new ImageHeader(ImageFormat.RAW, code.imageBytes(write)), share, cells);
            check(memory.firstFallenCell(before, cells).isEmpty(), "a cell fell: " + code);
            check(Arrays.equals(share, memory.readBlock(write, block, cells)), "a block reads wrongly: " + code);
            for (byte seed : memory.index(write, cells).a()) {
                seeds.add(seed & 0xFF);
            }
        }
        return seeds;
    }

    /** The files under a directory in order of name, up to 256 MiB. */
    static byte[] readAll(Path directory) throws IOException {
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        try (Stream<Path> paths = Files.walk(directory)) {
            for (Path file : paths.filter(Files::isRegularFile).sorted().toList()) {
                try (var in = Files.newInputStream(file)) {
                    all.writeBytes(in.readNBytes((1 << 28) - all.size()));
                }
            }
        }
        check(all.size() > 0, directory + " holds no data");
        return all.toByteArray();
    }

    private static void check(boolean holds, String fault) {
        if (!holds) {
            System.err.println(fault);
            System.exit(1);
        }
    }
}
