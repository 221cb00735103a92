package wom.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static wom.cli.Outcome.wom;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import wom.core.Erased;
import wom.core.Planner;
import wom.core.WomCode;
import wom.core.image.ImageFormat;
import wom.core.image.RecordOutputStream;

/** A fleet from its images to simulated chips, and from their dumps to a verdict on each. */
@ExtendWith(SharedSpark.class)
class FleetTest {
    private static final int OFFSET = 0x2000;
    private static final List<String> NAMES = List.of(
            "current",
            "rack/7/hex",
            "alone",
            "stale",
            "stale-worn",
            "worn",
            "ruined",
            "swap-a",
            "swap-b",
            "blank",
            "foreign",
            "twin",
            "restarted",
            "erased",
            "truncated",
            "absent");

    @TempDir
    Path dir;

    private Path store;
    private final Map<String, byte[]> chips = new TreeMap<>();
    private int made;

    @BeforeEach
    void nameTheStore() {
        store = dir.resolve("store");
    }

    private Path fresh() {
        return dir.resolve("d" + made++);
    }

    private Path images(int version, int bytes, List<String> names) throws IOException {
        Path images = fresh();
        for (String name : names) {
            Samples.random(images.resolve(name), bytes, 31 * name.hashCode() + version);
        }
        return images;
    }

    /** Exports what changed, and programs it as NOR flash takes it: bits only fall, unless the chip is erased. */
    private void program(int since, String... missed) throws IOException {
        Path out = fresh();
        JsonNode result = wom("export", store, "--all", "--out", out, "--since", since, "--json")
                .exits(0)
                .json();
        for (JsonNode name : result.get("erase_first")) {
            if (!List.of(missed).contains(name.asText())) {
                Arrays.fill(chips.get(name.asText()), OFFSET, OFFSET + 8192, (byte) 0xFF);
            }
        }
        for (JsonNode file : result.get("files")) {
            byte[] cells = Files.readAllBytes(out.resolve(file.get("file").asText()));
            byte[] chip = chips.computeIfAbsent(file.get("memory").asText(), name -> blankChip());
            for (int i = 0;
                    i < cells.length
                            && !List.of(missed).contains(file.get("memory").asText());
                    i++) {
                chip[file.get("offset").asInt() + i] &= cells[i];
            }
        }
    }

    /** Other partitions lie before and after the memory. */
    private static byte[] blankChip() {
        byte[] chip = new byte[3 * OFFSET];
        new Random(0).nextBytes(chip);
        Arrays.fill(chip, OFFSET, OFFSET + 8192, (byte) 0xFF);
        return chip;
    }

    private void flip(String name, int... positions) {
        for (int position : positions) {
            chips.get(name)[OFFSET + position] ^= 0x10;
        }
    }

    private Path dumps() throws IOException {
        Path dumps = fresh();
        for (Map.Entry<String, byte[]> chip : chips.entrySet()) {
            Path file = dumps.resolve(chip.getKey() + ".cells");
            Files.createDirectories(file.getParent());
            Files.write(file, chip.getValue());
        }
        return dumps;
    }

    private static byte[] hex(byte[] chip) throws IOException {
        ByteArrayOutputStream text = new ByteArrayOutputStream();
        RecordOutputStream records = new RecordOutputStream(text, ImageFormat.IHEX, 0, chip.length, "dump");
        records.write(chip);
        records.finish();
        return text.toByteArray();
    }

    private static Map<String, String> verdicts(JsonNode result) {
        Map<String, String> found = new TreeMap<>();
        result.get("verdicts")
                .forEach(dump -> found.put(
                        dump.get("memory").asText(), dump.get("verdict").asText() + " " + dump.get("write")));
        return found;
    }

