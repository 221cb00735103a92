package wom.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static wom.cli.Outcome.wom;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import wom.core.Effort;
import wom.core.Planner;
import wom.core.Rates;
import wom.core.WomCode;
import wom.core.internal.Internals;
import wom.core.plan.Choices;
import wom.core.plan.CodeOptions;
import wom.core.plan.OptionValues;

class PlanCommandTest {
    @TempDir
    Path dir;

    @Test
    void jsonIsTheCodeFile() {
        assertEquals(
                Planner.forWrites(2).plan(16 << 20).toJson(),
                wom("plan", "--writes", 2, "--json").succeedsQuietly().out());
        assertEquals(
                Planner.forWrites(3)
                        .withRates(Rates.MAX)
                        .withEffort(Effort.FAST)
                        .plan(4096)
                        .toJson(),
                wom(
                                "plan",
                                "--writes=3",
                                "--rates",
                                "max",
                                "--effort",
                                "fast",
                                "--image-size",
                                "4KiB",
                                "--format",
                                "raw",
                                "--json")
                        .out());
    }

    @Test
    void textGivesCellsSizesSavingsAndGuarantee() {
        WomCode code = Planner.forWrites(2).plan(4096 + 12);
        long fresh = 65_536;
        wom("plan", "--writes", 2, "--image-size", 4096)
                .succeedsQuietly()
                .prints(Text.count(code.cells()) + " cells")
                .prints(Text.count(code.imageBytes(2)))
                .prints(Text.count(fresh - code.cells()) + " cells (")
                .prints("of erases")
                .prints("capacity of 1.585")
                .prints("MB/s")
                .prints("estimated for one core of an AMD EPYC")
                .prints("proved");
        wom("plan", "--writes", 1, "--image-size", 4096).prints("Saves      nothing");
    }

    @Test
    void savingsCountTheImageAndNotItsRoom() throws IOException {
        wom("plan", "--writes", 3, "--image-size", 64, "--effort", "fast")
                .prints("Saves      nothing: plain copies of the images take 1,536 cells");
        wom("plan", "--writes", 3, "--image-size", 64, "--levels", 16).prints("take 384 cells");
        wom("plan", "--writes", 2, "--image-size", 1000, "--rates", "0.3,0.6").prints("take 24,000 cells");
        wom("plan", "--writes", 2, "--image-size", 0).prints("Saves      nothing");
        JsonNode rows = wom("plan", "--writes", 3, "--image-size", 64, "--compare", "--json")
                .json();
        assertEquals(Set.of("1536"), Set.copyOf(rows.findValuesAsText("plain_cells")));
    }

    @Test
    void theTextOfAPlanIsNoCodeFile() throws IOException {
        Path text = Files.writeString(
                dir.resolve("code.json"), wom("plan", "--writes", 2).out());
        wom("decode", "--code-file", text, text, "--out", dir.resolve("out"))
                .exits(2)
                .complains("plan --json");
    }

    @Test
    void jsonHasNoCharacterThatSteersATerminal() throws IOException {
        String name = "a\u009b\u202e\u2028\u007f\u00e9\n";
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        Console console = new Console(out, out, false);
        console.result(JsonNodeFactory.instance.objectNode().put("name", name));
        console.out().flush();
        assertTrue(out.toString(UTF_8).contains("a\\u009b\\u202e\\u2028\\u007f\u00e9\\n"), out.toString(UTF_8));
        assertEquals(
                name, new ObjectMapper().readTree(out.toByteArray()).get("name").asText());
    }

    @Test
    void anImageIsSizedByItsDataNotItsAddresses() throws IOException {
        Path raw = Samples.random(dir.resolve("a.bin"), 5000, 1);
        assertEquals(
                Planner.forWrites(2).plan(5000).toJson(),
                wom("plan", "--writes", 2, "--image", raw, "--json").out());
        Path hex = Files.writeString(dir.resolve("a.HEX"), Samples.HEX);
        JsonNode plan = wom("plan", "--writes", 2, "--image", hex, "--json").json();
        assertTrue(plan.get("image_bytes").get(0).asLong() < 1000, plan::toString);
        wom("plan", "--writes", 2, "--image", raw, "--format", "ihex").exits(2).complains("a.bin");
    }

    @Test
    void epsilonReachesThePlanner() {
        assertEquals(
                Planner.forWrites(2).withEpsilon(0.2).plan(1 << 20).toJson(),
                wom("plan", "--writes", 2, "--epsilon", 0.2, "--image-size", "1MiB", "--json")
                        .out());
    }

