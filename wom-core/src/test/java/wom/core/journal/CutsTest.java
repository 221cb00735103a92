package wom.core.journal;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static wom.core.journal.Journals.contents;
import static wom.core.journal.Journals.journal;
import static wom.core.journal.Journals.raised;
import static wom.core.journal.Journals.steps;

import java.io.IOException;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import wom.core.CellFiles;
import wom.core.Correction;
import wom.core.DamagedDataException;
import wom.core.Effort;
import wom.core.Family;
import wom.core.Planner;
import wom.core.WomCode;
import wom.core.image.ImageFormat;

/** Series of power cuts: the image is always the one last read or the one last tried. */
class CutsTest {
    private static final Planner POLAR = Planner.forWrites(3).withFamily(Family.POLAR);

    static Stream<WomCode> journals() {
        return Stream.of(
                journal(POLAR, 56, 6, true),
                journal(Planner.forWrites(2), 80, 8, true),
                journal(Planner.forWrites(2).withFamily(Family.SPREAD), 64, 6, true),
                journal(Planner.forWrites(1), 24, 8, true),
                journal(Planner.forWrites(2).withLevels(4).withEffort(Effort.FAST), 200, 6, true),
                journal(Planner.forWrites(2).withFamily(Family.POLAR).withLevels(3), 270, 6, true),
                journal(POLAR.withCorrection(new Correction(1, 128)), 128, 5, true));
    }

    private static byte[] image(int number) {
        return new byte[] {(byte) number};
    }

    private static void assertHolds(WomCode code, byte[] cells, byte[] old, byte[] tried) throws IOException {
        byte[] read = contents(code, cells).bytes();
        assertTrue(Arrays.equals(read, old) || Arrays.equals(read, tried), () -> "read " + Arrays.toString(read));
    }

    private static byte[] assertTakes(WomCode code, byte[] cells, byte[] image) throws IOException {
        byte[] written = code.encode(cells, image);
        Contents found = contents(code, written);
        assertArrayEquals(image, found.bytes());
        assertFalse(found.isCutShort());
        return written;
    }

    /** Write A stops after each of its cells, and for each of those write B stops after each of its own. */
    @ParameterizedTest
    @ValueSource(ints = {0, 5})
    void everyCellTwoCutsDeep(int versions) throws IOException {
        WomCode code = journal(POLAR, 56, 4, true);
        byte[] cells = code.blank();
        for (int version = 1; version <= versions; version++) {
            cells = code.encode(cells, image(version));
        }
        List<Integer> first = steps(code, cells, code.encode(cells, image(100)));
        for (int i = 0; i < first.size(); i++) {
            byte[] once = raised(code, cells, first.subList(0, i));
            assertHolds(code, once, contents(code, cells).bytes(), image(100));
            byte[] read = contents(code, once).bytes();
            List<Integer> second = steps(code, once, assertTakes(code, once, image(101)));
            // B starts with the cells that A lacks, if it has them.
            Set<Integer> lacking = Set.copyOf(first.subList(i, first.size()));
            second.sort(Comparator.comparing(cell -> !lacking.contains(cell)));
            for (int j = 1; j < second.size(); j++) {
                byte[] twice = raised(code, once, second.subList(0, j));
                assertHolds(code, twice, read, image(101));
                if ((i + j) % 64 == 0) {
                    assertTakes(code, twice, image(102));
                }
            }
        }
    }

    /** A lacks one cell, or with correction two. Every later write is cut so that it raises just those, if it can. */
    @ParameterizedTest
    @MethodSource("journals")
    void noLaterWriteCompletesAnAbandonedOne(WomCode code) throws IOException {
        Random random = new Random(1);
        int lacking = 1 + code.correction().map(Correction::errors).orElse(0);
        for (int trial = 0; trial < 12; trial++) {
            byte[] cells = trial % 3 == 0 ? code.blank() : code.encode(code.blank(), image(trial));
            byte[] abandoned = code.encode(cells, image(100));
            List<Integer> all = steps(code, cells, abandoned);
            if (trial > 2) {
                Collections.shuffle(all, random);
            }
            cells = raised(code, cells, all.subList(0, all.size() - lacking));
            for (int later = 101; later <= 102; later++) {
                byte[] read = contents(code, cells).bytes();
                byte[] image = trial % 3 == 1 && later == 101 ? read : image(later);
                byte[] written = assertTakes(code, cells, image);
                List<Integer> shared = steps(code, cells, written);
                shared.retainAll(all);
                assertHolds(code, raised(code, cells, shared), read, image);
                cells = written;
            }
        }
    }

