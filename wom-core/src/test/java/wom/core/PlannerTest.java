package wom.core;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import wom.core.image.ImageFormat;
import wom.core.io.JsonFields;

class PlannerTest {
    private static final long SIZE = 16 << 20;

    @ParameterizedTest
    @CsvSource({
        "2, 1.55, 1.50, 1.565",
        "3, 1.875, 1.79, 1.91",
        "4, 2.00, 1.85, 2.12",
        "6, 2.24, 2.10, 2.39",
        "8, 2.37, 2.20, 2.55"
    })
    void keepsItsRates(int writes, double max, double equal, double dense) {
        Planner planner = Planner.forWrites(writes);
        assertTrue(planner.plan(SIZE).sumRate() >= equal);
        assertTrue(planner.withRates(Rates.MAX).plan(SIZE).sumRate() >= max);
        assertTrue(
                planner.withRates(Rates.MAX).withEffort(Effort.DENSE).plan(SIZE).sumRate() >= dense);
    }

    @Test
    void theSpreadFamilyKeepsItsRates() {
        Planner planner = Planner.forWrites(2).withFamily(Family.SPREAD);
        assertTrue(planner.plan(SIZE).sumRate() >= 1.535);
        assertTrue(planner.withRates(Rates.MAX).plan(SIZE).sumRate() >= 1.575);
    }

    @Test
    void aPageGetsAMemoryOfItsOwnSize() {
        WomCode code = Planner.forWrites(2).plan(4096);
        assertTrue(2 * 8 * 4096.0 / code.cells() >= 1.44);
    }

    @Test
    void everyNumberOfWritesHasAPracticalCode() {
        for (int writes = 1; writes <= 16; writes++) {
            for (Effort effort : Effort.values()) {
                WomCode code = Planner.forWrites(writes).withEffort(effort).plan(100_000);
                assertTrue(slowest(code) >= 0.2 && code.sumRate() > 0.6 * code.capacity(), code.toJson());
            }
        }
    }

    /** The next test has the balanced ones. A dense block takes seconds for each write, so only a few are tried. */
    @ParameterizedTest
    @CsvSource({"FAST, 1, 16", "DENSE, 1, 4", "DENSE, 9, 9"})
    void theirSearchesEnd(Effort effort, int from, int to) {
        for (int writes = from; writes <= to; writes++) {
            takeOneBlockThroughAllWrites(
                    Planner.forWrites(writes).withEffort(effort).plan(100_000));
        }
    }

    private static void takeOneBlockThroughAllWrites(WomCode code) {
        Concatenation memory = code.concatenation();
        byte[] cells = new byte[memory.blockBytes()];
        for (int write = 1; write <= code.writes(); write++) {
            ImageHeader header = new ImageHeader(ImageFormat.RAW, code.imageBytes(write));
            byte[] share = Versions.RANDOM.image(write, memory.shareBytes(write, 0, header.length()));
            memory.writeBlock(write, 0, header, share, cells);
            assertArrayEquals(share, memory.readBlock(write, 0, cells));
        }
    }

    @ParameterizedTest
    @CsvSource({"4, FAST, 65536, 4, 7", "2, FAST, 64, 3, 8", "3, BALANCED, 4096, 9, 10", "2, BALANCED, 65536, 1, 16"})
    void oneMoreWriteNeverNeedsFewerCells(int levels, Effort effort, long size, int from, int to) {
        long before = 0;
        for (int writes = from; writes <= to; writes++) {
            WomCode code = Planner.forWrites(writes)
                    .withLevels(levels)
                    .withEffort(effort)
                    .plan(size);
            assertTrue(code.cells() >= before, writes + " writes: " + code.cells() + " cells after " + before);
            assertEquals(writes, code.writes());
            takeOneBlockThroughAllWrites(code);
            before = code.cells();
        }
    }

    @ParameterizedTest
    @CsvSource({"HASH, 2", "HASH, 4", "SPREAD, 2", "POLAR, 2", "POLAR, 3"})
    void everyPlanLoadsOrIsRefused(Family family, int levels) {
        int loaded = 0;
        for (String rates : List.of("0.001,0.9", "0.9,0.001", "0.02,0.9", "1e-9,0.5")) {
            for (long size : new long[] {0, 1L << 32, 1L << 40}) {
                Planner planner = Planner.forWrites(2)
                        .withFamily(family)
                        .withLevels(levels)
                        .withRates(Rates.parse(rates));
                WomCode code;
                try {
                    code = planner.plan(size);
                } catch (RefusedInputException e) {
                    continue;
                }
                assertEquals(code, WomCode.fromJson(code.toJson()));
                loaded++;
            }
        }
        assertTrue(loaded >= 6, loaded + " plans");
    }

    @Test
    void aPlanPastTheHeadersLimitIsRefused() {
        assertRefused(
                "limit of 2^48",
                () -> Planner.forWrites(2).withRates(Rates.of(0.001, 0.9)).plan(1L << 40));
    }

    @Test
    void theLaterOfEffortAndEpsilonCounts() {
        Planner two = Planner.forWrites(2);
        assertEquals(two.withEffort(Effort.DENSE), two.withEpsilon(0.3).withEffort(Effort.DENSE));
        assertEquals(
                two.withEpsilon(0.3).plan(SIZE),
                two.withEffort(Effort.DENSE).withEpsilon(0.3).plan(SIZE));
    }

