package wom.bench;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.RunnerException;
import wom.core.WomCode;
import wom.core.catalog.CodeFile;
import wom.core.family.BlockCode;

/** {@link WomCode#encode} and {@link WomCode#decode} on a whole memory, in turns with its bare kernels. */
@State(Scope.Thread)
public class ArrayBenchmark {
    /** The name of a {@link Case}. */
    @Param("polar:2:3:max:balanced")
    public String name = "";

    private final SplittableRandom random = new SplittableRandom(1);
    private WomCode code;
    private BlockCode kernels;

    /** Plans the code. */
    @Setup
    public void plan() {
        code = Case.parse(name).code();
        kernels = CodeFile.of(code.toJson()).layout().block();
    }

    /** One operation: all writes of the memory in both ways, each of them read back. */
    @Benchmark
    public byte[] writeAndRead() {
        byte[] cells = code.blank();
        byte[][] blocks = new byte[(int) code.concatenation().blocks()][kernels.bytes()];
        for (int write = 1; write <= code.writes(); write++) {
            byte[] image = new byte[(int) code.imageBytes(write)];
            random.nextBytes(image);
            long start = System.nanoTime();
            cells = code.encode(cells, image);
            start = lap("encode", start);
            PhaseProfiler.add("bytes", 0, image.length);
            byte[] read = code.decode(cells);
            lap("decode", start);
            if (!Arrays.equals(image, read)) {
                throw new IllegalStateException(name + " read write " + write + " back wrong");
            }
            runKernels(write, blocks);
        }
        return cells;
    }

    private void runKernels(int write, byte[][] blocks) {
        byte[] message = new byte[kernels.messageBytes(write)];
        for (byte[] block : blocks) {
            random.nextBytes(message);
            long start = System.nanoTime();
            kernels.write(write, message, block);
            start = lap("write", start);
            kernels.read(write, block, message);
            lap(write < code.writes() ? "earlierRead" : "lastRead", start);
        }
    }

    private static long lap(String phase, long start) {
        long now = System.nanoTime();
        PhaseProfiler.add(phase, 0, now - start);
        return now;
    }

    /** Prints the times as multiples of the kernels'. An encode also decodes the old cells, to check them. */
    static void print(double y) throws RunnerException {
        System.out.printf("%n### Whole arrays%n%n| Code | encode / writes | encode / writes and reads of the old cells"
                + " | decode / reads | encode in Y |%n|---|--:|--:|--:|--:|%n");
        for (String name : List.of(
                "polar:2:3:max:balanced",
                "polar:2:8:max:balanced",
                "hash:2:2:max:balanced",
                "polar:16:5:max:balanced")) {
            RunResult result = Forks.run(ArrayBenchmark.class, name, 5, 10);
            ToDoubleFunction<String> time =
                    phase -> result.getSecondaryResults().get(phase + 0).getScore();
            double writes = time.applyAsDouble("write");
            double earlierReads = time.applyAsDouble("earlierRead");
            System.out.printf(
                    "| %s | %.2f | %.2f | %.2f | %.0f |%n",
                    name,
                    time.applyAsDouble("encode") / writes,
                    time.applyAsDouble("encode") / (writes + earlierReads),
                    time.applyAsDouble("decode") / (earlierReads + time.applyAsDouble("lastRead")),
                    1e3 * time.applyAsDouble("bytes") / time.applyAsDouble("encode") / y);
        }
    }
}
