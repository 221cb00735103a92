package wom.core;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TransitionsTest {
    private static final Transitions SAMPLE =
            Transitions.of(new double[][] {{0.75, 0}, {0.25, 1}}, new double[][] {{0.5, 0}, {0.5, 1}});

    @TempDir
    Path dir;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "0.75 0\n0.25 1\n\n0.5 0\n0.5 1",
                "# two writes\r\nS1:\r\n3/4, 0\r\n1 / 4, 1 # up\r\nS2:\r\n50%,0\r\n.5,1\r\n",
                "sep=;\n0,75;0;\n0,25;1;\n;;\n0,5;0;\n0,5;1;\n",
                "\"0.75\"\t\"0\"\r2.5e-1\t1\r0.5\u00A00\r0.5\t1",
                "Write 1\n¾ 0\n¼ 1\nWrite 2\n½ 0\n½ 1",
                "[[[0.75,0],[0.25,1]],[[0.5,0],[0.5,1]]]",
                "// two writes\n{\"transitions\": [[[\"3/4\", 0], [0.25, 1]], [[.5, 0], [0.5, 1],],]}"
            })
    void readsWhatPeopleType(String text) {
        assertEquals(SAMPLE, Transitions.parse(text));
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void readsByteOrderMarks(String charset) throws IOException {
        Path file = Files.writeString(dir.resolve("s"), "\uFEFF" + SAMPLE, Charset.forName(charset));
        assertEquals(SAMPLE, Transitions.read(file));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '>',
            value = {
                "1 0~0 1~0.5 0.5~0.5 0.5 > S2, row 0, column 1 (from level 1 to level 0) is 0.5",
                "0.5 0~0.4 1 > S1, column 0 (from level 0) sums to 0.9,",
                "1.5 0~-0.5 1 > S1, row 0, column 0 (from level 0 to level 0) is 1.5",
                "0/0 0~1 1 > is NaN",
                "1 0~x 1 > line 2: 'x' is not a number",
                "NaN 0 0~0 1 0~0 0 1 > line 1: 'NaN' is not a number",
                "1 0~#DIV/0! 1 > line 2: '#DIV/0!' is not a number",
                "1 0~1 > line 2 has 1 entries",
                "1 0~0 1~1 0 > 3 rows in all",
                "title > no row of numbers",
                "1 > 2 to 16 levels",
                "[[[1,0],[0,1]],[[1]]] > S2 has 1 rows",
                "[[[1,0],[0,null]]] > S1, row 1, column 1: 'null'",
                "[[1,0],[0,1]] > a list of matrices",
                "[[[1,0] > not valid JSON at line 1"
            })
    void refusalsNameTheFileAndTheEntry(String text, String cause) throws IOException {
        Path file = Files.writeString(dir.resolve("s.txt"), text.replace('~', '\n'));
        String message = assertThrows(RefusedInputException.class, () -> Transitions.read(file))
                .getMessage();
        assertTrue(message.startsWith(file + ": ") && message.contains(cause), message);
    }

    @Test
    void ratesAreConditionalEntropies() {
        assertEquals(0.811278, SAMPLE.rates().get(0), 1e-6);
        assertEquals(0.75, SAMPLE.rates().get(1), 1e-12);
        assertArrayEquals(new double[] {0.375, 0.625}, SAMPLE.distribution(2), 1e-12);
    }

    @Test
    void roundedColumnsAreScaled() {
        assertEquals(1.0 / 3, Transitions.parse(".33 0 0\n.33 1 0\n.33 0 1").share(1, 0, 2), 1e-12);
    }

    @Test
    void plannerKeepsThemThroughJsonAndLaterChoices() {
        Planner planner = Planner.forWrites(2).withTransitions(SAMPLE).withLevels(2);
        Planner restored = Planner.fromJson(
                planner.withRates(Rates.MAX).withEffort(Effort.FAST).toJson());
        assertEquals(SAMPLE, restored.transitions().orElseThrow());
    }

    @Test
    void plannerRefusesChoicesThatDoNotMatch() {
        Planner planner = Planner.forWrites(2).withTransitions(SAMPLE);
        assertRefused("3 transition matrices", () -> Planner.forWrites(3).withTransitions(SAMPLE));
        assertRefused("cells of 2 levels", () -> planner.withLevels(4).plan(100));
        assertRefused(
                "only the hash family", () -> planner.withFamily(Family.POLAR).plan(100));
        assertRefused(
                "list of rates", () -> planner.withRates(Rates.of(0.5, 0.5)).plan(100));
    }

    private static void assertRefused(String cause, Runnable action) {
        String message = assertThrows(RefusedInputException.class, action::run).getMessage();
        assertTrue(message.contains(cause), message);
    }
}