    @Test
    void matricesImplyTheirLevels() {
        Transitions three = Transitions.parse("1/2 0 0\n1/3 1 0\n1/6 0 1\n1/3 0 0\n1/3 1/2 0\n1/3 1/2 1");
        assertEquals(3, Planner.forWrites(2).withTransitions(three).plan(1000).levels());
        assertRefused(
                "for cells of 3 levels",
                () -> Planner.forWrites(2).withLevels(4).withTransitions(three).plan(1));
    }

    @ParameterizedTest
    @CsvSource({"2, 1.5458", "3, 1.9367", "4, 2.2434", "6, 2.7119", "8, 3.0665"})
    void aimsAtThePublishedCapacities(int writes, double equalCapacity) {
        Planner planner = Planner.forWrites(writes);
        assertEquals(equalCapacity, writes * planner.target().get(0), 1e-4);
        double sum = planner.withRates(Rates.MAX).target().stream()
                .mapToDouble(rate -> rate)
                .sum();
        assertEquals(Math.log(writes + 1) / Math.log(2), sum, 1e-9);
    }

    @Test
    void aListKeepsItsProportions() {
        WomCode code =
                Planner.forWrites(3).withRates(Rates.parse(" 0.8, 0.4,0.2 ")).plan(SIZE);
        assertEquals(2, (double) code.imageBytes(1) / code.imageBytes(2), 0.03);
        assertEquals(4, (double) code.imageBytes(1) / code.imageBytes(3), 0.1);
        assertTrue(code.sumRate() > 1.4);
    }

    @Test
    void twoLevelMatricesSetTheWeightLimits() {
        Transitions matrices = Transitions.parse("3/4 0\n1/4 1\n\n2/3 0\n1/3 1\n\n1/2 0\n1/2 1");
        WomCode code = Planner.forWrites(3).withTransitions(matrices).plan(20_000);
        JsonFields json = JsonFields.parse(code.toJson());
        int n = json.integer("n", 8, 2048);
        assertArrayEquals(new int[] {n / 4, n / 2, 3 * n / 4}, json.integers("max_weight", 3, 1, n));
        byte[] cells = code.blank();
        for (int write = 1; write <= 3; write++) {
            cells = code.encode(cells, new byte[] {(byte) write});
        }
        assertArrayEquals(new byte[] {3}, code.decode(cells));
        assertTrue(code.sumRate() > 1.8, code.toJson());
    }

    @Test
    void aLooserEpsilonGivesAQuickerCode() {
        Planner planner = Planner.forWrites(2).withRates(Rates.MAX);
        WomCode close = planner.withEpsilon(0.02).plan(SIZE);
        WomCode loose = planner.withEpsilon(0.1).plan(SIZE);
        assertTrue(close.capacity() - close.sumRate() <= 0.02 && loose.capacity() - loose.sumRate() <= 0.1);
        assertTrue(slowest(loose) > slowest(close));
        assertRefused(
                "the closest is within 0.0", () -> planner.withEpsilon(0.001).plan(SIZE));
    }

    @Test
    void refusesWithTheReason() {
        Planner two = Planner.forWrites(2);
        assertRefused(
                "write 2 asks for 0.9000",
                () -> two.withRates(Rates.of(0.9, 0.9)).plan(1));
        assertRefused("need 2 rates", () -> two.withRates(Rates.of(0.5)));
        assertRefused("above 0", () -> Rates.parse("0.5,0"));
        assertRefused("'equal', 'max' or a list", () -> Rates.parse("0.5,,NaN"));
        assertRefused("from 1 to 16", () -> Planner.forWrites(17));
        assertRefused("2 to 16 levels", () -> two.withLevels(17));
        assertRefused("5 or 7. The polar family", () -> two.withLevels(6).plan(1));
        assertRefused("1 TiB", () -> two.plan(Long.MAX_VALUE));
        assertRefused(
                "exactly 2 writes",
                () -> Planner.forWrites(3).withFamily(Family.SPREAD).plan(1));
        assertRefused(
                "4 levels", () -> two.withFamily(Family.SPREAD).withLevels(4).plan(1));
    }

    @Test
    void itsChoicesSurviveJson() {
        Planner planner = Planner.forWrites(2)
                .withRates(Rates.of(0.7, 0.6))
                .withEffort(Effort.FAST)
                .withFamily(Family.SPREAD)
                .withEpsilon(0.25);
        assertEquals(planner.plan(999), Planner.fromJson(planner.toJson()).plan(999));
        assertEquals(planner, Planner.fromJson(planner.toJson()));
    }

    @Test
    void givesThePapersOwnParameters() {
        PaperParameters paper = PaperParameters.of(Planner.forWrites(3), 0.1);
        assertEquals(27, paper.c());
        assertEquals(3975, paper.n());
        assertEquals(45, paper.l());
        assertEquals(15_898, paper.log2Search(), 0.5);
        assertEquals(Math.log(Math.pow(30, 27 / 12.0) - 1) / Math.log(2), paper.log2M(), 1e-9);
    }

    private static double slowest(WomCode code) {
        return IntStream.rangeClosed(1, code.writes())
                .mapToDouble(code::estimatedSpeed)
                .min()
                .orElseThrow();
    }

    static void assertRefused(String reason, Executable action) {
        String message = assertThrows(RefusedInputException.class, action).getMessage();
        assertTrue(message.contains(reason), message);
    }
}