    /** Only the torn block is free, so the write must take it, but not the one cell that the abandoned record lacks. */
    @Test
    void aWriteThatNeedsTheTornBlockGoesRoundTheLackingCell() throws IOException {
        WomCode code = journal(POLAR, 80, 2, true);
        byte[] cells = code.encode(code.blank(), image(1));
        cells = code.encode(code.encode(cells, image(2)), image(3));
        List<Integer> all = steps(code, cells, code.encode(cells, image(4)));
        for (int i = all.size() - 12; i < all.size(); i++) {
            List<Integer> most = new ArrayList<>(all);
            int lacking = most.remove(i);
            byte[] cut = raised(code, cells, most);
            Append append = new Append(contents(code, cut), ImageFormat.RAW, image(5));
            assertTrue(append.notes().get(0).contains("abandoned image"));
            assertFalse(steps(code, cut, assertTakes(code, cut, image(5))).contains(lacking));
        }
    }

    @Test
    void aSettledBlockIsUsedAgainAndShowsALaterCut() throws IOException {
        WomCode code = journal(POLAR, 80, 4, true);
        byte[] cells = code.encode(code.blank(), image(1));
        cells = raised(
                code, cells, steps(code, cells, code.encode(cells, image(2))).subList(0, 20));
        byte[] settled = assertTakes(code, cells, image(3));
        int bytes = code.concatenation().blockBytes();
        assertTrue(Arrays.equals(cells, bytes, 2 * bytes, settled, bytes, 2 * bytes));
        assertArrayEquals(settled, code.encode(settled, image(3)));
        byte[] mended = assertTakes(code, settled, image(4));
        assertTrue(contents(code, mended).scan.slots().stream().noneMatch(slot -> slot.state() == Slot.State.TORN));
        for (int cell : steps(code, settled, mended)) {
            assertTrue(contents(code, raised(code, settled, List.of(cell))).isCutShort());
        }
    }

    @ParameterizedTest
    @MethodSource("journals")
    void randomRowsOfCutsLoseAndReviveNothing(WomCode code) throws IOException {
        RandomCuts run = new RandomCuts(code, 2, 1);
        while (run.cuts < 40) {
            run.life();
        }
        assertEquals(List.of(0L, 0L, 0L), List.of(run.revived, run.lost, run.failed));
    }

    @Test
    void aStrictReaderRefusesACutAndWritesNothing(@TempDir Path dir) throws IOException {
        WomCode code = journal(POLAR, 80, 4, true);
        WomCode strict = code.withStrict(true);
        byte[] cells = code.encode(code.encode(code.blank(), image(1)), image(2));
        assertArrayEquals(image(2), strict.decode(cells));
        cells[code.concatenation().blockBytes()] ^= 1;
        Path file = Files.write(dir.resolve("cells"), cells);
        Path out = dir.resolve("out");
        CellFiles files = CellFiles.of(code).withStrict(true).withThreads(1);
        try (SeekableByteChannel channel = Files.newByteChannel(file)) {
            for (Executable read : List.<Executable>of(
                    () -> strict.decode(cells),
                    () -> strict.decodeRange(cells, 0, 1),
                    () -> strict.status(cells),
                    () -> files.decode(file, out, null),
                    () -> files.decodeRange(channel, 0, 1),
                    () -> CellFiles.of(strict).status(file))) {
                String message = assertThrows(DamagedDataException.class, read).getMessage();
                assertTrue(message.contains("The newest whole version is 1"), message);
            }
        }
        assertFalse(Files.exists(out));
        assertTrue(files.withStrict(false).status(file).status().isCutShort());
        files.encode(file, Files.write(dir.resolve("image"), image(3)), null, Set.of(), out);
        assertArrayEquals(Files.readAllBytes(out), strict.encode(cells, image(3)));
        assertArrayEquals(image(3), strict.decode(Files.readAllBytes(out)));
    }
}
