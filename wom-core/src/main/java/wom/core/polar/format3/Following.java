package wom.core.polar.format3;

import java.util.Arrays;
import wom.core.Transitions;
import wom.core.gf2.Bits;

/**
 * Finds the shares that a write must aim at to follow a given matrix. They differ from the matrix because the write
 * first {@linkplain Planes#fillUp counts some cells as higher}, which at a rare level can be one cell in ten.
 */
final class Following {
    private Following() {}

    /**
     * The shares, as [from][to].
     *
     * @param usual for each level from 1 on, the cells that reach it after the write before, on average
     * @param limits the most that may
     */
    static double[][] aims(Transitions matrices, int write, int n, int[] usual, int[] limits) {
        int levels = matrices.levels();
        int[][] filled = filled(levels, n, usual, limits);
        double[][] aims = new double[levels][levels];
        for (int from = levels - 1; from >= 0; from--) {
            double cells = Arrays.stream(filled[from]).sum();
            for (int to = from; to < levels; to++) {
                // The cells that count as higher have made their moves. Those that are left must make the rest.
                double left = (cells + 1) * matrices.share(write, from, to);
                for (int higher = from + 1; higher <= to; higher++) {
                    left -= filled[from][higher] * aims[higher][to];
                }
                aims[from][to] = Math.max(0, left);
            }
            double sum = Arrays.stream(aims[from]).reduce(0, Double::sum);
            for (int to = from; to < levels; to++) {
                aims[from][to] /= sum;
            }
        }
        return aims;
    }

    /** At [from][to], the cells of a usual block that are at one level and count as at another. */
    private static int[][] filled(int levels, int n, int[] usual, int[] limits) {
        byte[] before = WriteDesigner.sorted(n, usual);
        for (int i = n - 1; i > 0; i--) {
            int other = Math.floorMod(Bits.mix(i), i + 1);
            byte level = before[other];
            before[other] = before[i];
            before[i] = level;
        }
        Planes planes = Planes.of(before, n);
        planes.fillUp(limits, before);
        byte[] after = new byte[n];
        planes.moveTo(after);
        int[][] filled = new int[levels][levels];
        for (int i = 0; i < n; i++) {
            filled[before[i]][after[i]]++;
        }
        return filled;
    }
}
