package wom.core.device;

import java.util.Optional;
import wom.core.journal.DeviceRules;
import wom.core.util.Numbers;

/**
 * The RAM that the C library takes. docs/spec/device.md lists the parts, and {@code wom_mount} shares them out alike.
 *
 * @param polar whether the family is polar, and not hash
 * @param span the cells that are decoded at once: the length of the transform, or of a word
 * @param journal the rules of the journal, if there is one
 * @param blocks the blocks of the memory, or of a bank
 * @param blockBytes the length of each
 * @param messageBytes the longest of their messages
 */
public record Ram(
        boolean polar, int span, Optional<DeviceRules> journal, long blocks, int blockBytes, int messageBytes) {
    private static final int ALIGNMENT = 4;
    private static final int PAGE_BYTES = 256;

    /** The probabilities of LZMA, and a cache of the dictionary's ranges. */
    private static final int LZMA_BYTES = 2 * 4246 + 256;

    /** The struct {@code wom} and the deepest stack on a Cortex-M3, with some to spare. bench/device measures both. */
    private static final int PLAIN_STACK_BYTES = 640;

    private static final int JOURNAL_STACK_BYTES = 1280;
    private static final int LZMA_STACK_BYTES = 1536;

    /** What the caller gives to {@code wom_mount}. */
    public long workBytes() {
        DeviceRules rules = journal.orElse(new DeviceRules(false, 0, 0));
        long bytes = ALIGNMENT - 1 + (polar ? span / 4L : 80L * Numbers.ceilDiv(span, 32) + 72);
        bytes += rules.hasBanks() ? 4L * span + aligned(blockBytes) : (rules.compressed() ? 2 : 1) * PAGE_BYTES;
        if (journal.isPresent()) {
            bytes += 4 * blocks + (polar && !rules.hasBanks() ? 0 : aligned(messageBytes));
        }
        return bytes + (rules.compressed() ? LZMA_BYTES : 0) + rules.spareBytes();
    }

    /** What a call takes beside that, without the callbacks. */
    public int stackBytes() {
        return journal.map(rules -> rules.compressed() ? LZMA_STACK_BYTES : JOURNAL_STACK_BYTES)
                .orElse(PLAIN_STACK_BYTES);
    }

    /** Both together. */
    public long bytes() {
        return workBytes() + stackBytes();
    }

    private static long aligned(int bytes) {
        return Numbers.ceilDiv(bytes, ALIGNMENT) * ALIGNMENT;
    }
}
