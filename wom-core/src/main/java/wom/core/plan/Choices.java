package wom.core.plan;

import static wom.core.plan.CodeOptions.CORRECT;
import static wom.core.plan.CodeOptions.EFFORT;
import static wom.core.plan.CodeOptions.EPSILON;
import static wom.core.plan.CodeOptions.ERROR_RATE;
import static wom.core.plan.CodeOptions.FAMILY;
import static wom.core.plan.CodeOptions.HEADROOM;
import static wom.core.plan.CodeOptions.JOURNAL;
import static wom.core.plan.CodeOptions.LEVELS;
import static wom.core.plan.CodeOptions.MEMORY_SIZE;
import static wom.core.plan.CodeOptions.PROGRAM_LIMIT;
import static wom.core.plan.CodeOptions.RATES;
import static wom.core.plan.CodeOptions.TRANSITIONS;
import static wom.core.plan.CodeOptions.WRITES;
import static wom.core.plan.CodeOptions.require;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import wom.core.Effort;
import wom.core.Family;
import wom.core.ProgramLimit;
import wom.core.Rates;
import wom.core.RefusedInputException;
import wom.core.Transitions;
import wom.core.catalog.Families;
import wom.core.correction.CorrectedPlanner;
import wom.core.family.CodePlanner;
import wom.core.family.Request;
import wom.core.io.JsonFields;
import wom.core.util.Limits;
import wom.core.util.Untrusted;

/** All that a planner is told: a value for some of the {@link CodeOptions}. Immutable, and always within range. */
public final class Choices {
    /** Nothing is chosen yet. */
    public static final Choices NONE = new Choices(OptionValues.NONE);

    private static final String FORMAT = "format";

    /** The first format in which the planner may choose the family. */
    private static final int BEST_FAMILY_FORMAT = 2;

    private final OptionValues values;

    private Choices(OptionValues values) {
        this.values = values;
        CodeOptions.all().forEach(option -> option.verify(values));
        int writes = writes();
        int listed = rates().list().size();
        require(
                listed == 0 || listed == writes,
                writes + " writes need " + writes + " rates, not " + Untrusted.quote(rates().toString()));
        int matrices = get(TRANSITIONS).map(Transitions::writes).orElse(writes);
        require(matrices == writes, writes + " writes need " + writes + " transition matrices, not " + matrices);
        get(PROGRAM_LIMIT)
                .ifPresent(limit -> require(
                        writes <= limit.programs(),
                        writes + " writes program the same cells " + writes + " times, over the program limit of "
                                + limit + ": ask for at most " + limit.programs()));
    }

    /** A list of rates or of matrices sets the number of writes, if that is open. */
    private static Choices completed(OptionValues values) {
        int listed = values.get(TRANSITIONS)
                .map(Transitions::writes)
                .orElse(values.get(RATES).orElse(Rates.EQUAL).list().size());
        return new Choices(values.has(WRITES) || listed == 0 ? values : values.with(WRITES, listed));
    }

    /**
     * The code options that a user gave, laid over what a store remembers. Another number of writes starts from the
     * defaults.
     */
    public static Choices given(OptionValues given, Optional<Choices> remembered) {
        Optional<Integer> count =
                given.get(WRITES).or(() -> given.get(TRANSITIONS).map(Transitions::writes));
        Optional<Choices> kept = remembered.filter(old -> count.orElse(old.writes()) == old.writes());
        OptionValues values = kept.orElse(NONE).values;
        for (CodeOption<?> option : CodeOptions.all()) {
            if (option.rival != null && given.has(option) && given.has(option.rival)) {
                throw new RefusedInputException(option + " takes the place of " + option.rival + ": give one of them");
            }
            values = option.addImplied(given, values);
        }
        for (CodeOption<?> option : CodeOptions.all()) {
            values = option.copy(given, values);
        }
        String needs = "a new memory needs " + WRITES + " T, the number of images that it will take, or ";
        require(
                kept.isPresent() || count.isPresent() || given.has(MEMORY_SIZE),
                (values.has(JOURNAL) ? "a journal needs " : needs) + MEMORY_SIZE + " SIZE");
        return completed(values);
    }

    /** Reads what {@link #toJson} gave. */
    public static Choices of(String json) {
        JsonFields fields = JsonFields.parse(json);
        int format = fields.has(FORMAT) ? fields.integer(FORMAT, 1, Integer.MAX_VALUE) : 1;
        require(
                CodeOptions.all().stream().anyMatch(option -> option.format >= format),
                "these choices of a planner are newer than this release");
        OptionValues values = OptionValues.NONE;
        for (CodeOption<?> option : CodeOptions.all()) {
            values = option.load(fields, values);
        }
        return new Choices(values);
    }

    /** The option's value, if it was chosen. */
    public <T> Optional<T> get(CodeOption<T> option) {
        return values.get(option);
    }

