package wom.core.journal;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static wom.core.journal.Journals.contents;
import static wom.core.journal.Journals.cut;
import static wom.core.journal.Journals.journal;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import wom.core.Correction;
import wom.core.DamagedDataException;
import wom.core.Effort;
import wom.core.Family;
import wom.core.MemoryFullException;
import wom.core.Planner;
import wom.core.Rates;
import wom.core.WomCode;
import wom.core.block.Block;
import wom.core.correction.Faults;
import wom.core.image.ImageFormat;
import wom.core.internal.Internals;
import wom.core.patch.Changes;

/** Whole lives of small journals, with edits, power cuts and wrong cells. */
class JournalTest {
    private static final Planner POLAR =
            Planner.forWrites(5).withFamily(Family.POLAR).withRates(Rates.MAX);
    private static final Correction CORRECTION = new Correction(4, 128);

    /** Planned once, for two tests. */
    private static final List<WomCode> JOURNALS = List.of(
            journal(POLAR, 148, 24, false),
            journal(POLAR, 148, 40, true),
            journal(Planner.forWrites(3), 128, 40, true),
            journal(Planner.forWrites(2).withFamily(Family.SPREAD), 100, 30, false),
            journal(Planner.forWrites(1), 100, 60, true),
            journal(Planner.forWrites(3).withLevels(4).withEffort(Effort.FAST), 500, 40, true),
            journal(POLAR.withLevels(6), 700, 30, true),
            journal(POLAR.withCorrection(CORRECTION), 256, 30, true),
            journal(Planner.forWrites(3).withCorrection(CORRECTION), 256, 20, false));

    static List<WomCode> journals() {
        return JOURNALS;
    }

    private static byte[] next(byte[] image, Random random) {
        byte[] next = Changes.edited(image, 60, random);
        return Arrays.equals(next, image) ? next(image, random) : next;
    }

    @ParameterizedTest
    @MethodSource("journals")
    void versionsComeBackUntilTheMemoryIsFull(WomCode code) throws IOException {
        Random random = new Random(1);
        byte[] image = Changes.text(1200, random);
        byte[] cells = code.blank();
        Contents found = contents(code, cells);
        int snapshots = 0;
        int version = 0;
        int estimate = 0;
        try {
            for (; ; image = next(image, random)) {
                Append append = new Append(found, ImageFormat.RAW, image);
                assertTrue(append.isSafe() || !code.toJson().contains("\"atomic\":true"));
                snapshots += append.isSnapshot() ? 1 : 0;
                byte[] written = Journals.apply(code, append, cells);
                assertTrue(Faults.rises(code, cells, written));
                cells = written;
                found = contents(code, cells);
                assertArrayEquals(image, found.bytes());
                assertEquals(++version, found.writesUsed());
                assertFalse(found.isCutShort());
                assertArrayEquals(cells, Journals.apply(code, new Append(found, ImageFormat.RAW, image), cells));
                estimate = version == 8 ? version + code.status(cells).writesLeft() : estimate;
            }
        } catch (MemoryFullException e) {
            assertTrue(e.getMessage().contains("full after " + version), e.getMessage());
        }
        assertTrue(
                version > 15 && snapshots >= Math.min(2, code.writes()),
                version + " versions, " + snapshots + " snapshots");
        assertTrue(estimate > version / 2 && estimate < 2 * version, estimate + " estimated, " + version + " written");
    }

