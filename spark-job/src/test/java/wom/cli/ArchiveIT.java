package wom.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The archive as a new user has it: under a path with spaces, behind a link on the PATH, in an ASCII locale. */
class ArchiveIT {
    @TempDir
    static Path home;

    @TempDir
    Path dir;

    @BeforeAll
    static void install() throws Exception {
        String name = "wom-" + System.getProperty("wom.version");
        Path tools = Files.createDirectory(home.resolve("my tools"));
        new Shell(tools).run("tar", "xf", Shell.TARGET.resolve(name + ".tar")).exits(0);
        Path bin = Files.createDirectory(home.resolve("bin"));
        Files.createSymbolicLink(bin.resolve("wom"), Path.of("../my tools", name, "submit/wom"));
    }

    private Outcome bash(String script) throws Exception {
        return new Shell(dir)
                .set("PATH", home.resolve("bin") + ":" + System.getenv("PATH"))
                .run("bash", "-ec", script);
    }

    @Test
    void theDemoShowsTheRateBesideTheCapacityAndAJournal() throws Exception {
        Outcome demo = bash("wom demo");
        // The demo leaves one chip a write behind on purpose, and nothing else is amiss.
        String stale = "wom: 1 of 2 dumps failed verification\n";
        demo.complains(stale);
        new Outcome(demo.exitCode(), demo.out(), demo.err().replace(stale, ""))
                .succeedsQuietly()
                .prints("$ wom write store v3")
                .prints("Passed")
                .prints("polar journal");
        Matcher end = Pattern.compile("sum-rate of (\\S+) bits per cell, beside a capacity of 2.000.\n")
                .matcher(demo.out());
        assertTrue(end.find() && Double.parseDouble(end.group(1)) > 1.8, demo::toString);
        try (Stream<Path> left = Files.list(dir)) {
            assertEquals(List.of(), left.toList());
        }
    }

    @Test
    void theCLibraryAndItsExampleComeAlong() {
        Path device = home.resolve("my tools/wom-" + System.getProperty("wom.version") + "/device");
        for (String file :
                List.of("CMakeLists.txt", "include/wom.h", "src/wom.c", "src/internal.h", "example/main.c")) {
            assertTrue(Files.isRegularFile(device.resolve(file)), file);
        }
        assertTrue(Files.isExecutable(device.resolve("example/run")));
    }

    @Test
    void accentedNamesGoFromAStoreToACellFileAndBack() throws Exception {
        Samples.random(dir.resolve("image"), 5000, 1);
        bash("""
                export SPARK_SUBMIT_OPTS='%s'
                name=$'caf\\xc3\\xa9 1.bin'
                cp image "$name"
                wom write store "$name" --writes 2
                wom --driver-memory 600m -- export store --memory "$name" --out "$name.cells" --code-out code.json
                wom decode --code-file code.json "$name.cells" --out back
                cmp image back
                """.formatted(Shell.QUICK_START)).succeedsQuietly().prints("caf\u00e9 1.bin: write 1");
        bash("wom decode --code-file code.json image --out other").complains("wom: image");
    }
}
