package wom.core.journal;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import wom.core.ProgramLimit;
import wom.core.RefusedInputException;
import wom.core.family.Layout;
import wom.core.io.JsonFields;
import wom.core.util.Numbers;

/**
 * What a journal gives up, or adds, for the sake of the device that owns it.
 *
 * @param compressed whether records may be compressed, which takes the device about 9 KiB of RAM to undo
 * @param spareBytes the RAM that the plan has set aside for patching a small image
 * @param bankBytes the length of each of two banks, or 0 if the memory is one journal
 */
public record DeviceRules(boolean compressed, int spareBytes, int bankBytes) {
    /** Those of a journal that was not planned for a device. */
    public static final DeviceRules NONE = new DeviceRules(true, 0, 0);

    /** The feature of a code file whose writers must not compress. */
    public static final String UNCOMPRESSED = "uncompressed";

    /** The feature of a code file with two banks. */
    public static final String BANKS = "banks";

    /** The largest bank, and the most spare bytes. */
    public static final int MAX_BYTES = 1 << 29;

    private static final String SPARE_KEY = "spare_bytes";
    private static final String BANK_KEY = "bank_bytes";

    /** Loads the key {@code journal} of an untrusted code file that requires these features. */
    static DeviceRules load(JsonFields journal, List<String> features, Layout layout) {
        boolean banks = features.contains(BANKS);
        if (banks && (layout.block().levels() > 2 || layout.block().correction().isPresent())) {
            throw new RefusedInputException("\"" + BANKS + "\" goes only with cells of two levels and no correction");
        }
        long least = Math.min(MAX_BYTES + 1L, layout.bytes() + Bank.MARK_BYTES);
        return new DeviceRules(
                !features.contains(UNCOMPRESSED),
                journal.has(SPARE_KEY) ? journal.integer(SPARE_KEY, 0, MAX_BYTES) : 0,
                banks ? journal.integer(BANK_KEY, (int) least, MAX_BYTES) : 0);
    }

    /** Whether the memory has two banks. */
    public boolean hasBanks() {
        return bankBytes > 0;
    }

    /** The bytes of a bank that blocks may take. Under a program limit, its mark has units of its own. */
    public int blockRoom(Optional<ProgramLimit> limit) {
        int unit = limit.map(ProgramLimit::unitBytes).orElse(1);
        return bankBytes - (int) Numbers.ceilDiv(Bank.MARK_BYTES, unit) * unit;
    }

    /** Refuses banks that would share a unit of the limit with each other, or a mark with a block. */
    public void checkUnits(Units units, long blockBytes) {
        int unit = units.limit().unitBytes();
        if (hasBanks()
                && (units.address() % unit != 0
                        || bankBytes % unit != 0
                        || blockBytes > blockRoom(Optional.of(units.limit())))) {
            throw new RefusedInputException("banks of " + bankBytes + " bytes at address " + units.address()
                    + " cannot keep the program limit of " + units.limit() + ": each must start at a multiple of "
                    + unit
                    + ", and have a unit to spare after its blocks");
        }
    }

    List<String> features() {
        List<String> features = new ArrayList<>();
        if (!compressed) {
            features.add(UNCOMPRESSED);
        }
        if (hasBanks()) {
            features.add(BANKS);
        }
        return features;
    }

    void describe(ObjectNode journal) {
        if (spareBytes > 0) {
            journal.put(SPARE_KEY, spareBytes);
        }
        if (hasBanks()) {
            journal.put(BANK_KEY, bankBytes);
        }
    }
}
