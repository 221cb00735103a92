package wom.cli;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import wom.core.Effort;
import wom.core.Family;
import wom.core.MemoryFullException;
import wom.core.Planner;
import wom.core.RefusedInputException;
import wom.core.WomCode;

/** {@code plan --compare}: the same request, planned with every family and effort that accepts it. */
final class Comparison {
    private record Row(String effort, WomCode code, Savings savings) {
        double slowestWrite() {
            return writes().mapToDouble(code::estimatedSpeed).min().orElseThrow();
        }

        /** All the bytes over all the time. */
        double speed() {
            double time = writes().mapToDouble(write -> code.imageBytes(write) / code.estimatedSpeed(write))
                    .sum();
            return time == 0
                    ? slowestWrite()
                    : writes().mapToLong(code::imageBytes).sum() / time;
        }

        private IntStream writes() {
            return IntStream.rangeClosed(1, code.writes());
        }
    }

    private final List<Row> rows = new ArrayList<>();

    /** An epsilon takes the place of the effort, so there is then one row for each family. */
    Comparison(PlanRequest request, boolean byEpsilon) {
        Planner planner = request.planner();
        Set<String> refusals = new LinkedHashSet<>();
        boolean tooSmall = false;
        for (Family family : Family.values()) {
            for (Effort effort : byEpsilon ? List.of(planner.effort()) : List.of(Effort.values())) {
                try {
                    Planner choice = (byEpsilon ? planner : planner.withEffort(effort)).withFamily(family);
                    PlanRequest chosen = request.with(choice);
                    WomCode code = chosen.plan();
                    rows.add(new Row(byEpsilon ? "epsilon" : effort.toString(), code, chosen.savings(code)));
                } catch (RefusedInputException | MemoryFullException e) {
                    tooSmall |= e instanceof MemoryFullException;
                    refusals.add(String.valueOf(e.getMessage()));
                }
            }
        }
        if (rows.isEmpty()) {
            String reasons = String.join("\n", refusals);
            throw tooSmall ? new MemoryFullException(reasons) : new RefusedInputException(reasons);
        }
    }

    void print(Console console) {
        Table table = new Table(
                "family",
                "effort",
                ">writes",
                ">first holds",
                ">cells",
                ">saves",
                ">sum-rate",
                ">of capacity",
                ">speed",
                ">slowest write",
                "guarantee");
        for (Row row : rows) {
            WomCode code = row.code();
            table.add(
                    code.family().toString(),
                    row.effort(),
                    Text.count(code.writes()),
                    Text.count(code.imageBytes(1)),
                    Text.count(code.cells()),
                    Text.percent(row.savings().share()),
                    Text.rate(code.sumRate()),
                    Text.percent(code.sumRate() / code.capacity()),
                    PlanText.speed(row.speed()),
                    PlanText.speed(row.slowestWrite()),
                    PlanText.guarantee(code.family()));
        }
        table.print(console);
        console.result("");
        WomCode first = rows.get(0).code();
        console.result("The capacity is " + Text.rate(first.capacity()) + " bits per cell for "
                + Text.count(first.writes(), "write") + ".");
        console.result("Savings are against plain copies of the images. Speeds are " + PlanText.SPEED_NOTE + ".");
    }

    ArrayNode toJson() {
        ArrayNode json = JsonNodeFactory.instance.arrayNode();
        for (Row row : rows) {
            json.addObject()
                    .put("family", row.code().family().toString())
                    .put("effort", row.effort())
                    .put("writes", row.code().writes())
                    .put("room", row.code().imageBytes(1))
                    .put("cells", row.code().cells())
                    .put("plain_cells", row.savings().plainCells())
                    .put("sum_rate", row.code().sumRate())
                    .put("capacity", row.code().capacity())
                    .put("speed", row.speed())
                    .put("slowest_write", row.slowestWrite())
                    .put("guarantee", PlanText.guarantee(row.code().family()));
        }
        return json;
    }
}
