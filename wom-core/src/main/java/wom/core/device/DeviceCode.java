package wom.core.device;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import wom.core.Family;
import wom.core.RefusedInputException;
import wom.core.catalog.CodeFile;
import wom.core.family.BlockCode;
import wom.core.family.DeviceBlock;
import wom.core.gf2.BallCoder;
import wom.core.journal.Journal;

/**
 * A code that the C library takes.
 *
 * @param file all that its code file says
 * @param block its block
 */
public record DeviceCode(CodeFile file, DeviceBlock block) {
    /** An entry of the library's index has no room for a longer tag. */
    private static final int MAX_TAG_BYTES = 3;

    /** The struct {@code wom_code}, and one {@code wom_step}, on a processor of 32 bits. */
    private static final int CODE_BYTES = 60;

    private static final int STEP_BYTES = 12;

    /** Refuses any other code, with the option that would help. */
    public static DeviceCode of(CodeFile file) {
        BlockCode code = file.layout().block();
        check(
                code.correction().isEmpty(),
                "corrects no errors: plan again with `device`, and with neither `correct` nor `error-rate`");
        check(code.levels() == 2, "reads only cells of two levels: plan again with `device`, and without `levels`");
        check(
                file.family() != Family.SPREAD,
                "does not read the spread family: plan again with `device`, and `family` hash or polar");
        String form = code.features().isEmpty() ? "blocks that are groups of several" : "polar blocks of format 2";
        DeviceBlock block =
                code.forDevice().orElseThrow(() -> refusal("does not read " + form + ": plan again with `device`"));
        DeviceCode device = new DeviceCode(file, block);
        check(
                file.scheme().bytes() <= Integer.MAX_VALUE,
                "reads memories of less than 2 GiB: plan again with a smaller `memory-size`");
        device.journal().ifPresent(journal -> {
            check(journal.tagBytes() <= MAX_TAG_BYTES, "reads no journal of so many blocks: plan again with `device`");
            check(
                    !journal.device().hasBanks()
                            || (block.length() > 0
                                    && block.bandLimbs() == 0
                                    && !journal.device().compressed()),
                    "cannot write these banks: plan again with `banks` 2");
        });
        return device;
    }

    private static void check(boolean holds, String reason) {
        if (!holds) {
            throw refusal(reason);
        }
    }

    private static RefusedInputException refusal(String reason) {
        return new RefusedInputException("the C library " + reason);
    }

    /** The journal, if the code has one. */
    public Optional<Journal> journal() {
        return file.scheme() instanceof Journal journal ? Optional.of(journal) : Optional.empty();
    }

    /** The RAM that it takes. */
    public Ram ram() {
        BlockCode code = file.layout().block();
        boolean polar = block.length() > 0;
        return new Ram(
                polar,
                polar ? block.length() : block.wordCells(),
                journal().map(Journal::device),
                file.layout().blocks(),
                code.bytes(),
                IntStream.rangeClosed(1, code.writes())
                        .map(code::messageBytes)
                        .max()
                        .orElseThrow());
    }

    /** The numbering of the first write. */
    long[] counts() {
        return BallCoder.counts(block.wordCells(), block.wordWeight());
    }

    /** The frozen sets one after the other, each as a mask in limbs of 32 bits. */
    long[] frozen() {
        List<List<Integer>> sets = block.steps().stream()
                .map(DeviceBlock.Step::frozen)
                .filter(set -> !set.isEmpty())
                .toList();
        int limbs = block.length() / Integer.SIZE;
        long[] masks = new long[sets.size() * limbs];
        for (int set = 0; set < sets.size(); set++) {
            for (int position : sets.get(set)) {
                masks[set * limbs + position / Integer.SIZE] |= 1L << position % Integer.SIZE;
            }
        }
        return masks;
    }

    /** The constants of its header, which stay in the device's flash. */
    public long tableBytes() {
        return CODE_BYTES
                + (long) STEP_BYTES * block.steps().size()
                + 8L * counts().length
                + 4L * frozen().length
                + 2L * block.polynomial().size();
    }
}
