package wom.options;

import static wom.core.plan.Option.Group.IMAGE_FILES;
import static wom.core.plan.Option.Group.MAIN;
import static wom.core.plan.Option.Group.RUNNING;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import wom.core.Planner;
import wom.core.RefusedInputException;
import wom.core.image.ImageFormat;
import wom.core.image.Leniency;
import wom.core.internal.Internals;
import wom.core.plan.Choices;
import wom.core.plan.CodeOptions;
import wom.core.plan.Option;
import wom.core.plan.OptionValues;
import wom.core.plan.Syntax;
import wom.job.WriteOptions;

/** The table of the options of a write, beyond those that choose a code. Loading it loads nothing of Spark. */
public final class WriteOption {
    private static final List<Option<?>> TABLE = new ArrayList<>(CodeOptions.all());

    private static final Option<Long> CAPACITY = add(
            "capacity",
            Syntax.of("SIZE", Syntax::size),
            MAIN,
            "What the first write of a new or erased memory must hold (default: its first image).");

    private static final Option<Integer> PARTITIONS = add(
            "partitions",
            Syntax.of("N", WriteOption::partitions),
            RUNNING,
            "How many tasks to aim at (default: by work).");

    private static final Option<Boolean> ERASE_WHEN_FULL =
            add("erase-when-full", Syntax.FLAG, MAIN, "Erase a memory first if it cannot take its image.");

    private static final Option<Boolean> SKIP_REFUSED = add(
            "skip-refused",
            Syntax.FLAG,
            MAIN,
            "Write the other images if some are malformed or do not fit, and list those.");

    public static final Option<ImageFormat> FORMAT = add(
            "format",
            new Syntax<>(
                    "FORMAT",
                    ImageFormat::named,
                    Arrays.stream(ImageFormat.values()).map(ImageFormat::label).toList()),
            IMAGE_FILES,
            "raw, ihex, srec, elf, uf2 or ti-txt; for word addresses ihex-word16, ihex-word32, srec-word16,"
                    + " srec-word32 or ihex-quartus; or auto, which goes by the contents of the file or the"
                    + " cells (default: by the image file's extension; a new version of the kind that the"
                    + " memory holds needs none).");

    /** One flag for each fault that real toolchains leave in image files. */
    static final Map<Leniency, Option<Boolean>> ALLOW = allow();

    private WriteOption() {}

    private static <T> Option<T> add(String name, Syntax<T> syntax, Option.Group group, String help) {
        Option<T> option = new Option<>(name, syntax, group, help);
        TABLE.add(option);
        return option;
    }

    private static Map<Leniency, Option<Boolean>> allow() {
        Map<Leniency, Option<Boolean>> flags = new EnumMap<>(Leniency.class);
        for (Leniency fault : Leniency.values()) {
            String help = switch (fault) {
                case OVERLAP -> "Accept two values for one address; the later wins.";
                case MISSING_END -> "Accept a file with no end record.";
                case CONCATENATED -> "Accept records after the end record.";
                case WRONG_COUNT -> "Accept a wrong S5 or S6 record count.";
            };
            flags.put(fault, add(fault.flag().substring("--".length()), Syntax.FLAG, IMAGE_FILES, help));
        }
        return flags;
    }

    private static int partitions(String text) {
        int tasks = Syntax.whole(text);
        if (tasks < 1) {
            throw new RefusedInputException(PARTITIONS + " must be at least 1, not " + tasks);
        }
        return tasks;
    }

    /** All that a write takes, with the code options first. */
    public static List<Option<?>> all() {
        return List.copyOf(TABLE);
    }

    /** The flags that accept faults in image files. */
    public static List<Option<?>> leniencies() {
        return List.copyOf(ALLOW.values());
    }

    /** The faults whose flags are given. */
    public static Set<Leniency> accepted(OptionValues given) {
        return ALLOW.entrySet().stream()
                .filter(flag -> given.has(flag.getValue()))
                .map(Map.Entry::getKey)
                .collect(Collectors.toSet());
    }

    /** The options for the job. A store's remembered choices are asked for only if code options are given. */
    public static WriteOptions resolve(OptionValues given, Supplier<Optional<Planner>> remembered) {
        WriteOptions options = WriteOptions.defaults()
                .withLeniency(accepted(given))
                .withEraseWhenFull(given.has(ERASE_WHEN_FULL))
                .withSkipRefused(given.has(SKIP_REFUSED));
        if (CodeOptions.all().stream().anyMatch(given::has)) {
            options = options.withPlanner(
                    Internals.planner(Choices.given(given, remembered.get().map(Internals::choices))));
        }
        options = given.get(CAPACITY).map(options::withCapacity).orElse(options);
        options = given.get(PARTITIONS).map(options::withPartitions).orElse(options);
        return given.get(FORMAT).map(options::withFormat).orElse(options);
    }
}
