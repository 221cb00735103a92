package wom.core.hash.multilevel;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import wom.core.Effort;
import wom.core.Planner;
import wom.core.Rates;
import wom.core.RefusedInputException;
import wom.core.Transitions;
import wom.core.WomCode;
import wom.core.family.BoundaryPoint;
import wom.core.family.CapacityRegion;

class MultilevelPlannerTest {
    private static final int MIB = 1 << 20;

    @ParameterizedTest
    @CsvSource({
        "3, 2, max, DENSE, 2.35",
        "4, 2, max, DENSE, 3.15",
        "8, 2, max, DENSE, 4.95",
        "16, 2, max, DENSE, 6.75",
        "4, 3, max, DENSE, 3.6",
        "4, 2, equal, BALANCED, 2.99",
        "8, 2, equal, BALANCED, 4.66",
        "16, 2, equal, BALANCED, 6.38",
        "16, 5, equal, FAST, 10.1",
        "16, 5, equal, BALANCED, 10.5",
        "16, 5, equal, DENSE, 12"
    })
    void plansReachTheirRates(int levels, int writes, String rates, Effort effort, double floor) {
        WomCode code = Planner.forWrites(writes)
                .withLevels(levels)
                .withRates(Rates.parse(rates))
                .withEffort(effort)
                .plan(MIB);
        assertTrue(code.sumRate() >= floor, "sum-rate " + code.sumRate());
    }

    @ParameterizedTest
    @ValueSource(ints = {4, 8, 16})
    void upToFiveWritesRun(int levels) {
        for (int writes = 1; writes <= 5; writes++) {
            for (Rates rates : List.of(Rates.EQUAL, Rates.MAX)) {
                WomCode code = Planner.forWrites(writes)
                        .withLevels(levels)
                        .withRates(rates)
                        .withEffort(Effort.DENSE)
                        .plan(200);
                assertEquals(writes, code.writesUsed(history(code)[writes]));
            }
        }
    }

    @Test
    void sixteenWritesRun() {
        WomCode code =
                Planner.forWrites(16).withLevels(16).withEffort(Effort.DENSE).plan(200);
        assertEquals(16, code.writesUsed(history(code)[16]));
    }

    @Test
    void aVeryShortFirstWriteIsStillPlanned() {
        WomCode code =
                Planner.forWrites(2).withLevels(4).withRates(Rates.of(0.002, 1)).plan(100);
        assertEquals(2, code.writesUsed(history(code)[2]));
        assertTrue(code.imageBytes(2) > 400 * code.imageBytes(1));
    }

    @Test
    void aPageGetsASmallBlock() {
        WomCode code = Planner.forWrites(2).withLevels(4).plan(4096);
        assertTrue(code.imageBytes(1) < 4096 + 32 && code.sumRate() > 2.9, code.toJson());
    }

    @Test
    void theRegionAgreesWithTheClosedForms() {
        for (int writes : new int[] {2, 5, 16}) {
            double sum = BoundaryPoint.point(16, writes, Rates.MAX).rates().stream()
                    .mapToDouble(r -> r)
                    .sum();
            assertEquals(CapacityRegion.sumCapacity(16, writes), sum, 1e-9);
            assertEquals(
                    CapacityRegion.point(Rates.EQUAL, writes)[0],
                    BoundaryPoint.point(2, writes, Rates.EQUAL).rates().get(0),
                    1e-5);
        }
    }

    @Test
    void aListKeepsItsProportionsOrIsRefused() {
        Planner planner = Planner.forWrites(2).withLevels(4);
        WomCode code = planner.withRates(Rates.of(0.6, 1.8)).plan(MIB);
        assertEquals(3, (double) code.imageBytes(2) / code.imageBytes(1), 0.01);
        assertEquals(
                List.of(1.846, 1.475), planner.withRates(Rates.of(1.846, 1.475)).target());
        for (Rates outside : List.of(Rates.of(1.85, 1.48), Rates.of(2.01, 0.1), Rates.of(0.1, 2.01))) {
            String message = assertThrows(
                            RefusedInputException.class,
                            () -> planner.withRates(outside).plan(1))
                    .getMessage();
            assertTrue(message.contains("outside the capacity region"), message);
        }
    }

    static Stream<Transitions> matrices() {
        return Stream.of(Plain.ideal(4, 3), Plain.rising(4, 3, 0.5, 0.5), Plain.rising(8, 3, 0.5, 0.25, 0.25));
    }

    @ParameterizedTest
    @MethodSource("matrices")
    void theCellsFollowTheMatrices(Transitions matrices) {
        int levels = matrices.levels();
        WomCode code = Planner.forWrites(3)
                .withLevels(levels)
                .withTransitions(matrices)
                .plan(10_000);
        assertTrue(code.sumRate()
                > 0.7 * matrices.rates().stream().mapToDouble(r -> r).sum());
        byte[][] history = history(code);
        int cells = code.concatenation().blockCells() / 2;
        for (int write = 1; write <= 3; write++) {
            double[][] surplus = new double[levels][levels];
            for (int i = 0; i < cells; i++) {
                int from = history[write - 1][i];
                assertTrue(matrices.share(write, from, history[write][i]) > 0);
                surplus[from][history[write][i]]++;
                for (int to = 0; to < levels; to++) {
                    surplus[from][to] -= matrices.share(write, from, to);
                }
            }
            double astray = Stream.of(surplus)
                    .flatMapToDouble(Arrays::stream)
                    .filter(x -> x > 0)
                    .sum();
            assertTrue(astray < 0.1 * cells, "write " + write + ": " + astray / cells);
        }
    }

    @Test
    void matricesThatLeaveNoChoiceAreRefused() {
        Planner planner = Planner.forWrites(2).withLevels(3).withTransitions(Plain.rising(3, 2, 0, 1));
        String message = assertThrows(RefusedInputException.class, () -> planner.plan(100))
                .getMessage();
        assertTrue(message.contains("too little entropy"), message);
    }

    /** The cells after each number of writes of random images. */
    private static byte[][] history(WomCode code) {
        Random random = new Random(1);
        byte[][] cells = new byte[code.writes() + 1][];
        cells[0] = code.blank();
        for (int write = 1; write <= code.writes(); write++) {
            byte[] image = new byte[(int) code.imageBytes(write)];
            random.nextBytes(image);
            cells[write] = code.encode(cells[write - 1], image);
            assertArrayEquals(image, code.decode(cells[write]));
        }
        return cells;
    }
}