    /** Whether the option was chosen. */
    public boolean has(CodeOption<?> option) {
        return values.has(option);
    }

    /** These choices with one more, unless it is out of its range. */
    public <T> Choices with(CodeOption<T> option, T value) {
        return completed(values.with(option, value));
    }

    /** These choices with one left open. */
    public Choices without(CodeOption<?> option) {
        return new Choices(values.without(option));
    }

    /** From 1 to 16, or 0 for as many as the memory allows. */
    public int writes() {
        return get(WRITES).orElse(0);
    }

    /** The most writes that a block can take, since each may program all of it. */
    int mostWrites() {
        return Math.min(
                Limits.MAX_WRITES,
                get(PROGRAM_LIMIT).map(ProgramLimit::programs).orElse(Limits.MAX_WRITES));
    }

    /** The levels that were given, or the default. */
    public int levels() {
        return get(LEVELS).orElse(2);
    }

    /** The rates that were given, or the default. */
    public Rates rates() {
        return get(RATES).orElse(Rates.EQUAL);
    }

    /** The effort that was given, or the default. */
    public Effort effort() {
        return get(EFFORT).orElse(Effort.BALANCED);
    }

    /** The share by which images may grow. */
    public double headroom() {
        return get(HEADROOM).orElse(0.0);
    }

    /** The families to choose from, those with a proof first. */
    public List<Family> families() {
        if (has(CodeOptions.BANKS)) {
            return get(FAMILY).orElse(List.of(Family.POLAR));
        }
        return get(FAMILY).orElse(has(JOURNAL) ? List.of(Family.values()) : List.of(Family.HASH));
    }

    /** What a family is asked for, with so many writes. */
    public Request request(int count) {
        return new Request(count, levels(), rates(), effort(), get(TRANSITIONS));
    }

    /** The planner of one family's blocks, without correction. Refuses choices that do not go together. */
    public CodePlanner familyPlanner(Family chosen) {
        get(TRANSITIONS).ifPresent(matrices -> {
            if (chosen != Family.HASH && matrices.levels() == 2) {
                throw new RefusedInputException(
                        "at two levels only the hash family follows transition matrices, not " + chosen);
            }
            if (matrices.levels() != levels()) {
                throw new RefusedInputException("the transition matrices are for cells of " + matrices.levels()
                        + " levels, but the code is for " + levels());
            }
            if (!rates().list().isEmpty()) {
                throw new RefusedInputException("transition matrices set the rates: give them or a list of rates");
            }
        });
        return device().map(fit -> fit.planner(chosen)).orElseGet(() -> Families.planner(chosen, levels()));
    }

    /** What keeps a plan to the device, if it is for one. */
    Optional<DeviceFit> device() {
        return has(CodeOptions.DEVICE) ? Optional.of(new DeviceFit(this)) : Optional.empty();
    }

    /** Whether a journal's records may be compressed. */
    public boolean compresses() {
        return device().map(DeviceFit::compresses).orElse(true);
    }

    /**
     * The planner for all these choices in one family.
     *
     * @param repeated whether the caller takes the planned block and repeats it
     */
    CodePlanner planner(Family chosen, boolean repeated) {
        CodePlanner plain = familyPlanner(chosen);
        CodePlanner data =
                has(EPSILON) ? new EpsilonPlanner(plain, chosen, get(EPSILON).orElseThrow()) : plain;
        return !has(CORRECT) && !has(ERROR_RATE)
                ? data
                : new CorrectedPlanner(
                        data, plain, get(CORRECT).orElse(null), get(ERROR_RATE).orElse(0.0), repeated);
    }

    /** What these choices have where the others differ, by JSON key: "writes 3", "no journal", "other transitions". */
    public List<String> differencesFrom(Choices asked) {
        ObjectNode own = keys();
        ObjectNode other = asked.keys();
        Set<String> keys = new TreeSet<>();
        own.fieldNames().forEachRemaining(keys::add);
        other.fieldNames().forEachRemaining(keys::add);
        return keys.stream()
                .filter(key -> !own.path(key).equals(other.path(key)))
                .map(key -> own.path(key).isValueNode() && !own.path(key).isPojo()
                        ? key + " " + own.path(key).asText()
                        : (own.has(key) ? "other " : "no ") + key)
                .toList();
    }

    private ObjectNode keys() {
        ObjectNode json = JsonNodeFactory.instance.objectNode();
        CodeOptions.all().forEach(option -> option.store(this, json));
        return json;
    }

    /** The choices as JSON, in the oldest format that has them all: a release ignores keys that it does not know. */
    public String toJson() {
        ObjectNode json = keys();
        int format = families().size() > 1 ? BEST_FAMILY_FORMAT : 1;
        for (CodeOption<?> option : CodeOptions.all()) {
            format = json.has(option.key) ? Math.max(format, option.format) : format;
        }
        return (format > 1 ? json.put(FORMAT, format) : json).toString();
    }
}