    /** Every third write is cut short, some several times over, and the next write is of another image. */
    @ParameterizedTest
    @MethodSource("journals")
    void aPowerCutLeavesTheOldVersionOrTheNew(WomCode code) throws IOException {
        int cuts = 0;
        for (int seed = 0; seed < 2; seed++) {
            Random random = new Random(seed);
            byte[] held = null;
            byte[] image = Changes.text(700, random);
            byte[] cells = code.blank();
            try {
                for (int write = 0;
                        ;
                        write++, image = random.nextInt(6) == 0 && held != null ? held : next(image, random)) {
                    Append append = new Append(contents(code, cells), ImageFormat.RAW, image);
                    byte[] written = Journals.apply(code, append, cells);
                    assertTrue(Faults.rises(code, cells, written));
                    boolean isCut =
                            append.isSafe() && (held == null ? write == 0 && seed == 1 : random.nextInt(3) == 0);
                    double chance = new double[] {0.002, 0.1, 0.5, 0.95, 0.999}[random.nextInt(5)];
                    byte[] before = cells;
                    cells = isCut ? cut(code, cells, written, chance, random) : written;
                    Contents found = contents(code, cells);
                    boolean isNew = Arrays.equals(image, found.bytes()) && found.writesUsed() > 0;
                    held = isNew ? image : held;
                    assertArrayEquals(held == null ? new byte[0] : held, found.bytes());
                    if (!isCut) {
                        assertTrue(isNew && !(found.isCutShort() && !Arrays.equals(before, written)));
                    } else if (!isNew && !Arrays.equals(before, cells)) {
                        // With correction, a few cells pass for wrong ones.
                        int few = 2 * code.correction().map(Correction::errors).orElse(0);
                        assertTrue(found.isCutShort()
                                || code.status(cells).corrected() > 0
                                || Journals.steps(code, before, cells).size() <= few);
                        cuts++;
                    }
                }
            } catch (MemoryFullException e) {
                assertTrue(contents(code, cells).writesUsed() >= 8, e.getMessage());
            }
        }
        assertTrue(cuts >= 5, cuts + " cuts");
    }

    @Test
    void aSingleProgrammedCellOfAPatchIsSeen() {
        WomCode code = journal(POLAR, 148, 6, false);
        Random random = new Random(3);
        byte[] image = Changes.text(100, random);
        byte[] cells = code.encode(code.blank(), image);
        for (int version = 2; version <= 12; version++) {
            byte[] next = image.clone();
            next[version]++;
            byte[] written = code.encode(cells, next);
            for (int cell : version % 4 == 0 ? Journals.steps(code, cells, written) : List.<Integer>of()) {
                assertTrue(contents(code, Journals.raised(code, cells, List.of(cell)))
                        .isCutShort());
            }
            cells = written;
            image = next;
        }
    }

    @Test
    void wrongCellsAndCutsTogether() throws IOException {
        WomCode code = journal(POLAR.withCorrection(CORRECTION), 256, 30, true);
        Random random = new Random(4);
        byte[] image = Changes.text(700, random);
        byte[] cells = code.encode(code.blank(), image);
        for (int version = 2; version <= 24; version++) {
            byte[] next = next(image, random);
            if (version % 4 == 0) {
                cells = cut(code, cells, code.encode(cells, next), 0.5, random);
            }
            byte[] dump = Faults.inEverySector(code, cells, 0, cells.length, 2, random);
            assertArrayEquals(image, contents(code, dump).bytes());
            assertEquals(version % 4 == 0, contents(code, dump).isCutShort());
            byte[] written = code.encode(dump, next);
            assertTrue(Faults.rises(code, dump, written));
            assertArrayEquals(next, code.decode(written));
            cells = code.encode(cells, next);
            image = next;
        }
    }

    @Test
    void damageNeverPassesInSilence() throws IOException {
        WomCode code = journal(POLAR, 148, 12, false);
        Random random = new Random(5);
        byte[] image = Changes.text(500, random);
        byte[] cells = code.blank();
        int older = 0;
        int refused = 0;
        for (int version = 1; version <= 16; version++) {
            image = next(image, random);
            cells = code.encode(cells, image);
            for (int block = 0; block < 12; block++) {
                byte[] damaged = cells.clone();
                damaged[block * code.concatenation().blockBytes() + random.nextInt(140)] ^=
                        (byte) (1 << random.nextInt(8));
                try {
                    Contents found = contents(code, damaged);
                    assertTrue(Arrays.equals(image, found.bytes())
                            || found.cutNote().isPresent());
                    older += found.writesUsed() < version ? 1 : 0;
                } catch (DamagedDataException e) {
                    refused++;
                }
            }
        }
        assertTrue(older >= 10 && refused >= 10, older + " older, " + refused + " refused");
    }

