package wom.core.polar;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import wom.core.Effort;
import wom.core.Rates;
import wom.core.WomCode;
import wom.core.family.BlockCode;
import wom.core.family.Framing;
import wom.core.io.JsonFields;

/**
 * Memories of block format 1, one with a band and one with a polar last write, one of block format 2, and two of format
 * 3. A cells file holds the memory after each write in turn. Every release must read them and give them their remaining
 * writes. Never make them anew.
 */
class PolarGoldenTest {
    static final Path SAMPLES = Path.of("src/test/resources/golden/polar");

    static byte[] image(WomCode code, int write) {
        byte[] image = new byte[(int) code.imageBytes(write)];
        new Random(write).nextBytes(image);
        return image;
    }

    /** The image in the message of a memory's only block. */
    static byte[] imageIn(byte[] message) {
        return Arrays.copyOfRange(message, Framing.HEADER_BYTES, message.length - Framing.CHECKSUM_BYTES);
    }

    private static byte[] cells(String name, WomCode code, int write) throws IOException {
        int length = (int) code.cellBytes();
        byte[] all = Files.readAllBytes(SAMPLES.resolve(name + ".cells"));
        return write == 0 ? code.blank() : Arrays.copyOfRange(all, (write - 1) * length, write * length);
    }

    @ParameterizedTest
    @ValueSource(strings = {"band-v1", "polar-v1", "patch-v2", "q16-v3", "q6-transitions-v3"})
    void everyWriteDecodesAndEncodesAsItDid(String name) throws IOException {
        WomCode code = WomCode.read(SAMPLES.resolve(name + ".json"));
        for (int write = 1; write <= code.writes(); write++) {
            assertArrayEquals(image(code, write), code.decode(cells(name, code, write)));
            assertArrayEquals(cells(name, code, write), code.encode(cells(name, code, write - 1), image(code, write)));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"band-v1", "polar-v1", "patch-v2", "q16-v3", "q6-transitions-v3"})
    void aDecoderWrittenFromTheDocsAgrees(String name) throws IOException {
        WomCode code = WomCode.read(SAMPLES.resolve(name + ".json"));
        JsonFields codeFile = JsonFields.parse(Files.readAllBytes(SAMPLES.resolve(name + ".json")));
        assertEquals(1, code.concatenation().blocks());
        int format =
                codeFile.has("block_format") ? codeFile.node("block_format").asInt() : 1;
        for (int write = format == 3 ? 1 : 2; write <= code.writes(); write++) {
            byte[] cells = cells(name, code, write);
            byte[] message = switch (format) {
                case 1 -> PlainReader.message(codeFile, write, cells);
                case 2 -> new PlainFormat2(codeFile, write, cells).message();
                default -> new PlainFormat3(codeFile).message(write, cells);
            };
            assertArrayEquals(image(code, write), imageIn(message));
        }
    }

    @Test
    void anEncoderWrittenFromTheDocsAgreesOnTheFirstWriteOfFormat2() throws IOException {
        WomCode code = WomCode.read(SAMPLES.resolve("patch-v2.json"));
        JsonFields codeFile = JsonFields.parse(code.toJson());
        BlockCode block = new PolarCodes().load(2, code.writes(), codeFile);
        byte[] cells = cells("patch-v2", code, 1);
        byte[] message = new byte[block.messageBytes(1)];
        block.read(1, cells, message);
        assertTrue(new PlainFormat2(codeFile, 1, cells).isFirstWriteOf(message));
        message[99] ^= 1;
        assertFalse(new PlainFormat2(codeFile, 1, cells).isFirstWriteOf(message));
    }

    /** A better planner or encoder may change these checksums; nothing else may. */
    @ParameterizedTest
    @CsvSource({"2, 4, max, BALANCED, 1403603742", "2, 3, equal, FAST, 53581760", "11, 2, equal, FAST, 1855595035"})
    void everyJvmPlansAndWritesLargeBlocksAlike(int levels, int writes, String rates, Effort effort, long checksum) {
        WomCode code = PolarContractTest.planner(writes)
                .withLevels(levels)
                .withRates(Rates.parse(rates))
                .withEffort(effort)
                .plan(130_000);
        CRC32C crc = new CRC32C();
        crc.update(code.toJson().getBytes(StandardCharsets.UTF_8));
        byte[] cells = code.blank();
        for (int write = 1; write <= writes; write++) {
            cells = code.encode(cells, image(code, write));
            crc.update(cells);
        }
        assertEquals(checksum, crc.getValue());
    }
}
