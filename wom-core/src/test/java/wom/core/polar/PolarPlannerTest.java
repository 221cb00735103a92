package wom.core.polar;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static wom.core.polar.PolarContractTest.planner;

import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import wom.core.BlockIndex;
import wom.core.Concatenation;
import wom.core.Effort;
import wom.core.Rates;
import wom.core.RefusedInputException;
import wom.core.WomCode;
import wom.core.family.Layout;
import wom.core.family.Request;
import wom.core.polar.common.PolarBlock;
import wom.core.util.Limits;

class PolarPlannerTest {
    @ParameterizedTest
    @CsvSource({"3, max, 1.985", "3, equal, 1.92", "4, max, 2.30", "4, equal, 2.22", "8, max, 3.125", "8, equal, 3.02"})
    void largeMemoriesComeCloseToCapacity(int writes, String rates, double floor) {
        WomCode code = planner(writes).withRates(Rates.parse(rates)).plan(16 << 20);
        assertTrue(code.sumRate() >= floor, "sum-rate " + code.sumRate());
        assertTrue(code.toJson().length() < 3500 * writes);
    }

    @Test
    void aMemoryIsLittleLargerThanItsImage() {
        for (long size : new long[] {500, 4096, 70_001, 300_000, Limits.MAX_IMAGE_BYTES}) {
            long room = planner(3).plan(size).imageBytes(1);
            assertTrue(room >= size && room < 1.05 * size, room + " for " + size);
        }
    }

    @Test
    void aMemoryOfAnySizeIsFilled() {
        Request request = new Request(3, 2, Rates.MAX, Effort.BALANCED);
        for (long bytes : new long[] {9001, 1 << 17, (1 << 17) + 66, (1 << 17) + 67, 600_001, 3_000_000_007L}) {
            Layout layout = new PolarPlanner().fill(request, bytes).orElseThrow();
            assertTrue(layout.bytes() <= bytes && layout.bytes() > 0.998 * bytes, layout.bytes() + " of " + bytes);
            assertTrue(layout.sumRate() > (bytes < 1 << 17 ? 1.96 : 1.98), layout.sumRate() + " in " + bytes);
        }
    }

    @Test
    void listedRatesKeepTheirProportions() {
        WomCode code = planner(3).withRates(Rates.of(0.1, 0.4, 0.2)).plan(4096);
        assertEquals(4, (double) code.imageBytes(2) / code.imageBytes(1), 0.02);
        assertEquals(2, (double) code.imageBytes(3) / code.imageBytes(1), 0.02);
    }

    @Test
    void refusesWhatItCannotDo() {
        assertThrows(RefusedInputException.class, () -> planner(1).plan(100));
        assertThrows(RefusedInputException.class, () -> planner(1).withLevels(4).plan(100));
        assertThrows(
                RefusedInputException.class,
                () -> planner(2).withRates(Rates.of(0.9, 0.9)).plan(100));
        assertThrows(
                RefusedInputException.class,
                () -> planner(2).withRates(Rates.of(1e-6, 0.5)).plan(Limits.MAX_IMAGE_BYTES));
    }

    @ParameterizedTest
    @CsvSource({
        "16, max, DENSE, 0",
        "16, equal, BALANCED, 100",
        "8, max, DENSE, 1000",
        "4, max, FAST, 4096",
        "3, '0.5,0.0001,0.4', BALANCED, 20000",
        "4, equal, FAST, 80000"
    })
    void attemptsInTheWorstStateFailRarelyEnough(int writes, String rates, Effort effort, int size) {
        Request request = new Request(writes, 2, Rates.parse(rates), effort);
        PolarBlock code = (PolarBlock) new PolarPlanner().plan(request, size).block();
        int seeds = WorstState.shufflingSeeds(code).length;
        for (int write = code.firstSeeded(); write <= writes; write++) {
            double bound = PolarTrial.upperBound(WorstState.failures(code, write, 32, new Random(write)), 32);
            assertTrue(Math.pow(bound, seeds) * writes < 1e-15, "write " + write + ": " + bound);
        }
    }

    @Test
    void theSeedIsTheIndexAndTheLimitsAreChecked() {
        WomCode code = planner(3).plan(500);
        Concatenation memory = code.concatenation();
        byte[] cells = code.encode(code.encode(code.blank(), new byte[1]), new byte[2]);
        assertEquals(BlockIndex.NONE, memory.index(1, cells));
        assertEquals(new BlockIndex(new byte[] {cells[cells.length - 2]}, new byte[0]), memory.index(2, cells));
        assertEquals(Optional.of("the seed of write 3 is missing"), memory.brokenLimit(3, cells));
        cells = code.encode(cells, new byte[3]);
        assertTrue(memory.brokenLimit(2, cells).orElseThrow().contains("over the limit"));
    }
}
