package wom.core.correction;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import wom.core.Correction;
import wom.core.DamagedDataException;
import wom.core.Effort;
import wom.core.Family;
import wom.core.MemoryStatus;
import wom.core.Planner;
import wom.core.RefusedInputException;
import wom.core.WomCode;
import wom.core.catalog.CodeFile;
import wom.core.catalog.Placement;
import wom.core.family.BlockCode;
import wom.core.family.Layout;
import wom.core.memory.Replace;

/** The promise: with at most E wrong cells in each sector the image decodes, and with more it is never wrong. */
class CorrectionTest {
    private static final Planner FAST = Planner.forWrites(3).withEffort(Effort.FAST);
    private static final Planner POLAR =
            Planner.forWrites(5).withFamily(Family.POLAR).withEffort(Effort.FAST);

    static Stream<WomCode> codes() {
        Correction usual = new Correction(8, 512);
        return Stream.of(
                FAST.withCorrection(usual).plan(6000),
                FAST.withCorrection(new Correction(1, 33)).plan(200),
                Planner.forWrites(1).withCorrection(new Correction(3, 528)).plan(1500),
                Planner.forWrites(2)
                        .withFamily(Family.SPREAD)
                        .withCorrection(usual)
                        .plan(3000),
                POLAR.withCorrection(usual).plan(6000),
                POLAR.withCorrection(new Correction(12, 64)).plan(500),
                POLAR.withErrorRate(1e-3).plan(3000),
                FAST.withLevels(3).withCorrection(new Correction(4, 250)).plan(400),
                FAST.withLevels(16).withCorrection(usual).plan(1500),
                POLAR.withLevels(6).withCorrection(usual).plan(1500),
                repeated(FAST.withCorrection(new Correction(4, 128)), 384),
                repeated(POLAR.withCorrection(new Correction(3, 1024)), 256));
    }

    /** Five blocks of this size, which planned codes have only in memories of megabytes. */
    private static WomCode repeated(Planner planner, int blockBytes) {
        CodeFile one = CodeFile.of(planner.withMemorySize(blockBytes).plan(0).toJson());
        BlockCode block = ((CorrectedBlock) one.layout().block()).paddedTo(blockBytes);
        return WomCode.fromJson(new CodeFile(one.family(), new Replace(new Layout(block, 5)), Placement.NONE).format());
    }

    private interface Check {
        void after(int write, byte[] cells, byte[] image, Random random);
    }

    private static void throughALife(WomCode code, Check check) {
        Random random = new Random(code.cells());
        byte[] cells = code.blank();
        for (int write = 1; write <= code.writes(); write++) {
            byte[] image = new byte[(int) code.imageBytes(write)];
            random.nextBytes(image);
            cells = code.encode(cells, image);
            check.after(write, cells, image, random);
        }
    }

    private static int errors(WomCode code) {
        return code.correction().orElseThrow().errors();
    }

    @Test
    void everyWrongCellAndEveryPairInASmallMemory() {
        WomCode code =
                Planner.forWrites(2).withCorrection(new Correction(2, 16)).plan(1);
        BlockCode block = CodeFile.of(code.toJson()).layout().block();
        throughALife(code, (write, cells, image, random) -> {
            for (int first = 0; first < code.cells(); first++) {
                byte[] one = cells.clone();
                Faults.spoil(code, one, first, random);
                assertArrayEquals(image, code.decode(one));
                for (int second = 0; second < first; second++) {
                    byte[] two = one.clone();
                    Faults.spoil(code, two, second, random);
                    assertArrayEquals(cells, block.corrected(two, 0));
                }
            }
        });
    }

    @Test
    void everyWrongLevelOfEveryCell() {
        WomCode code = Planner.forWrites(2)
                .withLevels(5)
                .withCorrection(new Correction(1, 64))
                .plan(1);
        BlockCode block = CodeFile.of(code.toJson()).layout().block();
        throughALife(code, (write, cells, image, random) -> {
            for (int cell = 0; cell < cells.length; cell++) {
                for (int level : new int[] {0, 1, 2, 3, 4, 5, 7, 8, 255}) {
                    byte[] damaged = cells.clone();
                    damaged[cell] = (byte) level;
                    assertArrayEquals(cells, block.corrected(damaged, 0));
                }
            }
        });
    }

    @ParameterizedTest
    @MethodSource("codes")
    void exactlyEInEverySectorAreCorrectedAndCounted(WomCode code) {
        throughALife(code, (write, cells, image, random) -> {
            byte[] damaged = Faults.inEverySector(code, cells, 0, cells.length, errors(code), random);
            assertArrayEquals(image, code.decode(damaged));
            MemoryStatus status = code.status(damaged);
            assertEquals(write, status.writesUsed());
            assertEquals(Faults.differences(code, cells, damaged), status.corrected());
            assertTrue(status.margin() == 0 || code.concatenation().blocks() > 1);
            assertEquals(errors(code), code.status(cells).margin());
        });
    }

    /** A narrow window passes over the block, so all E hit the indices or seeds, a parity, or one slot. */
    @ParameterizedTest
    @MethodSource("codes")
    void exactlyEAimedAtEachKindOfCell(WomCode code) {
        CorrectedBlock block =
                (CorrectedBlock) CodeFile.of(code.toJson()).layout().block();
        int window = 1 + errors(code) / Faults.cellsPerByte(code);
        int indices = Math.max(0, (int) (block.bytes() * (1 - block.overhead())) - 100);
        throughALife(code, (write, cells, image, random) -> {
            byte[] first = Arrays.copyOf(cells, block.bytes());
            for (int at = indices; at + window <= first.length; at += window * (1 + first.length / 4000)) {
                byte[] damaged = Faults.inEverySector(code, first, at, at + window, errors(code), random);
                assertEquals(write, block.writeNumber(damaged));
                assertArrayEquals(first, block.corrected(damaged, 0));
            }
        });
    }

