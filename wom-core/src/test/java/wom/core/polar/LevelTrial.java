package wom.core.polar;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import wom.core.Planner;
import wom.core.Rates;
import wom.core.Transitions;
import wom.core.WomCode;

/**
 * Takes whole memories of more than two levels through all their writes, each filled with the files of a directory.
 * Prints the bits per cell that were read back, and how far the moves of the cells are from given matrices.
 */
final class LevelTrial {
    private static final int[][] LEVELS_AND_WRITES = {{16, 5}, {16, 2}, {4, 3}, {8, 8}, {6, 4}, {3, 2}, {5, 3}};
    private static final int LARGE = 8 << 20;

    private LevelTrial() {}

    public static void main(String[] args) throws IOException {
        byte[] data = PolarTrial.readAll(Path.of(args[0]));
        System.out.println("| Q | t | Rates | Bits per cell | Of capacity |\n|--:|--:|---|--:|--:|");
        for (int[] pair : LEVELS_AND_WRITES) {
            printRate(pair[0], pair[1], Rates.MAX, data);
        }
        printRate(16, 5, Rates.EQUAL, data);
        System.out.println(
                "\n| Q | t | Matrices | Of their rate | Points off at 8 MiB | At 64 KiB |\n|--:|--:|---|--:|--:|--:|");
        for (int[] pair : new int[][] {{4, 3}, {5, 2}, {6, 4}, {8, 3}, {16, 3}, {16, 5}}) {
            printMoves("steps", Format3Test.steps(pair[0], pair[1]), data);
            printMoves("uneven", Format3Test.uneven(pair[0], pair[1]), data);
        }
    }

    private static void printRate(int levels, int writes, Rates rates, byte[] data) {
        WomCode code = PolarContractTest.planner(writes)
                .withLevels(levels)
                .withRates(rates)
                .plan(LARGE);
        byte[] cells = code.blank();
        long stored = 0;
        for (int write = 1; write <= writes; write++) {
            cells = written(code, cells, write, data);
            stored += code.decode(cells).length;
        }
        double rate = 8.0 * stored / cells.length;
        System.out.printf(
                Locale.ROOT,
                "| %d | %d | %s | %.3f | %.1f%% |%n",
                levels,
                writes,
                rates,
                rate,
                Math.floor(1000 * rate / code.capacity()) / 10);
    }

    private static void printMoves(String name, Transitions matrices, byte[] data) {
        Planner planner = PolarContractTest.planner(matrices.writes()).withTransitions(matrices);
        List<WomCode> codes = List.of(planner.plan(LARGE), planner.plan(64 << 10));
        double share = codes.get(0).sumRate()
                / matrices.rates().stream().mapToDouble(rate -> rate).sum();
        System.out.printf(
                Locale.ROOT,
                "| %d | %d | %s | %.1f%% | %.2f | %.2f |%n",
                matrices.levels(),
                matrices.writes(),
                name,
                100 * share,
                100 * furthestShare(codes.get(0), matrices, data),
                100 * furthestShare(codes.get(1), matrices, data));
    }

    /** The largest difference, over all writes and levels, between an entry and the share of cells that moved so. */
    static double furthestShare(WomCode code, Transitions matrices, byte[] data) {
        double furthest = 0;
        byte[] cells = code.blank();
        for (int write = 1; write <= code.writes(); write++) {
            byte[] next = written(code, cells, write, data);
            int[][] moved = new int[code.levels()][code.levels()];
            for (int i = 0; i < cells.length; i++) {
                moved[cells[i]][next[i]]++;
            }
            for (int from = 0; from < code.levels(); from++) {
                double all = Arrays.stream(moved[from]).sum();
                for (int to = 0; to < code.levels() && matrices.distribution(write - 1)[from] > 0; to++) {
                    furthest = Math.max(furthest, Math.abs(matrices.share(write, from, to) - moved[from][to] / all));
                }
            }
            cells = next;
        }
        return furthest;
    }

    private static byte[] written(WomCode code, byte[] cells, int write, byte[] data) {
        byte[] image = new byte[(int) code.imageBytes(write)];
        for (int i = 0; i < image.length; i++) {
            image[i] = data[(i + write) % data.length];
        }
        byte[] next = code.encode(cells, image);
        for (int i = 0; i < cells.length; i++) {
            if (next[i] < cells[i] || next[i] >= code.levels()) {
                throw new AssertionError("cell " + i + " went from " + cells[i] + " to " + next[i]);
            }
        }
        if (!Arrays.equals(image, code.decode(next))) {
            throw new AssertionError("write " + write + " does not read back");
        }
        return next;
    }
}
