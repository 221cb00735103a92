package wom.bench;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.RunnerException;
import wom.core.Family;

/** Measures each case in a JVM of its own, and the yardstick between cases. Prints the tables and draws the plot. */
public final class Suite {
    /** With this many cases or more, the yardstick runs after every second one. */
    private static final int FEW_CASES = 20;

    /** The names that choose the tables of whole arrays and of error correction. */
    private static final String ARRAYS = "arrays";

    private static final String CORRECTOR = "correct";

    private Suite() {}

    /** Takes the build directory, which holds the yardstick, and a pattern for the cases' names. */
    public static void main(String[] args) throws IOException, RunnerException {
        Path build = Path.of(args[0]);
        List<Case> cases = cases().stream()
                .filter(name -> name.matches(args[1]))
                .map(Case::parse)
                .toList();
        boolean corrector = CORRECTOR.matches(args[1]);
        boolean arrays = ARRAYS.matches(args[1]);
        if (cases.isEmpty() && (arrays || corrector)) {
            double y = yardstick(build);
            System.out.printf("Y = %.3f MB/s.%n", y);
            printOthers(arrays, corrector, y);
            return;
        }
        if (cases.isEmpty()) {
            System.err.println("no code matches " + args[1] + "; the names are " + cases());
            System.exit(2);
        }
        List<Double> yardsticks = new ArrayList<>(List.of(yardstick(build)));
        List<Measurement> measurements = new ArrayList<>();
        for (Case next : cases) {
            System.err.printf("%d of %d: %s%n", measurements.size() + 1, cases.size(), next);
            measurements.add(measure(next));
            if (cases.size() < FEW_CASES || measurements.size() % 2 == 0) {
                yardsticks.add(yardstick(build));
            }
        }
        Collections.sort(yardsticks);
        double y = yardsticks.get(yardsticks.size() / 2);
        System.out.printf(
                "Y = %.3f MB/s, the median of %d runs from %.3f to %.3f. Java %s, %s the vector module.%n",
                y,
                yardsticks.size(),
                yardsticks.get(0),
                yardsticks.get(yardsticks.size() - 1),
                System.getProperty("java.version"),
                ModuleLayer.boot().findModule("jdk.incubator.vector").isPresent() ? "with" : "without");
        new Tables(measurements, y).print(System.out);
        printOthers(arrays, corrector, y);
        Plot.draw(measurements.stream().map(Plot.Result::from).toList(), build.resolve("rate-speed.png"));
    }

    private static void printOthers(boolean arrays, boolean corrector, double y) throws RunnerException {
        if (arrays) {
            ArrayBenchmark.print(y);
        }
        if (corrector) {
            CorrectorBenchmark.print(y);
        }
    }

    private static List<String> cases() {
        List<String> names = new ArrayList<>();
        for (int writes : new int[] {2, 3, 4, 6, 8}) {
            for (String choice : List.of("max:fast", "max:balanced", "max:dense", "equal:fast", "equal:balanced")) {
                names.add("hash:2:" + writes + ":" + choice);
            }
        }
        for (String code : List.of("spread:2:2", "polar:2:3", "polar:2:4", "polar:2:8")) {
            names.addAll(List.of(code + ":max:balanced", code + ":equal:balanced"));
        }
        for (String effort : List.of("fast", "dense")) {
            names.addAll(List.of("polar:2:8:max:" + effort, "polar:2:8:equal:" + effort));
        }
        for (String code : List.of("3:2", "4:2", "8:2", "16:2", "4:3")) {
            names.add("hash:" + code + ":max:dense");
        }
        for (int levels : new int[] {4, 8, 16}) {
            for (int writes = 2; writes <= 5; writes++) {
                String code = "hash:" + levels + ":" + writes;
                names.addAll(List.of(code + ":max:balanced", code + ":equal:balanced"));
            }
        }
        names.add("hash:16:5:equal:fast");
        for (String code : List.of("3:2", "4:3", "5:3", "6:4", "8:8", "16:2", "16:5")) {
            names.add("polar:" + code + ":max:balanced");
        }
        for (String choice : List.of("equal:balanced", "max:fast", "max:dense")) {
            names.add("polar:16:5:" + choice);
        }
        return names;
    }

    private static Measurement measure(Case of) throws RunnerException {
        // Above two levels the hash family has no vector code, which is what takes long to warm up.
        boolean scalar = of.levels() > 2 && of.family() == Family.HASH;
        RunResult result = Forks.run(
                CodeBenchmark.class, of.toString(), scalar ? 1 : of.family() == Family.POLAR ? 4 : 3, scalar ? 1 : 2);
        return new Measurement(
                of, of.code(), total -> result.getSecondaryResults().get(total).getScore());
    }

    private static double yardstick(Path build) throws IOException {
        Process process = new ProcessBuilder(build.resolve("yardstick").toString()).start();
        return Double.parseDouble(new String(process.getInputStream().readAllBytes(), StandardCharsets.US_ASCII));
    }
}
