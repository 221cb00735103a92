package wom.core.hash.binary;

import java.util.ArrayList;
import java.util.List;
import wom.core.CodeContract;
import wom.core.Effort;
import wom.core.Planner;
import wom.core.Rates;

class BinaryContractTest extends CodeContract {
    @Override
    protected List<Planner> planners() {
        List<Planner> planners = new ArrayList<>();
        for (int writes : new int[] {1, 2, 3, 4, 5, 6, 7, 8, 16}) {
            planners.add(Planner.forWrites(writes));
        }
        // For an empty image, a fast plan of five to eight writes looks ahead for many seconds. PlannerTest has larger
        // ones.
        for (int writes : new int[] {1, 2, 3, 4, 16}) {
            planners.add(Planner.forWrites(writes).withRates(Rates.MAX).withEffort(Effort.FAST));
        }
        planners.add(Planner.forWrites(8).withRates(Rates.MAX));
        planners.add(Planner.forWrites(2).withRates(Rates.MAX).withEffort(Effort.DENSE));
        planners.add(Planner.forWrites(3).withRates(Rates.MAX).withEffort(Effort.DENSE));
        planners.add(Planner.forWrites(3).withRates(Rates.of(0.3, 0.9, 0.1)));
        return planners;
    }
}
