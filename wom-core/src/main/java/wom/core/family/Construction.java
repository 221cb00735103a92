package wom.core.family;

import java.util.List;
import java.util.Optional;

/** The way into a family's package. */
public interface Construction {
    /** What loads its codes for cells of so many levels. */
    CodeFamily codes(int levels);

    /** What plans them. */
    CodePlanner planner(int levels);

    /** All the names that {@link BlockCode#features} can give for its blocks. */
    default List<String> features() {
        return List.of();
    }

    /**
     * What plans the blocks that the C library takes, if the family has any.
     *
     * @param maxCells the most cells that the device can decode at once: those of a word or of a transform
     * @param rewritten whether the device must also write the blocks
     */
    default Optional<CodePlanner> devicePlanner(int maxCells, boolean rewritten) {
        return Optional.empty();
    }
}
