package wom.cli;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import wom.core.PaperParameters;
import wom.core.Planner;
import wom.core.RefusedInputException;
import wom.core.WomCode;
import wom.core.internal.Internals;
import wom.core.plan.Choices;
import wom.core.plan.CodeOptions;
import wom.core.plan.OptionValues;
import wom.core.util.Limits;
import wom.options.WriteOption;

/** {@code wom plan}. */
@Command(
        name = "plan",
        header = "Design a memory: its cells, and what each write holds.",
        customSynopsis = "wom plan [--memory-size SIZE] [--writes T] [--image FILE]... [OPTIONS]",
        footer = {
            "  wom plan --writes 3 --image-size 4KiB",
            "  wom plan --memory-size 1MiB --image firmware.hex --json > code.json",
            "  wom plan --memory-size 512KiB --journal --image v1.bin --image v2.bin",
            "  wom plan --writes 2 --compare"
        })
@SuppressWarnings("NullAway.Init")
final class PlanCommand extends Subcommand {
    /** Another family is worth a note if it does better by this factor. */
    private static final double CLEARLY_BETTER = 1.05;

    @Mixin
    PlanImages images;

    @Option(names = "--json", description = "Print JSON: the code file, which encode and decode need.")
    boolean json;

    @Option(names = "--compare", description = "Set all families and efforts that apply side by side.")
    boolean compare;

    @Option(names = "--paper", description = "With --epsilon: print the parameters that the paper itself asks for.")
    boolean paper;

    @Override
    List<List<? extends wom.core.plan.Option<?>>> takes() {
        return List.of(CodeOptions.all(), List.of(WriteOption.FORMAT), WriteOption.leniencies());
    }

    @Override
    int run(Console console) throws IOException {
        OptionValues given = given();
        Choices choices = Choices.given(given, Optional.empty());
        Planner planner = Internals.planner(choices);
        if (planner.isJournal()) {
            if (!hasSize() || compare || paper) {
                throw new RefusedInputException(
                        "a journal needs --memory-size SIZE, and goes with neither --compare nor --paper");
            }
            new JournalPlan(choices, images.workload(console, given, choices.compresses())).print(console, json);
            return ExitCode.DONE;
        }
        if (planner.writes() == 0 && (paper || !images.anyGiven())) {
            throw new RefusedInputException("--memory-size needs --writes T, to give the largest image, or --image or"
                    + " --image-size, to give the most writes");
        }
        if (paper) {
            printPaper(console, planner);
            return ExitCode.DONE;
        }
        List<Long> sizes = images.sizes(console, given);
        PlanRequest request = new PlanRequest(
                planner,
                images.needs(sizes, given),
                hasSize() && !images.anyGiven()
                        ? Limits.MAX_IMAGE_BYTES
                        : Math.round(Collections.max(sizes) * (1 + choices.headroom())));
        if (compare) {
            Comparison comparison = new Comparison(request, given.has(CodeOptions.EPSILON));
            if (json) {
                console.result(comparison.toJson());
            } else {
                comparison.print(console);
            }
            return ExitCode.DONE;
        }
        WomCode plan = request.plan();
        if (json) {
            console.out().print(plan.toJson());
            PlanText.verdict(request.savings(plan)).ifPresent(console::note);
        } else {
            PlanText.print(console, request, plan);
        }
        DeviceText.print(console, json, choices, plan);
        LimitText.print(console, json, request, plan);
        if (!images.files.isEmpty() && !given.has(CodeOptions.HEADROOM)) {
            warnIfTight(console, plan, Collections.max(sizes), sizes.size());
        }
        betterFamily(request, plan).ifPresent(console::note);
        return ExitCode.DONE;
    }

    private boolean hasSize() {
        return given().has(CodeOptions.MEMORY_SIZE);
    }

    private static void warnIfTight(Console console, WomCode plan, long imageBytes, int versions) {
        if (versions < plan.writes()) {
            Internals.file(plan)
                    .layout()
                    .tightWrite(imageBytes)
                    .ifPresent(write -> console.note("next to no room to grow: the image has "
                            + Text.count(imageBytes, "byte") + ", and write " + write
                            + " holds " + Text.count(plan.imageBytes(write)) + ". If later versions may be larger, add"
                            + " --headroom 25%"));
        }
    }

    private Optional<String> betterFamily(PlanRequest request, WomCode plan) {
        if (Internals.choices(request.planner()).families().size() > 1 || isNearTarget(request, plan)) {
            return Optional.empty();
        }
        WomCode best = request.with(request.planner().withBestFamily()).plan();
        String gain;
        if (best.writes() > plan.writes()) {
            gain = "would take " + Text.count(best.writes(), "write");
        } else if (hasSize() && room(best) > CLEARLY_BETTER * room(plan)) {
            gain = "would hold " + Text.percent((double) room(best) / room(plan) - 1) + " more";
        } else if (!hasSize() && plan.cells() > CLEARLY_BETTER * best.cells()) {
            gain = "would take " + Text.percent(1 - (double) best.cells() / plan.cells()) + " fewer cells";
        } else {
            return Optional.empty();
        }
        return Optional.of("the " + best.family() + " family " + gain + ": use --family " + best.family() + " or auto");
    }

    /** Then no family can do clearly better, and planning the others would only take time. */
    private boolean isNearTarget(PlanRequest request, WomCode plan) {
        return !hasSize()
                && CLEARLY_BETTER * request.savings(plan).sumRate()
                        >= request.planner().target().stream()
                                .mapToDouble(Double::doubleValue)
                                .sum();
    }

    private static long room(WomCode code) {
        return IntStream.rangeClosed(1, code.writes())
                .mapToLong(code::imageBytes)
                .sum();
    }

    private void printPaper(Console console, Planner planner) {
        if (!given().has(CodeOptions.EPSILON) || compare) {
            throw new RefusedInputException("--paper needs --epsilon E, and does not go with --compare");
        }
        PaperParameters own =
                PaperParameters.of(planner, given().get(CodeOptions.EPSILON).orElseThrow());
        if (json) {
            console.result(JsonNodeFactory.instance
                    .objectNode()
                    .put("c", own.c())
                    .put("n", own.n())
                    .put("log2_m", own.log2M())
                    .put("l", own.l())
                    .put("log2_block_cells", own.log2BlockCells())
                    .put("log2_search", own.log2Search()));
        } else {
            PlanText.printPaper(console, own);
        }
    }
}