    @ParameterizedTest
    @MethodSource("codes")
    void oneMoreOrABurstNeverGivesAWrongImage(WomCode code) {
        int sector = code.correction().orElseThrow().sectorBytes();
        List<String> failures = new ArrayList<>();
        throughALife(code, (write, cells, image, random) -> {
            for (int trial = 0; trial < 12; trial++) {
                int from = trial == 0 ? 0 : random.nextInt(cells.length) / sector * sector;
                int to = Math.min(cells.length, from + sector);
                byte[] damaged = Faults.inEverySector(code, cells, from, to, errors(code) + 1, random);
                if (trial % 3 == 2) {
                    int start = random.nextInt(cells.length);
                    Arrays.fill(damaged, start, Math.min(cells.length, start + 40), (byte) (trial % 2 - 1));
                }
                try {
                    assertArrayEquals(image, code.decode(damaged));
                } catch (DamagedDataException e) {
                    failures.add(e.getMessage());
                }
            }
        });
        assertTrue(failures.stream().anyMatch(message -> message.contains("sector ")), failures::toString);
    }

    @Test
    void theSectorOverItsLimitIsNamed() {
        WomCode code = POLAR.withCorrection(new Correction(8, 512)).plan(6000);
        throughALife(code, (write, cells, image, random) -> {
            byte[] damaged = Faults.inEverySector(code, cells, 7 * 512, 8 * 512, 9, random);
            assertEquals(
                    "sector 7 (bytes 3584 to 4095) has more than the 8 wrong cells that the code corrects",
                    assertThrows(DamagedDataException.class, () -> code.decode(damaged))
                            .getMessage());
        });
    }

    /** The chip ignores whatever is programmed into its stuck cells, half of which are stuck at erased. */
    @ParameterizedTest
    @MethodSource("codes")
    void stuckCellsThroughAWholeLife(WomCode code) {
        Random random = new Random(5);
        byte[] stuck = Faults.inEverySector(code, code.blank(), 0, code.blank().length, errors(code), random);
        byte[] value = new byte[stuck.length];
        for (int i = 0; i < stuck.length; i++) {
            value[i] =
                    (byte) (code.levels() == 2 ? random.nextInt() : random.nextInt(2) * random.nextInt(code.levels()));
            stuck[i] = code.levels() == 2 || stuck[i] == 0 ? stuck[i] : -1;
        }
        byte[] chip = code.blank();
        for (int write = 0; write <= code.writes(); write++) {
            byte[] image = new byte[write == 0 ? 0 : (int) code.imageBytes(write)];
            random.nextBytes(image);
            byte[] wanted = write == 0 ? chip.clone() : code.encode(chip, image);
            assertTrue(Faults.rises(code, chip, wanted));
            for (int i = 0; i < chip.length; i++) {
                chip[i] = (byte) (wanted[i] & ~stuck[i] | value[i] & stuck[i]);
            }
            assertEquals(write, code.status(chip).writesUsed());
            assertArrayEquals(image, write == 0 ? new byte[0] : code.decode(chip));
        }
    }

    @Test
    void aWriteThatWouldLeaveTooManyIsRefused() {
        WomCode code = POLAR.withCorrection(new Correction(8, 512)).plan(3000);
        for (int raised : new int[] {16, 40}) {
            byte[] blank = Faults.inEverySector(code, code.blank(), 1024, 1536, raised, new Random(1));
            String message = assertThrows(DamagedDataException.class, () -> code.encode(blank, new byte[3000]))
                    .getMessage();
            assertTrue(message.contains("sector 2 "), message);
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-9, 1e-5, 1e-3, 0.01})
    void anErrorRateGetsTheFewestCorrectionsThatServe(double rate) {
        WomCode code = POLAR.withErrorRate(rate).plan(4000);
        Correction chosen = code.correction().orElseThrow();
        Correction weaker = new Correction(chosen.errors() - 1, chosen.sectorBytes());
        int bytes = code.concatenation().blockBytes();
        assertTrue(ErrorRate.blockLoss(chosen, 2, bytes, rate) < 1e-12);
        assertTrue(ErrorRate.blockLoss(weaker, 2, bytes, rate) >= 1e-12);
    }

    @Test
    void aSmallImageStillBeatsPlainCopies() {
        assertTrue(Planner.forWrites(4)
                        .withCorrection(new Correction(2, 512))
                        .plan(256)
                        .cellBytes()
                < 4 * 256);
    }

    @Test
    void aCodeFileThatBreaksThePromiseIsRefused() {
        String json = repeated(FAST.withCorrection(new Correction(4, 128)), 384).toJson();
        for (String[] edit : new String[][] {
            {"\"sector_bytes\":128", "\"sector_bytes\":130", "multiple or a divisor"},
            {"\"errors\":4", "\"errors\":40", "block_bytes"},
            {"\"errors\":4", "\"errors\":400", "too small"},
            {"\"copies\":1", "\"copies\":99999999", "copies"},
            {"\"format\": 2", "\"format\": 1", "cells"}
        }) {
            String edited = json.replace(edit[0], edit[1]);
            String message = assertThrows(RefusedInputException.class, () -> WomCode.fromJson(edited))
                    .getMessage();
            assertTrue(message.contains(edit[2]), message);
        }
    }
}