    @Test
    void transitionsGiveTheWritesAndLevels() throws IOException {
        String matrices = "[[[0.5,0,0],[0.25,1,0],[0.25,0,1]], [[0.4,0,0],[0.3,0.5,0],[0.3,0.5,1]]]";
        Path file = Files.writeString(dir.resolve("s.json"), matrices);
        JsonNode plan = wom("plan", "--transitions", file, "--image-size", 4096, "--json")
                .exits(0)
                .json();
        assertEquals(2, plan.get("writes").asInt());
        assertEquals(3, plan.get("levels").asInt());
        wom("plan", "--transitions", file, "--rates", "max").exits(2).complains("--rates");
    }

    @Test
    void aStatisticalGuaranteeIsCalledThat() {
        wom("plan", "--writes", 2, "--family", "polar", "--image-size", "64KiB")
                .exits(0)
                .prints("statistical");
    }

    @Test
    void thePapersOwnParametersArePrinted() throws IOException {
        wom("plan", "--writes", 3, "--paper", "--epsilon", 0.1)
                .succeedsQuietly()
                .prints("3,975")
                .prints("2^15,898");
        assertEquals(
                3975,
                wom("plan", "--writes", 3, "--paper", "--epsilon", 0.1, "--json")
                        .json()
                        .get("n")
                        .asInt());
    }

    @Test
    void compareListsEachEffortOfEachFamilyThatApplies() throws IOException {
        JsonNode rows = wom("plan", "--writes", 3, "--image-size", "64KiB", "--compare", "--json")
                .json();
        assertEquals(
                List.of("fast", "balanced", "dense"),
                rows.findValuesAsText("effort").subList(0, 3));
        assertEquals(-1, rows.findValuesAsText("family").indexOf("spread"));
        long cells = Planner.forWrites(3).plan(1 << 16).cells();
        assertEquals(cells, rows.get(1).get("cells").asLong());
        wom("plan", "--writes", 3, "--image-size", "64KiB", "--compare")
                .prints(Text.count(cells))
                .prints("proved");
    }

    @Test
    void levelsThatAreNoPrimePowerGetThePolarFamily() throws IOException {
        JsonNode rows = wom("plan", "--writes", 2, "--levels", 6, "--image-size", 200, "--compare", "--json")
                .json();
        assertEquals(List.of("polar", "polar", "polar"), rows.findValuesAsText("family"));
        wom("plan", "--writes", 2, "--levels", 6, "--image-size", 200, "--family", "auto")
                .prints("with the polar code");
    }

    @Test
    void givenOptionsAreLaidOverRememberedOnes() throws IOException {
        Optional<Planner> remembered =
                Optional.of(Planner.forWrites(3).withRates(Rates.MAX).withEpsilon(0.3));
        Function<OptionValues, Planner> over =
                given -> Internals.planner(Choices.given(given, remembered.map(Internals::choices)));
        OptionValues given = OptionValues.NONE.with(CodeOptions.WRITES, 3);
        assertEquals(remembered.get(), over.apply(given));
        given = given.with(CodeOptions.EFFORT, Effort.FAST);
        assertEquals(Planner.forWrites(3).withRates(Rates.MAX).withEffort(Effort.FAST), over.apply(given));
        assertEquals(Planner.forWrites(2).withEffort(Effort.FAST), over.apply(given.with(CodeOptions.WRITES, 2)));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "--json | --writes",
                "--writes 17 | 16",
                "--writes 2 --rates 0.99,0.99 | region",
                "--writes 2 --levels 6 | 5 or 7",
                "--writes 3 --family spread | spread",
                "--writes 2 --epsilon 0.00001 | closest",
                "--writes 2 --paper | --epsilon",
                "--writes 2 --effort fast --epsilon 0.1 | --effort",
                "--writes 2 --image nowhere.bin | nowhere.bin: no such file",
                "--writes 2 --image . | directory",
                "--writes 2 --image a --image-size 1 | --image-size",
                "--writes 2 --transitions nowhere.txt | nowhere.txt",
                "--writes 2 --image-size 2TiB | 1 TiB"
            })
    void refusalsGiveTheReason(String options, String reason) {
        assertEquals(
                "",
                wom((Object[]) ("plan " + options).split(" "))
                        .exits(2)
                        .complains(reason)
                        .out());
    }

    @Test
    void jsonLeavesTheVerdictToStandardError() throws IOException {
        Outcome plan =
                wom("plan", "--writes", 1, "--image-size", "1KiB", "--json").exits(0);
        assertEquals(
                1,
                plan.complains("this plan saves nothing").json().get("writes").asInt());
    }
}
