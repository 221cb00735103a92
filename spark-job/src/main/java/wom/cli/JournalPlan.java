package wom.cli;

import static wom.core.plan.CodeOptions.ATOMIC;
import static wom.core.plan.CodeOptions.FAMILY;
import static wom.core.plan.CodeOptions.HEADROOM;
import static wom.core.plan.CodeOptions.JOURNAL;

import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import wom.core.MemoryFullException;
import wom.core.WomCode;
import wom.core.catalog.CodeFile;
import wom.core.journal.Journal;
import wom.core.journal.Workload;
import wom.core.plan.Choices;
import wom.core.plan.JournalPlanner;
import wom.core.plan.Sizing;
import wom.core.util.Limits;
import wom.core.util.Numbers;

/** {@code plan --journal}: the code, and the versions that it is expected to take beside the ways to do without it. */
final class JournalPlan {
    private final Workload workload;
    private final Choices choices;
    private final CodeFile file;
    private final Journal journal;

    /** The versions between two erases, by the way of keeping them. The journal is first. */
    private final Map<String, Long> versions = new LinkedHashMap<>();

    JournalPlan(Choices choices, Workload workload) {
        this.workload = workload;
        this.choices = choices;
        this.file = new JournalPlanner(choices, workload).plan();
        this.journal = (Journal) file.scheme();
        long erasedBytes = journal.device().hasBanks() ? journal.device().bankBytes() : file.cellBytes();
        long plainBytes = (long) (erasedBytes * (choices.levels() == 2 ? 1 : Numbers.log2(choices.levels()) / 8));
        long expected = workload.versions(journal);
        versions.put("this journal", expected);
        versions.put("the same patches with no WOM code", workload.versionsInPlainLog(plainBytes));
        versions.put("plain slots", plainBytes / Math.max(1, workload.imageBytes()));
        if (expected <= Limits.MAX_WRITES && !journal.device().hasBanks()) {
            versions.put("a WOM code with no journal", withoutJournal());
        }
    }

    private long withoutJournal() {
        Choices plain = choices.with(FAMILY, choices.families())
                .without(JOURNAL)
                .without(ATOMIC)
                .without(HEADROOM);
        try {
            return new Sizing(plain, workload.imageBytes())
                    .plan()
                    .layout()
                    .block()
                    .writes();
        } catch (MemoryFullException e) {
            return 0;
        }
    }

    void print(Console console, boolean json) {
        WomCode code = WomCode.fromJson(file.format());
        if (json) {
            console.out().print(code.toJson());
            assumption().ifPresent(console::note);
            DeviceText.print(console, true, choices, code);
            LimitText.print(console, true, choices, workload, workload.versions(journal));
            verdict().ifPresent(console::note);
            return;
        }
        IntSummaryStatistics slots = Arrays.stream(journal.slotBytes()).summaryStatistics();
        console.result((journal.atomic() ? "An atomic" : "A") + " journal of " + Size.format(code.cellBytes())
                + (journal.device().hasBanks() ? " in two banks, each of " : ": ")
                + Text.count(file.layout().blocks(), "block") + " that each take " + Text.count(code.writes(), "write")
                + " of "
                + (slots.getMin() < slots.getMax() ? Text.count(slots.getMin()) + " to " : "")
                + Text.count(slots.getMax(), "byte") + " with the " + code.family() + " code.");
        console.result("");
        Table table = new Table("expected between two erases", ">versions");
        versions.forEach((way, count) -> table.add(way, Text.count(count)));
        table.print(console);
        console.result("");
        console.result("Images     "
                + assumption()
                        .orElse("replays " + workload.samples() + " versions: a snapshot takes "
                                + Size.format(workload.lastSnapshot()) + " and a patch "
                                + Size.format(workload.meanPatch())));
        console.result("Power cut  "
                + (journal.atomic()
                        ? "every write leaves the old version or the new"
                        : "a patch leaves the old version or the new; for snapshots too, add --atomic"));
        PlanText.printDevice(console, code, choices);
        DeviceText.print(console, false, choices, code);
        LimitText.print(console, false, choices, workload, workload.versions(journal));
        PlanText.printGuarantee(console, code);
        verdict().ifPresent(line -> console.result("Verdict    " + line));
    }

    private Optional<String> assumption() {
        if (workload.samples() > 1) {
            return Optional.empty();
        }
        return Optional.of("assumes "
                + (workload.samples() == 0
                        ? "images of " + Size.format(workload.imageBytes()) + " that do not compress"
                        : "snapshots of " + Size.format(workload.lastSnapshot()) + " like the one image")
                + ", and patches of " + Size.format(workload.meanPatch()) + ". Give two or more versions with --image");
    }

    private Optional<String> verdict() {
        long own = versions.values().iterator().next();
        return versions.entrySet().stream()
                .skip(1)
                .filter(other -> other.getValue() >= own)
                .max(Map.Entry.comparingByValue())
                .map(other -> "the journal does not win here: it takes " + Text.count(own, "version") + ", against "
                        + Text.count(other.getValue()) + " for " + other.getKey());
    }
}
