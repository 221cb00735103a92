package wom.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static wom.cli.Outcome.wom;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.SparkConf;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

@ExtendWith(SharedSpark.class)
class StoreCommandsTest {
    @TempDir
    Path dir;

    private Path store;
    private Path first;
    private Path second;
    private Path back;

    @BeforeEach
    void writeOnce() throws IOException {
        store = dir.resolve("store");
        back = dir.resolve("back");
        first = Samples.random(dir.resolve("v1/boot/a.bin"), 3000, 1);
        second = Samples.random(dir.resolve("v2/boot/a.bin"), 4000, 2);
        Files.writeString(dir.resolve("v1/fw.hex"), Samples.HEX);
        wom("write", store, dir.resolve("v1"), "--writes", 2, "--capacity", "4KiB")
                .succeedsQuietly()
                .prints("boot/a.bin: write 1, 3,000 bytes")
                .prints("Wrote 2 images");
    }

    @Test
    void writesAreSpentOnlyOnChangesUntilNoneIsLeft() throws IOException {
        wom("write", store, dir.resolve("v1")).exits(0).prints("2 unchanged");
        wom("write", store, dir.resolve("v2"), "--writes", 3).exits(2);
        wom("write", store, dir.resolve("v2"), "--writes", 2).exits(0).prints("write 2");
        wom("write", store, dir.resolve("v1")).exits(3).complains("boot/a.bin");

        wom("read", store, "--out", back).succeedsQuietly();
        assertEquals(-1, Files.mismatch(second, back.resolve("boot/a.bin")));
        assertTrue(Files.readString(back.resolve("fw.hex")).contains(":02000000AABB99"));
        wom("read", store, "--out", back, "--memory", "boot/a.bin", "--write", 1)
                .exits(2)
                .complains("--force");
        wom("read", store, "--out", back, "--memory", "boot/a.bin", "--write", 1, "--force")
                .prints("Read 1 image ");
        assertEquals(-1, Files.mismatch(first, back.resolve("boot/a.bin")));
    }

    @Test
    void historyListsTheCommitsThatAsOfReads() throws IOException {
        wom("write", store, dir.resolve("v2")).exits(0);
        wom("history", store).succeedsQuietly().prints("operation").prints("4,000");
        JsonNode commit = wom("history", store, "--json").json().get(1);
        assertEquals(
                "2 write 1 4000",
                commit.get("commit") + " " + commit.get("operation").asText() + " " + commit.get("written") + " "
                        + commit.get("bytes"));
        assertTrue(commit.get("time").asText().endsWith("Z"));
        wom("read", store, "--out", back, "--as-of", 1).succeedsQuietly();
        assertEquals(-1, Files.mismatch(first, back.resolve("boot/a.bin")));
        wom("export", store, "--memory", "boot/a.bin", "--out", dir.resolve("a.cells"), "--as-of", 1)
                .prints("after write 1");
        wom("export", store, "--all", "--out", dir.resolve("all"), "--as-of", 1).exits(0);
        assertEquals(-1, Files.mismatch(dir.resolve("a.cells"), dir.resolve("all/boot/a.bin.cells")));
        assertEquals(
                1,
                wom("inspect", store, "--json", "--as-of", 1)
                        .json()
                        .get("commits")
                        .asInt());
        wom("inspect", store, "--as-of", 3).exits(2).complains("no commit 3");
        wom("history", dir.resolve("none")).exits(2).complains("no store");
    }

    @Test
    void aMemoryIsErasedReusedRemovedAndVacuumed() throws IOException {
        wom("write", store, dir.resolve("v2")).exits(0);
        wom("write", store, dir.resolve("v1")).exits(3).complains("--erase-when-full");
        wom("write", store, dir.resolve("v1"), "--erase-when-full", "--include", "*.bin")
                .succeedsQuietly()
                .prints("boot/a.bin: erased")
                .prints("boot/a.bin: write 1")
                .prints("1 erased first");
        wom("erase", store, "--memory", "fw.hex", "boot/a.bin")
                .succeedsQuietly()
                .prints("Erased 2 memories");
        JsonNode memory = wom("inspect", store, "--json").json().at("/memories/0");
        assertEquals(
                List.of(2, 1, 0),
                Stream.of("erases", "erases_saved", "writes_used")
                        .map(key -> memory.get(key).asInt())
                        .toList());
        wom("inspect", store).succeedsQuietly().prints("erases").prints("0 of 2");
        wom("inspect", store, "--html", dir.resolve("page.html")).succeedsQuietly();
        wom("remove", store, "--memory", "fw.hex", "--memory", "other").exits(2).complains("'other'");
        wom("remove", store, "--memory", "fw.hex").succeedsQuietly().prints("Removed 1 memory");
        wom("vacuum", store, "--keep", 0).exits(2).complains("at least 1");
        wom("vacuum", store, "--keep", 1, "--dry-run")
                .succeedsQuietly()
                .prints("Would free")
                .prints("3 files to delete");
        wom("vacuum", store, "--keep", 1).succeedsQuietly().prints("3 files deleted");
        wom("vacuum", store, "--keep", 1).succeedsQuietly().prints("Nothing to free");
        wom("verify", store, "--exclude", "*.hex").exits(2).complains("--against");
        wom("write", store, dir.resolve("v1") + "/*.hex").exits(2).complains("--include");
    }

