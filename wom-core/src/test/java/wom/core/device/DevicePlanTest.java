package wom.core.device;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import wom.core.Correction;
import wom.core.Effort;
import wom.core.Family;
import wom.core.Planner;
import wom.core.ProgramLimit;
import wom.core.RefusedInputException;
import wom.core.WomCode;
import wom.core.internal.Internals;

/** What Java plans and prints for the C library. device/test/run holds the library itself against it. */
class DevicePlanTest {
    private static DeviceCode device(WomCode code) {
        return DeviceCode.of(Internals.file(code));
    }

    private static void assertRefused(String reason, Executable call) {
        String message = assertThrows(RefusedInputException.class, call).getMessage();
        assertTrue(message.contains(reason), message);
    }

    private static void assertFitsAndWrites(Planner planner, int ram, int imageBytes) {
        WomCode code = WomCode.fromJson(
                planner.withEffort(Effort.FAST).withDevice(ram).plan(imageBytes).toJson());
        assertTrue(device(code).ram().bytes() <= ram, device(code).ram()::toString);
        byte[] image = new byte[imageBytes];
        new Random(ram).nextBytes(image);
        assertArrayEquals(image, code.decode(code.encode(code.blank(), image)));
    }

    @ParameterizedTest
    @CsvSource({"HASH, 1400", "HASH, 100000", "POLAR, 1100", "POLAR, 3000"})
    void aPlainMemoryOfAnySizeKeepsToTheRam(Family family, int ram) {
        assertFitsAndWrites(Planner.forWrites(3).withFamily(family), ram, 200_000);
    }

    @Test
    void journalsKeepToTheRam() {
        Planner planner = Planner.forWrites(3).withMemorySize(16 << 10).withFamily(Family.POLAR);
        assertFitsAndWrites(planner.withJournal(), 2500, 1000);
        assertFitsAndWrites(planner.withAtomicJournal(), 13_000, 1000);
        assertFitsAndWrites(planner.withBanks(2), 4500, 40);
        assertFitsAndWrites(planner.withBanks(2).withProgramLimit(new ProgramLimit(3, 4)), 6000, 40);
    }

    @Test
    void choicesThatStayOnTheHostAreRefusedByName() {
        Planner planner = Planner.forWrites(2).withDevice(8192);
        assertRefused("`levels`", () -> planner.withLevels(4).plan(100));
        assertRefused(
                "`correct`",
                () -> planner.withCorrection(new Correction(4, 512)).plan(100));
        assertRefused(
                "`family` hash or polar",
                () -> planner.withFamily(Family.SPREAD).plan(100));
        assertRefused("more `ram`", () -> planner.withDevice(500).plan(100));
        Planner banks = planner.withMemorySize(8192).withBanks(2);
        assertRefused(
                "only the polar family", () -> banks.withFamily(Family.HASH).plan(16));
        assertRefused("more `ram`", () -> banks.withDevice(2000).plan(16));
        assertRefused(
                "too short",
                () -> Planner.forWrites(8)
                        .withMemorySize(2048)
                        .withBanks(2)
                        .withDevice(3000)
                        .plan(16));
        assertRefused("even", () -> banks.withMemorySize(8191).plan(16));
        assertRefused(
                "program limit",
                () -> banks.withProgramLimit(new ProgramLimit(2, 4))
                        .withOffset(2)
                        .plan(16));
        assertRefused("2 banks, not 3", () -> banks.withBanks(3));
    }

    @ParameterizedTest
    @CsvSource({
        "corrected/hash, `correct`",
        "multilevel/q8-v1, `levels`",
        "polar/q16-v3, `levels`",
        "spread/code, `family`",
        "polar/patch-v2, `device`"
    })
    void otherCodesGetNoHeader(String sample, String option) throws IOException {
        WomCode code = WomCode.read(Path.of("src/test/resources/golden", sample + ".json"));
        assertRefused(option, () -> device(code));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "2go",
                "my-code",
                "a b",
                "x;int y",
                "caf\u00e9",
                "code\n",
                "int",
                "_Code",
                "wom_read",
                "uint8_t"
            })
    void aNameMustBeAFreeIdentifier(String name) {
        assertRefused("C identifier", () -> CHeader.checkName(name));
    }

    @Test
    void aHeaderDefinesTheCodeAndItsWorkingMemory() throws IOException {
        DeviceCode code = device(WomCode.read(Path.of("src/test/resources/golden/journal/banks.json")));
        String header = CHeader.of(code, "pump_2");
        assertTrue(
                header.contains("\nconst wom_code pump_2 = {") && header.contains("#define PUMP_2_WORK_BYTES 2555\n"),
                header);
        // Each of four frozen sets has a bit for each bit of its message.
        assertEquals(
                4 * 8 * 27, Arrays.stream(code.frozen()).map(Long::bitCount).sum());
    }
}
