package wom.core;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The journals of a device. The C library wrote the golden banks: versions 1 to 82 in bank 0, and 83 to 86 in bank 1.
 */
class BanksTest {
    private static final Path GOLDEN = Path.of("src/test/resources/golden/journal");
    private static final int BANK = 1536;

    private WomCode code;
    private byte[] cells;
    private byte[] image;

    private void load(String name) throws IOException {
        code = WomCode.read(GOLDEN.resolve(name + ".json"));
        cells = Files.readAllBytes(GOLDEN.resolve(name + ".cells"));
        code.erased().convert(cells);
        image = Files.readAllBytes(GOLDEN.resolve(name + ".bin"));
    }

    @BeforeEach
    void loadTheBanks() throws IOException {
        load("banks");
    }

    private void assertReads(int version, boolean cut) throws IOException {
        PlainJournal.Reading plain = new PlainJournal(code.toJson()).read(cells);
        assertEquals(version, plain.version());
        assertEquals(cut, plain.cut());
        assertArrayEquals(plain.image(), code.decode(cells));
        assertEquals(version, code.writesUsed(cells));
        assertEquals(cut, code.status(cells).isCutShort());
    }

    @ParameterizedTest
    @CsvSource({"banks, 86", "uncompressed, 3"})
    void goldenCellsDecodeAndTakeMoreWritesWithoutCompression(String name, int version) throws IOException {
        load(name);
        assertArrayEquals(image, code.decode(cells));
        assertReads(version, false);
        for (int more = 1; more <= 2; more++) {
            Arrays.fill(image, 0, 80, (byte) more);
            cells = code.encode(cells, image);
            assertArrayEquals(image, code.decode(cells));
            assertReads(version + more, false);
        }
        PlainJournal plain = new PlainJournal(code.toJson());
        plain.read(cells);
        assertFalse(plain.seen.contains("method 1") || plain.seen.contains("method 2"), plain.seen::toString);
    }

    @Test
    void aBankCountsOnlyWithItsWholeMark() throws IOException {
        byte[] whole = cells;
        for (int bit = 0; bit < 64; bit += 7) {
            cells = whole.clone();
            cells[2 * BANK - 8 + bit / 8] ^= (byte) (1 << bit % 8);
            assertReads(82, true);
            assertThrows(DamagedDataException.class, () -> code.withStrict(true).decode(cells));
        }
    }

    @Test
    void whatAnEraseLeavesOfTheOlderBankDoesNotMatter() throws IOException {
        for (int i = 0; i < BANK; i++) {
            cells[i] &= (byte) (37 * i);
        }
        assertReads(86, false);
    }

    @Test
    void aMarkedBankWithNoRecordIsDamagedAndNotBlank() {
        Arrays.fill(cells, BANK, 2 * BANK - 8, (byte) 0);
        assertThrows(DamagedDataException.class, () -> code.status(cells));
    }

    @Test
    void theHostFillsThePresentBankAndNeverErases() {
        byte[] before = cells;
        assertThrows(MemoryFullException.class, () -> {
            for (int version = 0; version < 1000; version++) {
                image[version % image.length]++;
                cells = code.encode(cells, image);
            }
        });
        assertTrue(code.writesUsed(cells) > 100);
        assertArrayEquals(Arrays.copyOf(before, BANK), Arrays.copyOf(cells, BANK));
    }

    @Test
    void cellFilesAreWrittenAsArraysAreAndMustBeWhole(@TempDir Path dir) throws IOException {
        image[0]++;
        Path next = dir.resolve("next");
        CellFiles.of(code)
                .encode(GOLDEN.resolve("banks.cells"), Files.write(dir.resolve("image"), image), null, Set.of(), next);
        byte[] expected = code.encode(cells, image);
        code.erased().convert(expected);
        assertArrayEquals(expected, Files.readAllBytes(next));

        Path half = Files.write(dir.resolve("half"), Arrays.copyOf(expected, BANK));
        String message = assertThrows(
                        DamagedDataException.class, () -> CellFiles.of(code).status(half))
                .getMessage();
        assertTrue(message.contains("truncated"), message);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "\"bank_bytes\":1536|\"bank_bytes\":1500|bank_bytes",
                "\"bank_bytes\":1536|\"bank_bytes\":1537|memory_bytes",
                "\"spare_bytes\":192|\"spare_bytes\":-1|spare_bytes",
                "\"journal\",|''|goes only with a journal"
            })
    void aCodeFileWhoseBanksCannotBeIsRefused(String right, String wrong, String reason) {
        String edited = code.toJson().replace(right, wrong);
        String message = assertThrows(RefusedInputException.class, () -> WomCode.fromJson(edited))
                .getMessage();
        assertTrue(message.contains(reason), message);
    }
}
