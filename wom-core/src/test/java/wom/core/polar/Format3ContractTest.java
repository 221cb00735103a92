package wom.core.polar;

import java.util.List;
import wom.core.CodeContract;
import wom.core.Effort;
import wom.core.Planner;
import wom.core.Rates;

/** Cells of more than two levels: with two, three and four planes, and with levels that leave a plane half empty. */
class Format3ContractTest extends CodeContract {
    @Override
    protected List<Planner> planners() {
        return List.of(
                PolarContractTest.planner(3).withLevels(16).withRates(Rates.MAX).withEffort(Effort.FAST),
                PolarContractTest.planner(2).withLevels(3).withEffort(Effort.FAST),
                PolarContractTest.planner(2)
                        .withLevels(6)
                        .withRates(Rates.of(0.5, 2))
                        .withEffort(Effort.FAST));
    }
}
