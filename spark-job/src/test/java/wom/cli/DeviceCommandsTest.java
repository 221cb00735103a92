package wom.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static wom.cli.Outcome.wom;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DeviceCommandsTest {
    private static final Path GOLDEN = Path.of("../wom-core/src/test/resources/golden");

    @TempDir
    Path dir;

    @Test
    void aPlanSaysWhatTheLibraryNeedsAndGivesAHeader() throws IOException {
        wom("plan", "--device", "--ram", "2KiB", "--writes", 2, "--image-size", 1000, "--erased", "ff")
                .succeedsQuietly()
                .prints("bytes of RAM")
                .prints("bytes of tables");
        Outcome plan = wom("plan", "--device", "--writes", 2, "--image-size", 1000, "--json")
                .exits(0)
                .complains("bytes of RAM")
                .complains("--erased ff");
        Path code = Files.writeString(dir.resolve("code.json"), plan.out());
        wom("header", "--code-file", code)
                .succeedsQuietly()
                .prints("const wom_code code = {")
                .prints("#define CODE_WORK_BYTES ");
        assertEquals(
                "",
                wom("header", "--code-file", code, "--name", "a-b")
                        .exits(2)
                        .complains("C identifier")
                        .out());
        wom("header", "--code-file", GOLDEN.resolve("corrected/hash.json"))
                .exits(2)
                .complains("hash.json: ")
                .complains("--device")
                .complains("--correct");
        wom("plan", "--banks", 2).exits(2).complains("--memory-size");
    }

    /** The C library wrote the golden cells, as a device would have gone on from its first settings. */
    @Test
    void whatADeviceWroteIsReadAndJudged() throws IOException {
        Path code = GOLDEN.resolve("journal/banks.json");
        Path cells = GOLDEN.resolve("journal/banks.cells");
        wom("decode", "--code-file", code, cells, "--strict", "--out", dir.resolve("back"))
                .succeedsQuietly()
                .prints("write 86");
        assertEquals(-1, Files.mismatch(GOLDEN.resolve("journal/banks.bin"), dir.resolve("back")));

        Path store = dir.resolve("store");
        Path dumps = dir.resolve("dumps");
        Samples.random(dir.resolve("images/new"), 96, 1);
        Samples.random(dir.resolve("images/used"), 96, 2);
        wom(
                        "write",
                        store,
                        dir.resolve("images"),
                        "--banks",
                        2,
                        "--memory-size",
                        "3KiB",
                        "--ram",
                        "5KiB",
                        "--erased",
                        "ff")
                .exits(0);
        wom("export", store, "--all", "--out", dumps, "--code-out", dir.resolve("codes"))
                .exits(0);
        wom("header", "--code-file", dir.resolve("codes/new.json")).succeedsQuietly();
        Files.write(dumps.resolve("used.cells"), Files.readAllBytes(cells));
        JsonNode result =
                wom("verify", store, "--dumps", dumps, "--json").exits(1).json();
        assertEquals("[current, different]", result.findValuesAsText("verdict").toString());
        assertEquals("[1, 86]", result.findValuesAsText("write").toString());
    }
}
