package wom.bench;

import java.io.PrintStream;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import wom.core.Family;
import wom.core.Planner;

/**
 * The measurements as Markdown. Speeds are in MB/s unless the heading says Y, and all figures are rounded down.
 *
 * @param measurements in the order of the rows
 * @param y the yardstick in MB/s
 */
record Tables(List<Measurement> measurements, double y) {
    void print(PrintStream out) {
        table(out, "Hash family, two levels", of -> of.levels() == 2 && of.family() == Family.HASH);
        table(out, "Spread and polar families", of -> of.levels() == 2 && of.family() != Family.HASH);
        table(out, "Hash family, more levels", of -> of.levels() > 2 && of.family() == Family.HASH);
        table(out, "Polar family, more levels", of -> of.levels() > 2 && of.family() == Family.POLAR);
        polarInY(out);
        long cells = Planner.forWrites(2).plan(4096).cells();
        out.printf("%nTwo writes of 4 KiB take %d cells: a sum-rate of %s.%n", cells, rate(2 * 8 * 4096.0 / cells));
    }

    private void table(PrintStream out, String title, Predicate<Case> filter) {
        List<Measurement> rows =
                measurements.stream().filter(row -> filter.test(row.of())).toList();
        if (rows.isEmpty()) {
            return;
        }
        boolean levels = rows.get(0).of().levels() > 2;
        out.printf("%n### %s%n%n", title);
        out.println("| " + (levels ? "Q" : "Family") + " | t | Rates | Effort | Sum-rate | Of capacity | Slowest write"
                + " | In Y | Estimated | All writes | First write | Slowest read |");
        out.println("|---|--:|---|---|--:|--:|--:|--:|--:|--:|--:|--:|");
        for (Measurement row : rows) {
            Case of = row.of();
            out.println("| "
                    + String.join(
                            " | ",
                            levels ? String.valueOf(of.levels()) : of.family().toString(),
                            String.valueOf(of.writes()),
                            of.rates().toString(),
                            of.effort().toString(),
                            rate(row.code().sumRate()),
                            String.format(
                                    Locale.ROOT,
                                    "%.1f%%",
                                    Math.floor(1000
                                                    * row.code().sumRate()
                                                    / row.code().capacity())
                                            / 10),
                            speed(row.slowest("write")),
                            speed(row.slowest("write") / y),
                            speed(row.estimatedSlowest()),
                            speed(row.overall()),
                            speed(row.speed("write", 1)),
                            speed(row.slowest("read")))
                    + " |");
        }
    }

    private void polarInY(PrintStream out) {
        List<Measurement> rows = measurements.stream()
                .filter(row -> row.of().family() == Family.POLAR)
                .toList();
        if (!rows.isEmpty()) {
            out.printf("%n### The polar family in Y%n%n| Q | t | Rates | Effort | All writes | Slowest read |%n");
            out.println("|--:|--:|---|---|--:|--:|");
        }
        for (Measurement row : rows) {
            out.printf(
                    "| %d | %d | %s | %s | %s | %s |%n",
                    row.of().levels(),
                    row.of().writes(),
                    row.of().rates(),
                    row.of().effort(),
                    speed(row.overall() / y),
                    speed(row.slowest("read") / y));
        }
    }

    private static String rate(double rate) {
        return BigDecimal.valueOf(rate).setScale(3, RoundingMode.DOWN).toPlainString();
    }

    private static String speed(double speed) {
        MathContext digits = new MathContext(speed < 100 ? 2 : 3, RoundingMode.DOWN);
        return BigDecimal.valueOf(speed).round(digits).toPlainString();
    }
}
