package wom.core;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import wom.core.image.ImageFormat;
import wom.core.image.Images;

/** The bytes that docs/spec/ shows are the product's. */
class WorkedExamplesTest {
    /** After the code file, each listing is the cells after a write, or the messages of the blocks that it changed. */
    @ParameterizedTest
    @ValueSource(strings = {"code-file", "hash", "levels", "polar", "polar-levels", "correction", "journal"})
    void cellsDecodeAndMessagesAreThoseWritten(String page) throws IOException {
        List<String> listings = listings(page);
        assertTrue(listings.size() > 1);
        WomCode code = WomCode.fromJson(listings.get(0));
        PlainBlock plain = PlainBlock.of(listings.get(0));
        byte[] before = code.blank();
        byte[] cells = before;
        String written = "";
        for (String listing : listings.subList(1, listings.size())) {
            String image = listing.split("\"", 3)[1];
            byte[] shown = hex(listing.substring(listing.indexOf('\n')));
            if (listing.startsWith("cells")) {
                assertEquals(image, new String(code.decode(shown), UTF_8));
                cells = shown;
            } else {
                if (!image.equals(written)) {
                    before = cells;
                    cells = code.encode(before, image.getBytes(UTF_8));
                }
                ByteArrayOutputStream messages = new ByteArrayOutputStream();
                for (int b = 0; b < cells.length / plain.bytes(); b++) {
                    byte[] block = plain.cells(b, cells);
                    if (!Arrays.equals(plain.cells(b, before), block)) {
                        messages.writeBytes(plain.message(plain.write(block), block));
                    }
                }
                assertArrayEquals(shown, messages.toByteArray());
            }
            written = image;
        }
    }

    @Test
    void theRecordsHaveThatStoredForm() throws IOException {
        List<String> listings = listings("images");
        ByteArrayInputStream file = new ByteArrayInputStream(listings.get(0).getBytes(UTF_8));
        assertArrayEquals(hex(listings.get(1)), Images.parse(ImageFormat.IHEX, file, "example", Set.of()));
    }

    @Test
    void theManifestIsThatOfTheGoldenStore() throws IOException {
        Path manifest = Path.of("../spark-job/src/test/resources/golden/store-v1/manifests/00000002.json");
        assertEquals(List.of(Files.readString(manifest).strip()), listings("store"));
    }

    private static List<String> listings(String page) throws IOException {
        String text = Files.readString(Path.of("../docs/spec", page + ".md"));
        return Pattern.compile("(?s)```\\w+\n(.*?)\n```")
                .matcher(text.substring(text.indexOf("## Worked example")))
                .results()
                .map(match -> match.group(1))
                .toList();
    }

    private static byte[] hex(String dump) {
        return HexFormat.of().parseHex(dump.replaceAll(";.*|\\s", ""));
    }
}
