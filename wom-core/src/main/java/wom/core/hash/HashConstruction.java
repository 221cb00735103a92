package wom.core.hash;

import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import wom.core.RefusedInputException;
import wom.core.family.CodeFamily;
import wom.core.family.CodePlanner;
import wom.core.family.Construction;
import wom.core.family.DeviceBlock;
import wom.core.hash.binary.BinaryCodes;
import wom.core.hash.binary.BinaryPlanner;
import wom.core.hash.multilevel.MultilevelCodes;
import wom.core.hash.multilevel.planner.MultilevelPlanner;

/** The family {@code hash}. */
public final class HashConstruction implements Construction {
    private static final List<Integer> PRIME_POWERS = List.of(2, 3, 4, 5, 7, 8, 9, 11, 13, 16);

    @Override
    public CodeFamily codes(int levels) {
        checkField(levels);
        return levels == 2 ? new BinaryCodes() : new MultilevelCodes();
    }

    @Override
    public CodePlanner planner(int levels) {
        checkField(levels);
        return levels == 2 ? new BinaryPlanner() : new MultilevelPlanner();
    }

    /** The hash needs a field with an element for each level. The refusal names the nearest numbers that have one. */
    private static void checkField(int levels) {
        if (!PRIME_POWERS.contains(levels)) {
            String nearest = PRIME_POWERS.stream()
                    .filter(q -> Math.abs(q - levels) == 1)
                    .map(String::valueOf)
                    .collect(Collectors.joining(" or "));
            throw new RefusedInputException("the levels of the hash family must be a prime power, not " + levels
                    + "; the nearest that works is " + nearest + ". The polar family takes any number up to 16");
        }
    }

    @Override
    public Optional<CodePlanner> devicePlanner(int maxCells, boolean rewritten) {
        return rewritten
                ? Optional.empty()
                : Optional.of(new BinaryPlanner(Math.min(maxCells, DeviceBlock.PLANNED_WORD_CELLS)));
    }
}
