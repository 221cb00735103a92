package wom.core.polar;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.IntBinaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import wom.core.Effort;
import wom.core.Planner;
import wom.core.Rates;
import wom.core.Transitions;
import wom.core.WomCode;
import wom.core.family.CapacityRegion;
import wom.core.family.Layout;
import wom.core.family.Request;
import wom.core.io.JsonFields;
import wom.core.polar.common.SeededBlock;
import wom.core.polar.format3.Block3;

class Format3Test {
    private static Planner planner(int levels, int writes) {
        return PolarContractTest.planner(writes).withLevels(levels);
    }

    /** Matrices in which a cell rises by two levels at most. */
    static Transitions steps(int levels, int writes) {
        return matrices(levels, writes, (from, to) -> Math.max(0, 3 - (to - from)));
    }

    /** Matrices with no order in their entries, of which some are 0. */
    static Transitions uneven(int levels, int writes) {
        Random random = new Random(levels);
        return matrices(levels, writes, (from, to) -> random.nextInt(5) + (from == to ? 3 : 0));
    }

    private static Transitions matrices(int levels, int writes, IntBinaryOperator weight) {
        double[][][] matrices = new double[writes][levels][levels];
        for (double[][] matrix : matrices) {
            for (int from = 0; from < levels; from++) {
                double sum = 0;
                for (int to = from; to < levels; to++) {
                    matrix[to][from] = weight.applyAsInt(from, to);
                    sum += matrix[to][from];
                }
                for (int to = from; to < levels; to++) {
                    matrix[to][from] /= sum;
                }
            }
        }
        return Transitions.of(matrices);
    }

    @Test
    void everyNumberOfLevelsTakesItsWritesAsThePlainReaderSeesThem() {
        for (int levels = 3; levels <= 16; levels++) {
            WomCode code = planner(levels, levels == 3 ? 16 : 2 + levels % 3)
                    .withRates(Rates.MAX)
                    .plan(40 * levels);
            PlainFormat3 plain = new PlainFormat3(JsonFields.parse(code.toJson()));
            assertEquals(code.cells(), plain.bytes());
            byte[] cells = code.blank();
            for (int write = 1; write <= code.writes(); write++) {
                byte[] image = PolarGoldenTest.image(code, write);
                cells = code.encode(cells, image);
                assertEquals(write, plain.write(cells));
                assertArrayEquals(image, PolarGoldenTest.imageIn(plain.message(write, cells)));
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"16, 5, 0.97", "3, 2, 0.96", "5, 3, 0.95"})
    void largeMemoriesComeCloseToCapacity(int levels, int writes, double share) {
        Layout plan = new PolarPlanner().plan(new Request(writes, levels, Rates.MAX, Effort.BALANCED), 8 << 20);
        assertTrue(plan.sumRate() >= share * CapacityRegion.sumCapacity(levels, writes), "" + plan.sumRate());
    }

    static List<Transitions> givenMatrices() {
        return List.of(steps(4, 3), uneven(6, 2));
    }

    @ParameterizedTest
    @MethodSource("givenMatrices")
    void cellsMoveAsTheMatricesSay(Transitions matrices) {
        WomCode code = PolarContractTest.planner(matrices.writes())
                .withTransitions(matrices)
                .plan(30_000);
        assertTrue(code.sumRate()
                > 0.9 * matrices.rates().stream().mapToDouble(rate -> rate).sum());
        assertEquals(0, LevelTrial.furthestShare(code, matrices, new byte[1]), 0.02);
    }

    @ParameterizedTest
    @CsvSource({"16, 4, DENSE, 0", "5, 3, BALANCED, 1000", "4, 8, FAST, 3000"})
    void theWorstCellsSupportTheGuarantee(int levels, int writes, Effort effort, int size) {
        SeededBlock code = (SeededBlock) new PolarPlanner()
                .plan(new Request(writes, levels, Rates.EQUAL, effort), size)
                .block();
        for (int write = 1; write <= writes; write++) {
            int failures = WorstState.failures(code, write, 60, new Random(write));
            assertTrue(
                    PolarTrial.upperBound(failures, 60) < 0.86, "write " + write + ": " + failures + " of 60 failed");
        }
    }

    @Test
    void cellsOverALimitAreNamed() {
        Block3 code = (Block3) new PolarPlanner()
                .plan(new Request(2, 6, Rates.MAX, Effort.FAST), 500)
                .block();
        byte[] cells = WorstState.before(code, 2, WorstState.Pattern.FIRST_CELLS, new Random(1));
        assertEquals(Optional.empty(), code.brokenLimit(1, cells));
        int limit = code.maxCells(1, 4);
        cells[limit]++;
        assertEquals(
                Optional.of((limit + 1) + " data cells are at level 4 or above, over the limit of " + limit),
                code.brokenLimit(1, cells));
    }
}
