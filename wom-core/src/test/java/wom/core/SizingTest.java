package wom.core;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Plans that start from the chip, and from images that grow. */
class SizingTest {
    private static long leastRoom(WomCode code) {
        return IntStream.rangeClosed(1, code.writes())
                .mapToLong(code::imageBytes)
                .min()
                .orElseThrow();
    }

    @ParameterizedTest
    @CsvSource({
        "HASH,2,3,4096",
        "HASH,2,2,1000003",
        "HASH,4,3,3000",
        "SPREAD,2,2,8192",
        "POLAR,2,5,528",
        "POLAR,2,3,20000",
        "POLAR,12,3,20000"
    })
    void aMemoryOfAGivenSizeIsFilled(Family family, int levels, int writes, int bytes) {
        Planner planner = Planner.forWrites(writes).withFamily(family).withLevels(levels);
        WomCode code = planner.withMemorySize(bytes).plan(0);
        assertEquals(bytes, code.cellBytes());
        assertEquals(code, WomCode.fromJson(code.toJson()));
        assertTrue(planner.plan((long) (1.02 * code.imageBytes(1))).cellBytes() > bytes, code::toJson);
        byte[] image = CellFileFixture.random(Math.min(code.imageBytes(1), 5000), 1);
        byte[] cells = code.encode(code.blank(), image);
        assertEquals(bytes, cells.length);
        assertArrayEquals(image, code.decode(cells));
        assertThrows(
                MemoryFullException.class, () -> planner.withMemorySize(bytes).plan(code.imageBytes(1) + 1));
    }

    @ParameterizedTest
    @ValueSource(strings = {"equal", "max"})
    void withoutWritesItTakesAsManyAsHoldTheImage(String rates) {
        WomCode code = Planner.forMemory(4096).withRates(Rates.parse(rates)).plan(1500);
        assertTrue(code.writes() > 2 && leastRoom(code) >= 1500, code::toJson);
        Planner oneMore = Planner.forWrites(code.writes() + 1)
                .withRates(Rates.parse(rates))
                .withMemorySize(4096);
        assertTrue(leastRoom(oneMore.plan(0)) < 1500);
    }

    @Test
    void anImageLargerThanTheMemoryDoesNotFit() {
        assertThrows(MemoryFullException.class, () -> Planner.forMemory(4096).plan(4096));
        assertThrows(
                MemoryFullException.class,
                () -> Planner.forMemory(4096).withBestFamily().plan(5000));
        assertThrows(
                MemoryFullException.class,
                () -> Planner.forWrites(8).withMemorySize(16).plan(0));
        assertEquals(1, Planner.forMemory(4096).plan(3900).writes());
    }

    @Test
    void headroomAndLaterVersionsAreRoomInTheirOwnWrites() {
        assertTrue(leastRoom(Planner.forWrites(3).withHeadroom(0.25).plan(4000)) >= 5000);
        assertTrue(leastRoom(Planner.forWrites(3).planForSizes(List.of(3000L, 4500L))) >= 4500);
        List<Long> sizes = List.of(3000L, 3100L, 3300L);
        WomCode code =
                Planner.forWrites(3).withRates(Rates.MAX).withHeadroom(0.1).planForSizes(sizes);
        for (int write = 1; write <= 3; write++) {
            assertTrue(code.imageBytes(write) >= 1.1 * sizes.get(write - 1));
        }
        assertTrue(leastRoom(code) < 1.25 * 3300, code::toJson);
    }

    @ParameterizedTest
    @CsvSource({"16,64", "2,4096", "1,100"})
    void theBestFamilyHasTheFewestCells(int writes, int bytes) {
        long fewest = Arrays.stream(Family.values())
                .filter(family -> family == Family.HASH || writes == 2 || (family == Family.POLAR && writes > 2))
                .mapToLong(family ->
                        Planner.forWrites(writes).withFamily(family).plan(bytes).cells())
                .min()
                .orElseThrow();
        assertEquals(
                fewest, Planner.forWrites(writes).withBestFamily().plan(bytes).cells());
    }

    @Test
    void onlyACodeThatNeedsItHasFormatTwo() {
        Planner plain = Planner.forWrites(2).withHeadroom(0.5).withBestFamily().withErased(Erased.ZEROS);
        assertTrue(plain.plan(100).toJson().contains("\"format\": 1"));
        for (Planner planner :
                List.of(plain.withErased(Erased.ONES), plain.withOffset(0), plain.withMemorySize(1001))) {
            assertTrue(planner.plan(100).toJson().contains("\"format\": 2"));
        }
        String json = plain.withErased(Erased.ONES).withOffset(4096).plan(100).toJson();
        assertEquals(Erased.ONES, WomCode.fromJson(json).erased());
        assertEquals(OptionalLong.of(4096), WomCode.fromJson(json).offset());
        String newer = json.replace("\"placement\"", "\"placement\",\"time travel\"");
        assertTrue(assertThrows(RefusedInputException.class, () -> WomCode.fromJson(newer))
                .getMessage()
                .contains("'time travel', which is newer"));
    }

    @Test
    void everyChoiceSurvivesItsJson() {
        Planner planner = Planner.forMemory(9000)
                .withBestFamily()
                .withHeadroom(0.1)
                .withErased(Erased.ONES)
                .withOffset(64);
        for (Planner each : List.of(planner.withCorrection(new Correction(2, 512)), planner.withErrorRate(1e-5))) {
            assertEquals(each.toJson(), Planner.fromJson(each.toJson()).toJson());
            assertNotEquals(planner, each);
        }
    }
}
