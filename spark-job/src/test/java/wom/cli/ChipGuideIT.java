package wom.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import wom.core.image.ImageFormat;
import wom.core.image.Images;

/** The commands of docs/chips.md as they are printed, on the emulated chip of Debian's package flashrom. */
@Tag(Services.TAG)
class ChipGuideIT {
    private static final int MIB = 1 << 20;
    private static final String CHIP = "dummy:emulate=SST25VF032B,image=chip.rom";

    /** With this the chip ignores every command that erases. */
    private static final String NO_ERASE = ",spi_ignorelist=2052d860c7";

    @TempDir
    Path dir;

    private Outcome run(String commands, String programmer) throws IOException, InterruptedException {
        return new Shell(dir)
                .set("PATH", Shell.WOM.getParent() + ":/usr/sbin:" + System.getenv("PATH"))
                .run("bash", "-e", "-c", commands.replace("PROGRAMMER", programmer))
                .exits(0);
    }

    /** Makes app.elf, which grows with each version, and gives its data. */
    private byte[] link(int version) throws IOException {
        Path data = Samples.random(dir.resolve("app.bin"), 200_000 + 10_000 * version, version);
        byte[] bytes = Files.readAllBytes(data);
        ByteBuffer elf = ByteBuffer.allocate(84 + bytes.length).order(ByteOrder.LITTLE_ENDIAN);
        // The header of an executable for 32-bit ARM with one segment and no sections, and then that segment's.
        elf.put(HexFormat.of()
                .parseHex("7f454c46010101000000000000000000020028000100000000000008340000000000000000000005"
                        + "340020000100000000000000"));
        IntStream.of(1, 84, 0x08000000, 0x08000000, bytes.length, bytes.length, 5, 4)
                .forEach(elf::putInt);
        Files.write(dir.resolve("app.elf"), elf.put(bytes).array());
        return bytes;
    }

    @Test
    void threeVersionsTakeOneErase() throws IOException, InterruptedException {
        List<String> steps = Pattern.compile("(?s)```sh\n(.*?)```")
                .matcher(Files.readString(Shell.ROOT.resolve("docs/chips.md")))
                .results()
                .map(found -> found.group(1))
                .toList();
        Path chip = Samples.random(dir.resolve("chip.rom"), 4 * MIB, 9);
        byte[] used = Files.readAllBytes(chip);
        link(1);
        run(steps.get(0) + steps.get(1), CHIP);
        for (int version = 1; version <= 3; version++) {
            byte[] image = link(version);
            byte[] before = Files.readAllBytes(chip);
            run(steps.get(2) + steps.get(3), CHIP + NO_ERASE).prints("Writes used  " + version);

            // The emulator lets a write set bits, which a real chip would not.
            byte[] after = Files.readAllBytes(chip);
            for (int i = 0; i < after.length; i++) {
                assertEquals(0, after[i] & ~before[i]);
            }
            assertTrue(Arrays.equals(used, 0, MIB, after, 0, MIB));
            assertTrue(Arrays.equals(used, 2 * MIB, 4 * MIB, after, 2 * MIB, 4 * MIB));
            ByteArrayOutputStream back = new ByteArrayOutputStream();
            try (InputStream hex = Files.newInputStream(dir.resolve("back.hex"))) {
                Images.scan(
                        ImageFormat.IHEX,
                        hex,
                        "back.hex",
                        Set.of(),
                        (at, bytes, from, count) -> back.write(bytes, from, count));
            }
            assertArrayEquals(image, back.toByteArray());
        }
    }
}
