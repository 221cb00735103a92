package wom.core;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import wom.core.image.ImageFormat;

/** Cell files know no family: flash polarity and the checks of a dump work for each, and above two levels. */
class CellFileFamiliesTest extends CellFileFixture {
    @ParameterizedTest
    @CsvSource({"HASH,4", "SPREAD,2", "POLAR,2", "POLAR,6"})
    void flashBytesOnlyFall(Family family, int levels) throws IOException {
        WomCode code = Planner.forWrites(2)
                .withFamily(family)
                .withLevels(levels)
                .withEffort(Effort.FAST)
                .plan(512);
        CellFiles flash = CellFiles.of(code).withErased(Erased.ONES).withOverwrite(true);
        byte[] before = inverted(code.blank());
        Path cells = file("cells", before);
        for (int write = 1; write <= 2; write++) {
            byte[] image = random(code.imageBytes(write), write);
            encode(flash, cells, file("image", image), cells);
            byte[] after = Files.readAllBytes(cells);
            for (int i = 0; i < after.length; i++) {
                assertTrue((after[i] & 0xFF) <= (before[i] & 0xFF));
            }
            assertArrayEquals(image, code.decode(inverted(after)));
            flash.decode(cells, out(), ImageFormat.RAW);
            assertArrayEquals(image, Files.readAllBytes(out()));

            assertUndecodable(flash, inverted(after), "wrong polarity");
            assertUndecodable(flash, random(after.length, 3), "code file");
            System.arraycopy(after, 0, before, 0, after.length / 2);
            assertUndecodable(flash, before, "half-finished");
            before = after;
        }
    }

    private void assertUndecodable(CellFiles files, byte[] cells, String words) throws IOException {
        Path dump = file("dump.cells", cells);
        assertFails(WomException.class, () -> files.decode(dump, out(), ImageFormat.RAW), words);
    }
}