    @Test
    void everyChipGetsTheRightVerdict() throws IOException {
        wom(
                        "write",
                        store,
                        images(1, 900, NAMES),
                        "--writes",
                        3,
                        "--effort",
                        "fast",
                        "--memory-size",
                        8192,
                        "--correct",
                        "4/512",
                        "--erased",
                        "ff",
                        "--offset",
                        OFFSET)
                .exits(0);
        program(0);
        wom("verify", store, "--dumps", dumps()).exits(0).prints("16 dumps judged: 16 current.");
        wom("write", store, images(2, 900, NAMES)).exits(0);
        program(1, "stale", "stale-worn");
        wom("erase", store, "--memory", "restarted", "--memory", "erased", "--memory", "twin")
                .exits(0);
        wom("write", store, images(3, 900, List.of("restarted", "twin"))).exits(0);
        // The twin's chip has the newest image at the newest write, but in the cells of another history.
        wom("write", store, images(2, 900, List.of("twin"))).exits(0);
        program(2, "restarted", "twin");

        WomCode other = Planner.forWrites(2).withMemorySize(8192).plan(900);
        byte[] foreign = other.encode(other.blank(), new byte[900]);
        Erased.ONES.convert(foreign);
        System.arraycopy(foreign, 0, chips.get("foreign"), OFFSET, foreign.length);
        chips.put("swap-a", chips.put("swap-b", chips.get("swap-a")));
        flip("worn", 5, 6, 7, 4000);
        flip("stale-worn", 600);
        flip("ruined", IntStream.range(0, 40).toArray());
        chips.put("blank", blankChip());
        chips.put("rack/7/hex", hex(chips.get("rack/7/hex")));
        chips.put("alone", Arrays.copyOfRange(chips.get("alone"), OFFSET, OFFSET + 8192));
        chips.put("truncated", Arrays.copyOf(chips.get("rack/7/hex"), 30_000));
        chips.put("stranger", chips.remove("absent"));
        Path dumps = dumps();
        Files.writeString(dumps.resolve("readme.txt"), "dumped on Monday");

        Path report = fresh();
        JsonNode result = wom("verify", store, "--dumps", dumps, "--json", "--report", report)
                .exits(1)
                .complains("'absent' has no dump")
                .complains("'readme.txt'")
                .json();
        assertEquals(
                "{alone=current 2, blank=blank 0, current=current 2, erased=current 0, foreign=damaged null,"
                        + " rack/7/hex=current 2, restarted=different 2, ruined=damaged null, stale=stale 1,"
                        + " stale-worn=stale 1, stranger=unknown null, swap-a=different 2, swap-b=different 2,"
                        + " truncated=damaged null, twin=different 2, worn=correctable 2}",
                verdicts(result).toString());
        assertEquals(
                "{'current':4,'correctable':1,'stale':2,'different':4,'blank':1,'damaged':3,'unknown':1}",
                result.get("dumps").toString().replace('"', '\''));
        Dataset<Row> rows = SparkSession.active().read().parquet(report.toString());
        assertEquals(
                "[[stale-worn,1,1,3], [worn,2,4,1]]",
                rows.where("wrong_cells > 0")
                        .select("memory", "write", "wrong_cells", "margin")
                        .collectAsList()
                        .toString());
        wom("verify", store, "--dumps", dumps, "--report", report).exits(2).complains("--force");
        wom("verify", store, "--dumps", dumps, "--include", "worn.*")
                .exits(0)
                .prints("worn: correctable, write 2, 4 wrong cells, margin 1");
        wom("verify", store, "--against", dumps, "--include", "current.*")
                .exits(1)
                .prints("--dumps judges");

        wom("vacuum", store, "--keep", 1).exits(0);
        wom("verify", store, "--dumps", dumps, "--include", "stale.*")
                .exits(1)
                .prints("stale: different")
                .prints("vacuum");
    }

    @Test
    void aJournalMayBeBehindOrCutShort() throws IOException {
        List<String> names = List.of("current", "cut", "stale", "swapped", "spoilt", "worn");
        wom(
                        "write",
                        store,
                        images(1, 300, names),
                        "--atomic",
                        "--family",
                        "hash",
                        "--writes",
                        2,
                        "--memory-size",
                        8192,
                        "--correct",
                        "2/512",
                        "--erased",
                        "ff",
                        "--offset",
                        OFFSET)
                .exits(0);
        program(0);
        wom("write", store, images(2, 300, names)).exits(0);
        program(1);
        byte[] before = chips.get("cut").clone();
        wom("write", store, images(3, 300, names)).exits(0);
        program(2, "stale");
        // The power fails when 100 bytes are programmed.
        int start = Arrays.mismatch(before, chips.get("cut"));
        System.arraycopy(chips.get("cut"), start, before, start, 100);
        chips.put("cut", before);
        chips.put("swapped", chips.get("current"));
        flip("worn", 3, 8000);
        flip("spoilt", IntStream.range(7000, 7040).toArray());

        JsonNode result =
                wom("verify", store, "--dumps", dumps(), "--json").exits(1).json();
        assertEquals(
                "{current=current 3, cut=stale 2, spoilt=damaged 3, stale=stale 2,"
                        + " swapped=different 3, worn=correctable 3}",
                verdicts(result).toString());
        assertTrue(result.at("/verdicts/1/message").asText().contains("cut short"), result::toString);
    }

    @Test
    void optionsGiveThePolarityAndChipsOfOtherCodesAreDifferent() throws IOException {
        Path images = images(1, 100, List.of("small"));
        Samples.random(images.resolve("large"), 5000, 1);
        Files.writeString(images.resolve("bad.hex"), ":00000001FE\n");
        JsonNode written = wom("write", store, images, "--writes", 2, "--skip-refused", "--json")
                .exits(0)
                .json();
        assertEquals(List.of("large", "small", "bad.hex"), written.findValuesAsText("memory"));
        assertEquals("bad.hex", written.at("/skipped/0/memory").asText());

        Path out = fresh();
        wom("export", store, "--out", out).exits(2).complains("--all");
        wom("export", store, "--all", "--out", out, "--erased", "ff").exits(0).prints("Exported 2 memories");
        wom("verify", store, "--dumps", out).exits(1).prints("--erased ff");
        Files.copy(out.resolve("large.cells"), out.resolve("small.cells"), StandardCopyOption.REPLACE_EXISTING);
        assertEquals(
                "{large=current 1, small=different 1}",
                verdicts(wom("verify", store, "--dumps", out, "--erased", "ff", "--json")
                                .exits(1)
                                .json())
                        .toString());
        wom("verify", store, "--dumps", images).exits(2).complains("holds no dump");
    }
}
