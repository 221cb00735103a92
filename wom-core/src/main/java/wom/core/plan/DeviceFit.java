package wom.core.plan;

import java.util.Arrays;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import wom.core.Family;
import wom.core.RefusedInputException;
import wom.core.catalog.CodeFile;
import wom.core.catalog.Families;
import wom.core.device.DeviceCode;
import wom.core.device.Ram;
import wom.core.family.CodePlanner;
import wom.core.family.DeviceBlock;
import wom.core.journal.DeviceRules;

/** Keeps a plan to the codes that the C library takes, and within the device's RAM. */
final class DeviceFit {
    private static final long DEFAULT_RAM_BYTES = 16 << 10;

    /** With less, LZMA would leave next to nothing for the blocks. */
    private static final long COMPRESSING_RAM_BYTES = 12 << 10;

    /** Longer polar blocks gain little, and each takes a device more than a few million instructions. */
    private static final int MAX_SPAN = 1 << 16;

    private static final int MIN_POLAR_SPAN = 256;
    private static final int MIN_HASH_SPAN = 64;

    /** Polar blocks grow by so many bytes of data cells. */
    private static final int STEP_BYTES = 16;

    private final Choices choices;
    private final long ram;

    /** Refuses choices that the library cannot follow. */
    DeviceFit(Choices choices) {
        this.choices = choices;
        this.ram = choices.get(CodeOptions.RAM).orElse(DEFAULT_RAM_BYTES);
        CodeOptions.require(
                choices.levels() == 2, "the C library reads only cells of two levels: leave out `levels` or `device`");
        CodeOptions.require(
                !choices.has(CodeOptions.CORRECT) && !choices.has(CodeOptions.ERROR_RATE),
                "the C library corrects no errors: leave out `correct` and `error-rate`, or `device`");
        CodeOptions.require(
                !hasBanks() || (choices.mostWrites() > 1 && choices.writes() != 1),
                "a device writes each block of its `banks` at least twice, so they do not suit flash that"
                        + " is programmed only once");
    }

    private boolean hasBanks() {
        return choices.has(CodeOptions.BANKS);
    }

    boolean compresses() {
        return !hasBanks() && ram >= COMPRESSING_RAM_BYTES;
    }

    /** The rules of a journal for images of this size. A small one gets the room in which any patch can be applied. */
    DeviceRules rules(long imageBytes) {
        long memory = choices.get(CodeOptions.MEMORY_SIZE).orElseThrow();
        CodeOptions.require(
                !hasBanks() || (memory % 2 == 0 && memory / 2 <= DeviceRules.MAX_BYTES),
                "two banks need an even `memory-size` of at most 1 GiB, not " + memory + " bytes");
        long most = (ram - (compresses() ? COMPRESSING_RAM_BYTES - 1024 : 0)) / 4;
        long spare = imageBytes > most ? 0 : Math.min(most, (compresses() ? 3 : 2) * imageBytes);
        return new DeviceRules(compresses(), (int) spare, hasBanks() ? (int) (memory / 2) : 0);
    }

    /** The planner of this family whose longest blocks or words still fit. */
    CodePlanner planner(Family family) {
        boolean polar = family == Family.POLAR;
        Optional<DeviceRules> journal = choices.has(CodeOptions.JOURNAL) ? Optional.of(rules(0)) : Optional.empty();
        int span = MAX_SPAN;
        while (span > (polar ? MIN_POLAR_SPAN : MIN_HASH_SPAN)
                && new Ram(polar, span, journal, 0, 0, 0).bytes() > ram) {
            span /= 2;
        }
        CodePlanner planner = Families.devicePlanner(family, span, hasBanks())
                .orElseThrow(() -> new RefusedInputException(
                        hasBanks()
                                ? "the C library writes only the polar family: leave out `family` or `banks`"
                                : "the C library does not read the " + family
                                        + " family: give `family` hash or polar"));
        long least = new Ram(polar, span, journal, 0, 0, 0).bytes();
        if (least > ram) {
            throw tooLittle(least);
        }
        return planner;
    }

    /** The sizes of the polar blocks with so many writes, up to this one. They serve the hash family too. */
    SortedSet<Integer> blockSizes(int writes, long most) {
        SortedSet<Integer> sizes = new TreeSet<>();
        for (int bytes = MIN_POLAR_SPAN / 8;
                bytes <= MAX_SPAN / 8 && bytes + writes - 1 <= most;
                bytes += Math.max(STEP_BYTES, Integer.highestOneBit(bytes) / 8)) {
            sizes.add(bytes + writes - 1);
        }
        return sizes;
    }

    /** About the RAM of a journal whose blocks have yet to be designed, at this highest rate of a write. */
    long estimate(Family family, DeviceRules rules, long blocks, int blockBytes, double[] rates) {
        boolean polar = family == Family.POLAR;
        int cells = Math.max(MIN_POLAR_SPAN / 8, (blockBytes - rates.length + 1) / STEP_BYTES * STEP_BYTES) * 8;
        int span = polar ? Math.min(MAX_SPAN, Integer.highestOneBit(2 * cells - 1)) : DeviceBlock.PLANNED_WORD_CELLS;
        int message = (int) (blockBytes * Arrays.stream(rates).max().orElseThrow());
        return new Ram(polar, span, Optional.of(rules), blocks, blockBytes, message).bytes();
    }

    boolean holds(long ramBytes) {
        return ramBytes <= ram;
    }

    /** Whether the library takes this plan, within the RAM. */
    boolean takes(CodeFile plan) {
        return plan.layout().block().forDevice().isPresent()
                && holds(DeviceCode.of(plan).ram().bytes());
    }

    /** If the shortest blocks would run, they have no room for the writes. */
    RefusedInputException tooLittle(long least) {
        return new RefusedInputException("no such code runs in " + ram + " bytes of RAM: "
                + (holds(least)
                        ? "its blocks would be too short, so give more `ram` or fewer `writes`"
                        : "it takes at least " + least + ", so give more `ram`"));
    }
}
