package wom.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static wom.cli.Outcome.wom;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.NoSuchFileException;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import wom.core.image.Leniency;

class UsageTest {
    static Set<String> commands() {
        Console silent = new Console(OutputStream.nullOutputStream(), OutputStream.nullOutputStream(), false);
        return new WomCommand(silent, "").parser("").getSubcommands().keySet();
    }

    @ParameterizedTest
    @MethodSource("commands")
    void everyCommandIsListedAndHasAnExample(String command) {
        wom("--help").succeedsQuietly().prints("  " + command + " ");
        String help = wom(command, "--help").succeedsQuietly().out();
        assertTrue(help.matches("(?s).*Examples:\n  (source <\\()?wom " + command + ".*"), help);
        assertTrue(
                help.substring(help.indexOf("Examples:")).lines().skip(1).allMatch(line -> line.startsWith("  ")),
                "an example is folded: " + help);
        assertFalse(help.contains("\n\n\n"), help);
        wom("completion").succeedsQuietly().prints("_wom_" + command);
    }

    @ParameterizedTest
    @ValueSource(strings = {"plan", "encode", "write", "verify"})
    void everyOptionThatARefusalNamesExists(String command) {
        Outcome help = wom(command, "--help");
        for (Leniency fault : Leniency.values()) {
            help.prints(fault.flag());
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "wrte store | wom write",
                "--verbose | Missing required subcommand",
                "--master local write | [spark-submit options --]",
                "plan --writes three | --writes",
                "read store | --out",
                "write store | INPUT",
                "export store --memory m --out c --erased 7f | ff",
                "write store in --format coff | ihex"
            })
    void wrongUsageExitsWith2(String line, String hint) {
        assertEquals(
                "", wom((Object[]) line.split(" ")).exits(2).complains(hint).out());
    }

    @Test
    void noCommandListsTheCommands() {
        wom().exits(2).complains("inspect");
    }

    @Test
    void theOptionsThatMatterComeFirst() {
        String help = wom("plan", "--help").out();
        List<Integer> places = Stream.of(
                        "  --memory-size=", "  --journal", "The chip:", "Tuning the code:", "  --epsilon=")
                .map(help::indexOf)
                .toList();
        assertTrue(places.get(0) > 0, help);
        assertEquals(places.stream().sorted().toList(), places);
    }

    @Test
    void versionComesFromTheBuild() {
        assertTrue(wom("--version").succeedsQuietly().out().matches("wom \\d+\\.\\d+\\.\\d+\\S*\n"));
    }

    @Test
    void stackTracesAppearOnlyWhenAskedFor() {
        wom("plan", "--writes", 0).exits(2);
        wom("plan", "--writes", 0, "--verbose").complains("\tat wom.");
    }

    @Test
    void lostResultsAreAFailure() {
        OutputStream fullDisk = new OutputStream() {
            @Override
            public void write(int b) throws IOException {
                throw new IOException("No space left on device");
            }
        };
        Console console = new Console(fullDisk, OutputStream.nullOutputStream(), false);
        assertEquals(4, WomCommand.run(console, "", "plan", "--writes", "2", "--json"));
    }

    @Test
    void foreignFailuresGetOneLineAndTheirCode() {
        Throwable missing = new UncheckedIOException(new NoSuchFileException("a.bin"));
        assertEquals(2, ExitCode.of(missing));
        assertEquals("a.bin: no such file or directory", ExitCode.explain(missing));
        Throwable aborted = new IllegalStateException("Job aborted\n\tat Task.run");
        assertEquals(4, ExitCode.of(aborted));
        assertEquals("Job aborted (--verbose shows more)", ExitCode.explain(aborted));
        assertEquals(4, ExitCode.of(new OutOfMemoryError()));
    }
}