    @Test
    void exportedCellsDecodeWithoutTheStore() throws IOException {
        Path cells = dir.resolve("a.cells");
        Path code = dir.resolve("code.json");
        wom("write", store, dir.resolve("v2")).exits(0);
        wom(
                        "export",
                        store,
                        "--memory",
                        "boot/a.bin",
                        "--out",
                        cells,
                        "--code-out",
                        code,
                        "--write",
                        1,
                        "--erased",
                        "ff")
                .succeedsQuietly();
        wom("decode", "--code-file", code, cells, "--out", back, "--erased", "ff")
                .exits(0);
        assertEquals(-1, Files.mismatch(first, back));
        wom("export", store, "--memory", "boot/a.bin", "--out", cells).exits(2).complains("--force");
        wom("export", store, "--memory", "boot/a.bin", "--out", cells, "--force")
                .prints("after write 2 of 2");
        wom("export", store, "--memory", "other", "--out", dir.resolve("x"))
                .exits(2)
                .complains("other");
    }

    @Test
    void damageExitsWith1() throws IOException {
        wom("verify", store, "--against", dir.resolve("v1")).succeedsQuietly().prints("Passed: 2 memories");
        assertTrue(wom("verify", store, "--json").json().get("passed").asBoolean());
        wom("verify", store, "--against", dir.resolve("v2")).exits(1).prints("boot/a.bin");
        try (Stream<Path> files = Files.walk(store)) {
            Files.delete(files.filter(file -> file.toString().endsWith(".parquet"))
                    .findAny()
                    .orElseThrow());
        }
        JsonNode result = wom("verify", store, "--json").exits(1).json();
        assertFalse(result.get("passed").asBoolean());
        assertTrue(result.findValuesAsText("kind").contains("missing-block"), result::toString);
        wom("read", store, "--out", back).exits(1).complains("wom: ");
    }

    @Test
    void inspectGivesATableJsonOrAPage() throws IOException {
        wom("inspect", store).succeedsQuietly().prints("boot/a.bin").prints("1 of 2");
        JsonNode memories =
                wom("inspect", store, "--json", "--memory", "fw.hex").json().get("memories");
        assertEquals(1, memories.size());
        assertEquals(1, memories.at("/0/writes_left").asInt());
        assertTrue(memories.at("/0/room").asLong() >= 4096);
        assertEquals("ihex", memories.at("/0/images/0/format").asText());
        wom("inspect", store, "--memory", "other").exits(2).complains("other");

        Path page = Files.writeString(dir.resolve("report.html"), "mine");
        wom("inspect", store, "--html", page).exits(2).complains("--force");
        assertEquals("mine", Files.readString(page));
        wom("inspect", store, "--html", page, "--force").succeedsQuietly();
        assertTrue(Files.readString(page).contains("\"map\":[\""));
    }

    @Test
    void imageOptionsReachTheJobs() throws IOException {
        Path hex = Files.writeString(dir.resolve("new\nline.txt"), Samples.OVERLAPPING_HEX);
        wom("write", store, hex, "--format", "ihex").exits(2).complains("--allow-overlap");
        wom("write", store, hex, "--format", "ihex", "--allow-overlap").exits(0).prints("new\\x0aline.txt: write 1");
        wom("verify", store, "--against", hex, "--allow-overlap").exits(0).prints("1 image compared");
    }

    @Test
    void refusalsLeaveNothingBehind() {
        Path other = dir.resolve("other");
        wom("write", other, first).exits(2).complains("--writes");
        wom("write", other, first, "--writes", 2, "--partitions", 0).exits(2).complains("--partitions");
        wom("write", other, first, "--writes", 2, "--capacity", 100).exits(3);
        wom("inspect", other).exits(2).complains("other");
        wom("demo", "--dir", store).exits(2).complains("not empty");
        assertFalse(Files.exists(other));
    }

    @Test
    void onlyRunsOnThisMachineAreHeldToLoopback() {
        SparkConf local = Session.withDefaults(new SparkConf(false));
        assertEquals("127.0.0.1", local.get("spark.driver.bindAddress"));
        assertEquals("false", local.get("spark.ui.enabled"));
        assertFalse(Session.withDefaults(new SparkConf(false).setMaster("yarn")).contains("spark.driver.host"));
    }
}
