package wom.core.catalog;

import java.util.Arrays;
import java.util.Optional;
import wom.core.Family;
import wom.core.RefusedInputException;
import wom.core.family.CodeFamily;
import wom.core.family.CodePlanner;
import wom.core.family.Construction;
import wom.core.util.Limits;
import wom.core.util.Untrusted;

/**
 * Finds the implementation of a family by its name: that of {@code polar} is {@code wom.core.polar.PolarConstruction}.
 * So the enum {@link Family} is the only list of them.
 */
public final class Families {
    private Families() {}

    private static Construction of(Family family) {
        String name = "wom.core." + family + "." + family.name().charAt(0)
                + family.toString().substring(1) + "Construction";
        try {
            return Class.forName(name)
                    .asSubclass(Construction.class)
                    .getConstructor()
                    .newInstance();
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("the family " + family + " needs the class " + name, e);
        }
    }

    /** Whether some family knows this name in a code file's list of what it requires. */
    static boolean haveFeature(String name) {
        return Arrays.stream(Family.values())
                .anyMatch(family -> of(family).features().contains(name));
    }

    /** What loads this family's codes. */
    public static CodeFamily codes(Family family, int levels) {
        Limits.checkLevels(levels);
        return of(family).codes(levels);
    }

    /** What plans them. */
    public static CodePlanner planner(Family family, int levels) {
        return of(family).planner(levels);
    }

    /** The family with this name in a code file. */
    public static Family named(String name) {
        return Arrays.stream(Family.values())
                .filter(family -> family.toString().equals(name))
                .findAny()
                .orElseThrow(() -> new RefusedInputException("this release knows the families "
                        + Arrays.toString(Family.values()) + ", not " + Untrusted.quote(name)));
    }

    /** As {@link Construction#devicePlanner}. */
    public static Optional<CodePlanner> devicePlanner(Family family, int maxCells, boolean rewritten) {
        return of(family).devicePlanner(maxCells, rewritten);
    }
}
