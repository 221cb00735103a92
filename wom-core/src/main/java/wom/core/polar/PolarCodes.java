package wom.core.polar;

import static wom.core.polar.common.BlockLimits.check;

import wom.core.family.BlockCode;
import wom.core.family.CodeFamily;
import wom.core.io.JsonFields;
import wom.core.polar.common.SeededBlock;
import wom.core.polar.format1.Format1;
import wom.core.polar.format2.Format2;
import wom.core.polar.format3.Block3;

/** Loads polar codes. docs/spec/polar.md describes their keys. */
public final class PolarCodes implements CodeFamily {
    @Override
    public BlockCode load(int levels, int writes, JsonFields file) {
        checkApplies(writes);
        int format = file.has(Format2.KEY) ? file.integer(Format2.KEY, 1, 3) : 1;
        check(
                (format == 3) == (levels > 2),
                "\"" + Format2.KEY + "\" must be 1 or 2 for cells of 2 levels, and 3 for more");
        SeededBlock code = switch (format) {
            case 1 -> Format1.load(writes, file);
            case 2 -> Format2.load(writes, file);
            default -> Block3.load(levels, writes, file);
        };
        for (int write = 1; write <= writes; write++) {
            int bits = code.bits(write);
            check(
                    8 * code.messageBytes(write) <= bits,
                    "\"message_bytes\" of write " + write + " is more than the " + bits + " bits that it can hold");
        }
        return code;
    }

    static void checkApplies(int writes) {
        check(writes > 1, "the polar family needs at least 2 writes; use the hash family for 1");
    }
}
