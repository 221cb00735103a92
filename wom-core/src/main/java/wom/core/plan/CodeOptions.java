package wom.core.plan;

import static wom.core.plan.Option.Group.CHIP;
import static wom.core.plan.Option.Group.MAIN;
import static wom.core.plan.Option.Group.TUNING;
import static wom.core.plan.Option.Group.WRONG_CELLS;

import com.fasterxml.jackson.databind.util.RawValue;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import wom.core.Correction;
import wom.core.Effort;
import wom.core.Erased;
import wom.core.Family;
import wom.core.ProgramLimit;
import wom.core.Rates;
import wom.core.RefusedInputException;
import wom.core.Transitions;
import wom.core.catalog.Families;
import wom.core.catalog.Placement;
import wom.core.correction.CorrectedCodes;
import wom.core.journal.DeviceRules;
import wom.core.util.Limits;

/**
 * The table of the options that choose a code. The command line, the data source and a planner's JSON all come from it.
 *
 * <p>The entries stand in the order of their keys in the JSON, which stores keep and compare. So a new entry goes last,
 * with a format that no release has written yet. {@link CodeOption} says what an entry can declare.
 */
public final class CodeOptions {
    private static final String AUTO = "auto";
    private static final double MAX_HEADROOM = 1000;
    private static final double MAX_ERROR_RATE = 0.05;
    private static final List<Family> ANY_FAMILY = List.of(Family.values());
    private static final List<CodeOption<?>> TABLE = new ArrayList<>();

    /** Left out, it is as many as the memory allows. */
    public static final CodeOption<Integer> WRITES = add(
                    1,
                    "writes",
                    Syntax.of("T", Syntax::whole),
                    MAIN,
                    "How many images the memory takes in turn, 1 to 16.")
            .check(writes -> require(
                    writes >= 1 && writes <= Limits.MAX_WRITES,
                    "a code has from 1 to " + Limits.MAX_WRITES + " writes, not " + writes))
            .always(choices -> 0)
            .read(json -> {
                int writes = json.integer("writes", json.has("memory_bytes") ? 0 : 1, Limits.MAX_WRITES);
                return writes == 0 ? null : writes;
            });

    public static final CodeOption<Integer> LEVELS = add(
                    1,
                    "levels",
                    Syntax.of("Q", Syntax::whole),
                    TUNING,
                    "The levels of a cell: 2 to 16, and a prime power for hash (default: 2).")
            .check(Limits::checkLevels)
            .always(Choices::levels)
            .read(json -> json.integer("levels", 2, 16));

    /** The families to choose from: one, or all. */
    public static final CodeOption<List<Family>> FAMILY = add(
                    1,
                    "family",
                    Syntax.oneOf("FAMILY", names(ANY_FAMILY, AUTO), CodeOptions::families),
                    TUNING,
                    String.join(", ", names(ANY_FAMILY))
                            + ", or auto: the one with the fewest cells or the most room (default: hash, or auto for a"
                            + " journal).")
            .always(choices -> nameOf(choices.families()))
            .write((json, families) -> json.put("family", nameOf(families)))
            .read(json -> json.text("family").equals(AUTO) ? ANY_FAMILY : List.of(Families.named(json.text("family"))));

    /** Left out, they are equal, or in a journal the best. */
    public static final CodeOption<Rates> RATES = add(
                    1,
                    "rates",
                    new Syntax<>("RATES", Rates::parse, List.of("equal", "max")),
                    TUNING,
                    "equal (default): every write holds the same size. max: the highest total. Or bits per cell for"
                            + " each write, as in 0.8,0.6.")
            .always(choices -> choices.has(CodeOptions.JOURNAL) ? AUTO : choices.rates())
            .read(json -> json.text("rates").equals(AUTO) ? null : Rates.parse(json.text("rates")));

    public static final CodeOption<Effort> EFFORT = add(
                    1,
                    "effort",
                    Syntax.oneOf("EFFORT", names(List.of(Effort.values())), i -> Effort.values()[i]),
                    TUNING,
                    "fast, balanced (default) or dense: slower writes, fewer cells.")
            .always(Choices::effort);

    public static final CodeOption<Double> EPSILON = add(
                    1,
                    "epsilon",
                    Syntax.of("E", Syntax::decimal),
                    TUNING,
                    "In place of `effort`: the quickest code within E bits per cell of the chosen rates.")
            .check(gap -> require(gap > 0 && Double.isFinite(gap), "epsilon must be above 0, not " + gap))
            .insteadOf(EFFORT);

    public static final CodeOption<Transitions> TRANSITIONS = add(
                    1,
                    "transitions",
                    Syntax.of("FILE", file -> Transitions.read(Path.of(file))),
                    TUNING,
                    "In place of `rates`: the paper's matrices S_1 ... S_t for multi-level cells.")
            .insteadOf(RATES)
            .implies((values, matrices) -> values.with(RATES, Rates.EQUAL).with(LEVELS, matrices.levels()))
            .write((json, matrices) -> json.putRawValue("transitions", new RawValue(matrices.toString())))
            .read(json -> Transitions.parse(json.node("transitions").toString()));

    public static final CodeOption<Long> MEMORY_SIZE = add(
                    2,
                    "memory-size",
                    Syntax.of("SIZE", Syntax::size),
                    MAIN,
                    "The exact size of the cell file. With `writes` it holds the largest image, and without it the"
                            + " most writes.")
            .check(bytes -> require(
                    bytes >= 1 && bytes <= Limits.MAX_IMAGE_BYTES,
                    "a memory has from 1 byte to 1 TiB, not " + bytes + " bytes"))
            .key("memory_bytes");

