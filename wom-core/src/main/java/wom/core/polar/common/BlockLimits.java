package wom.core.polar.common;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;
import wom.core.RefusedInputException;
import wom.core.family.Framing;
import wom.core.io.JsonFields;

/**
 * What the code files of both block formats say about a block. The arrays start with write 1.
 */
public final class BlockLimits {
    /** The data cells. */
    public final int n;
    /** The length of each write's message. */
    public final int[] messageBytes;
    /** The most data cells that are 1 after each write. */
    public final int[] maxWeights;
    /** The frozen sets of the polar writes, from write 2 on. */
    public final List<FrozenSet> frozen = new ArrayList<>();

    /** Limits that a planner has yet to fill in. */
    public BlockLimits(int n, int writes) {
        this(n, new int[writes], new int[writes]);
    }

    private BlockLimits(int n, int[] messageBytes, int[] maxWeights) {
        this.n = n;
        this.messageBytes = messageBytes;
        this.maxWeights = maxWeights;
    }

    /** Reads and checks the keys of an untrusted file, given its checked {@code n} and its number of frozen sets. */
    public static BlockLimits load(JsonFields file, int n, int writes, int frozenSets) {
        int[] messageBytes = file.integers("message_bytes", writes, Framing.MIN_MESSAGE_BYTES, n / 8);
        int[] maxWeights = file.integers("max_weight", writes, 1, n);
        check(maxWeights[writes - 1] == n, "\"max_weight\" must end with \"n\"");
        for (int j = 1; j < writes; j++) {
            check(maxWeights[j] > maxWeights[j - 1], "\"max_weight\" must rise from write to write");
            check(
                    8 * messageBytes[j] <= n - maxWeights[j - 1],
                    "\"message_bytes\" of write " + (j + 1) + " needs more cells than \"max_weight\" leaves free");
        }
        BlockLimits limits = new BlockLimits(n, messageBytes, maxWeights);
        limits.frozen.addAll(loadFrozen(file, frozenSets, PolarWrite.length(n), i -> i + 2));
        return limits;
    }

    /** Reads the key {@code frozen} of an untrusted file: so many sets of this length, each of some write. */
    public static List<FrozenSet> loadFrozen(JsonFields file, int count, int length, IntUnaryOperator writeOfSet) {
        JsonNode texts = file.node("frozen");
        String expected = "\"frozen\" must be a list of " + count + " strings";
        check(texts.isArray() && texts.size() == count, expected);
        List<FrozenSet> sets = new ArrayList<>();
        for (JsonNode text : texts) {
            check(text.isTextual(), expected);
            try {
                sets.add(FrozenSetText.parse(text.textValue(), length));
            } catch (RefusedInputException e) {
                throw new RefusedInputException(
                        "the \"frozen\" set of write " + writeOfSet.applyAsInt(sets.size()) + " " + e.getMessage(), e);
            }
        }
        return sets;
    }

    /** Reads the key {@code n} of an untrusted file. */
    public static int loadCells(JsonFields file, int min, int max, int step) {
        int n = file.integer("n", min, max);
        check(n % step == 0, "\"n\" must be a multiple of " + step + ", not " + n);
        return n;
    }

    /** Refuses a code file that breaks this rule. */
    public static void check(boolean holds, String rule) {
        if (!holds) {
            throw new RefusedInputException(rule);
        }
    }

    /** The fewest cells that are free before this write, counted from 1. */
    public int freeBefore(int write) {
        return n - maxWeights[write - 2];
    }
}
