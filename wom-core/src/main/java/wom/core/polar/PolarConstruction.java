package wom.core.polar;

import java.util.List;
import java.util.Optional;
import wom.core.family.CodeFamily;
import wom.core.family.CodePlanner;
import wom.core.family.Construction;
import wom.core.polar.format2.Format2;
import wom.core.polar.format3.Block3;

/** The family {@code polar}. */
public final class PolarConstruction implements Construction {
    @Override
    public CodeFamily codes(int levels) {
        return new PolarCodes();
    }

    @Override
    public CodePlanner planner(int levels) {
        return new PolarPlanner();
    }

    @Override
    public List<String> features() {
        return List.of(Format2.FEATURE, Block3.FEATURE);
    }

    @Override
    public Optional<CodePlanner> devicePlanner(int maxCells, boolean rewritten) {
        return Optional.of(new DevicePlanner(maxCells, rewritten));
    }
}
