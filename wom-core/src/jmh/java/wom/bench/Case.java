package wom.bench;

import java.util.Locale;
import wom.core.Effort;
import wom.core.Family;
import wom.core.Planner;
import wom.core.Rates;
import wom.core.WomCode;

/** One code to measure, named as family:levels:writes:rates:effort. */
record Case(Family family, int levels, int writes, Rates rates, Effort effort) {
    static Case parse(String name) {
        String[] parts = name.toUpperCase(Locale.ROOT).split(":", -1);
        return new Case(
                Family.valueOf(parts[0]),
                Integer.parseInt(parts[1]),
                Integer.parseInt(parts[2]),
                Rates.parse(parts[3]),
                Effort.valueOf(parts[4]));
    }

    /**
     * Planned for 16 MiB at two levels, or 64 MiB as a dense polar code. Above, for 1 MiB, or 8 MiB as a polar code.
     */
    WomCode code() {
        boolean polar = family == Family.POLAR;
        return code((levels > 2 ? (polar ? 8 : 1) : polar && effort == Effort.DENSE ? 64 : 16) << 20);
    }

    WomCode code(int imageBytes) {
        return Planner.forWrites(writes)
                .withFamily(family)
                .withLevels(levels)
                .withRates(rates)
                .withEffort(effort)
                .plan(imageBytes);
    }

    @Override
    public String toString() {
        return family + ":" + levels + ":" + writes + ":" + rates + ":" + effort;
    }
}