    /** The share by which images may grow. */
    public static final CodeOption<Double> HEADROOM = add(
                    2,
                    "headroom",
                    Syntax.of("PERCENT", Syntax::percentage),
                    MAIN,
                    "Room for the image to grow, as in 25%.")
            .check(share -> require(
                    share >= 0 && share <= MAX_HEADROOM, "headroom goes from 0% to 100,000%, not " + 100 * share + "%"))
            .write((json, share) -> {
                if (share > 0) {
                    json.put("headroom", share);
                }
            })
            .read(json -> json.node("headroom").asDouble());

    public static final CodeOption<Correction> CORRECT = add(
                    2,
                    "correct",
                    Syntax.of(
                            "E/SIZE",
                            text -> Syntax.perSize(
                                    text, "wrong cells per sector size, such as 8/512", Correction::new)),
                    WRONG_CELLS,
                    "Correct any E wrong cells in each aligned SIZE bytes, as in 8/512.")
            .key("errors")
            .write((json, promise) -> json.put("errors", promise.errors()).put("sector_bytes", promise.sectorBytes()))
            .read(CorrectedCodes::promise);

    public static final CodeOption<Double> ERROR_RATE = add(
                    2,
                    "error-rate",
                    Syntax.of("P", Syntax::decimal),
                    WRONG_CELLS,
                    "In place of `correct`: the cheapest correction for cells that are wrong with probability P.")
            .check(rate -> require(
                    rate > 0 && rate <= MAX_ERROR_RATE,
                    "an error rate must be above 0 and at most " + MAX_ERROR_RATE + ", not " + rate))
            .insteadOf(CORRECT)
            .implies((values, rate) -> values.without(CORRECT));

    public static final CodeOption<Erased> ERASED = add(
                    2,
                    "erased",
                    new Syntax<>("00|ff", Erased::named, names(List.of(Erased.values()))),
                    CHIP,
                    "An erased byte of a cell file: 00, or ff as in flash (default: 00, unless a code file says ff).")
            .write((json, erased) -> {
                if (erased != Erased.ZEROS) {
                    json.put("erased", erased.toString());
                }
            });

    public static final CodeOption<Long> OFFSET = add(
                    2,
                    "offset",
                    Syntax.of("N", Syntax::size),
                    CHIP,
                    "Where the memory starts in a dump of the whole chip; in HEX and S-records, its address."
                            + " A code file remembers it.")
            .check(Placement::checkOffset);

    public static final CodeOption<Boolean> JOURNAL = add(
                    2,
                    "journal",
                    Syntax.FLAG,
                    MAIN,
                    "Append only what changed, until the memory is full. It needs `memory-size`.")
            .implies((values, on) -> values.without(CodeOptions.ATOMIC).without(CodeOptions.BANKS))
            .write((json, on) -> json.put("journal", "plain"))
            .read(json -> true);

    public static final CodeOption<Boolean> ATOMIC = add(
                    2, "atomic", Syntax.FLAG, MAIN, "A journal in which every write survives a power cut.")
            .implies((values, on) -> values.with(JOURNAL, true))
            .key("journal")
            .write((json, on) -> json.put("journal", "atomic"))
            .read(json -> json.text("journal").equals("atomic"));

    public static final CodeOption<ProgramLimit> PROGRAM_LIMIT = add(
            3,
            "program-limit",
            Syntax.of("N/SIZE", text -> Syntax.perSize(text, "programs per unit size, such as 2/4", ProgramLimit::new)),
            CHIP,
            "Program no aligned SIZE bytes more than N times between two erases, as in 2/4 or 4/2KiB.");

    public static final CodeOption<Boolean> DEVICE = add(
            4,
            "device",
            Syntax.FLAG,
            CHIP,
            "A code that the C library takes, so that the device can read its own memory.");

    public static final CodeOption<Long> RAM = add(
                    4,
                    "ram",
                    Syntax.of("SIZE", Syntax::size),
                    CHIP,
                    "With `device`: the most RAM that the library may take, with its stack (default: 16KiB).")
            .check(bytes -> require(
                    bytes >= 1 && bytes <= DeviceRules.MAX_BYTES,
                    "a device has from 1 byte to 512 MiB of RAM, not " + bytes + " bytes"))
            .implies((values, bytes) -> values.with(DEVICE, true));

    public static final CodeOption<Integer> BANKS = add(
                    4,
                    "banks",
                    new Syntax<>("2", Syntax::whole, List.of("2")),
                    CHIP,
                    "An atomic journal that the device writes, in two halves of `memory-size` that it erases in turn.")
            .check(banks -> require(banks == 2, "a device writes 2 banks, not " + banks))
            .implies((values, banks) ->
                    values.with(DEVICE, true).with(JOURNAL, true).with(ATOMIC, true));

    private CodeOptions() {}

    /** Every entry, as {@code plan} and {@code write} take them. */
    public static List<CodeOption<?>> all() {
        return Collections.unmodifiableList(TABLE);
    }

    private static <T> CodeOption<T> add(int format, String name, Syntax<T> syntax, Option.Group group, String help) {
        CodeOption<T> option = new CodeOption<>(format, name, syntax, group, help);
        TABLE.add(option);
        return option;
    }

    static void require(boolean holds, String rule) {
        if (!holds) {
            throw new RefusedInputException(rule);
        }
    }

    private static List<String> names(List<?> values, String... more) {
        List<String> names = new ArrayList<>();
        for (Object value : values) {
            names.add(value.toString());
        }
        Collections.addAll(names, more);
        return names;
    }

    private static List<Family> families(int index) {
        return index < ANY_FAMILY.size() ? List.of(ANY_FAMILY.get(index)) : ANY_FAMILY;
    }

    private static String nameOf(List<Family> families) {
        return families.size() == 1 ? families.get(0).toString() : AUTO;
    }
}
