package wom.cli;

import wom.core.WomCode;
import wom.core.device.DeviceCode;
import wom.core.device.Ram;
import wom.core.internal.Internals;
import wom.core.plan.Choices;
import wom.core.plan.CodeOptions;

/** What {@code plan --device} says of the C library's needs. */
final class DeviceText {
    private DeviceText() {}

    static void print(Console console, boolean json, Choices choices, WomCode plan) {
        if (!choices.has(CodeOptions.DEVICE)) {
            return;
        }
        DeviceCode code = DeviceCode.of(Internals.file(plan));
        Ram ram = code.ram();
        String needs = Text.count(ram.bytes(), "byte") + " of RAM (" + Text.count(ram.workBytes())
                + " to work in, and about " + Text.count(ram.stackBytes()) + " of stack), and "
                + Text.count(code.tableBytes(), "byte") + " of tables";
        if (json) {
            console.note("the C library takes " + needs);
        } else {
            console.result("C library  " + needs);
        }
        if (plan.isJournal() && !choices.compresses() && !choices.has(CodeOptions.BANKS)) {
            console.note("records are not compressed, which would need --ram 12KiB or more");
        }
        if (!choices.has(CodeOptions.ERASED)) {
            console.note("the code takes an erased byte to be 00. For flash, add --erased ff");
        }
    }
}