    @Test
    void aRecordThatClaimsTooMuchIsRefused() {
        WomCode code = journal(POLAR, 148, 4, false);
        Journal journal = (Journal) Internals.file(code).scheme();
        byte[] header =
                new RecordHeader(RecordHeader.Method.SNAPSHOT, ImageFormat.RAW, 0, Integer.MAX_VALUE, 0, 0).toBytes();
        byte[] message = ByteBuffer.allocate(journal.code().messageBytes(1))
                .put((byte) 3)
                .put((byte) 1)
                .put(header)
                .array();
        byte[] first = new Block(journal.code(), 0, new byte[journal.code().bytes()])
                .write(1, message)
                .cells();
        byte[] cells = Arrays.copyOf(first, code.blank().length);
        String refusal = assertThrows(DamagedDataException.class, () -> code.decode(cells))
                .getMessage();
        assertTrue(refusal.contains("an image size over the limit of 268435456"), refusal);
    }

    @ParameterizedTest
    @CsvSource({"64,128", "256,40"})
    void aSectorTakesFarMoreRandomRecordsThanPlainSlots(int bytes, int records) {
        WomCode code =
                Planner.forMemory(4096).withJournal().withFamily(Family.POLAR).plan(bytes);
        Random random = new Random(bytes);
        byte[] cells = code.blank();
        assertEquals(4096, cells.length);
        for (int i = 0; i < records; i++) {
            byte[] record = new byte[bytes];
            random.nextBytes(record);
            cells = code.encode(cells, record);
            assertArrayEquals(record, code.decode(cells));
        }
    }

    /** The samples were written by the release that introduced the format; the last write of each was cut short. */
    @ParameterizedTest
    @ValueSource(strings = {"plain", "corrected"})
    void goldenCellsDecodeAndTakeMoreWrites(String name) throws IOException {
        Path golden = Path.of("src/test/resources/golden/journal");
        WomCode code = WomCode.read(golden.resolve(name + ".json"));
        byte[] cells = Files.readAllBytes(golden.resolve(name + ".cells"));
        byte[] image = Files.readAllBytes(golden.resolve(name + ".bin"));
        assertArrayEquals(image, contents(code, cells).bytes());
        assertTrue(code.status(cells).isCutShort());
        Random random = new Random(6);
        for (int version = 26; version <= 32; version++) {
            image = next(image, random);
            cells = code.encode(cells, image);
            assertArrayEquals(image, code.decode(cells));
            assertEquals(version, code.writesUsed(cells));
        }
    }

    /** The newest record of each sample has a receipt for torn blocks. The first keeps a program limit of 2/4. */
    @ParameterizedTest
    @ValueSource(strings = {"limited", "settled"})
    void goldenCellsWithAReceiptShowNoCutAndTakeMoreWrites(String name) throws IOException {
        Path golden = Path.of("src/test/resources/golden/journal");
        WomCode code = WomCode.read(golden.resolve(name + ".json")).withStrict(true);
        byte[] cells = Files.readAllBytes(golden.resolve(name + ".cells"));
        byte[] image = Files.readAllBytes(golden.resolve(name + ".bin"));
        assertArrayEquals(image, code.decode(cells));
        assertTrue(contents(code, cells).scan.slots().stream().anyMatch(slot -> slot.state() == Slot.State.TORN));
        Random random = new Random(7);
        for (int version = 4; version <= 10; version++) {
            image = next(image, random);
            cells = code.encode(cells, image);
            assertArrayEquals(image, code.decode(cells));
            assertEquals(version, code.writesUsed(cells));
        }
    }
}
