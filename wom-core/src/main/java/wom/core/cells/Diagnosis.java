package wom.core.cells;

import java.io.IOException;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import wom.core.DamagedDataException;
import wom.core.Erased;
import wom.core.RefusedInputException;
import wom.core.WomException;
import wom.core.block.Block;
import wom.core.family.BlockCode;
import wom.core.family.Layout;

/**
 * Says why a dump does not decode, from a sample of its blocks. It chooses words for a failure that is certain, so a
 * wrong guess here never lets bad data through.
 */
final class Diagnosis {
    private static final int SAMPLES = 64;

    /** More than the cells of a word, in bytes, so that no one word decides whether a block looks torn. */
    private static final int STEP_BYTES = 128;

    private final CellDump dump;
    private final Layout layout;
    private final BlockCode code;
    private final long suspect;

    /** The first block that decodes at each write. Write 0 stands for erased. */
    private final NavigableMap<Integer, Long> firstAt = new TreeMap<>();

    private final TreeSet<Long> unreadable = new TreeSet<>();
    private boolean decodesWhenInverted;

    Diagnosis(CellDump dump, long suspect) throws IOException {
        this.dump = dump;
        this.layout = dump.code().layout();
        this.code = layout.block();
        this.suspect = suspect;
        long blocks = dump.presentBytes() / code.bytes();
        TreeSet<Long> sample = new TreeSet<>(List.of(suspect, suspect + 1, blocks - 1));
        for (int i = 0; i < SAMPLES; i++) {
            sample.add(blocks * i / SAMPLES);
        }
        for (long block : sample.subSet(0L, blocks)) {
            byte[] cells = dump.cells(block);
            int write = Block.soundWrite(code, block, cells);
            if (write >= 0) {
                firstAt.putIfAbsent(write, block);
            } else {
                unreadable.add(block);
                Erased.ONES.convert(cells);
                decodesWhenInverted |= Block.soundWrite(code, block, cells) > 0;
            }
        }
    }

    /** For a dump that is too short, or has data outside the memory. */
    WomException ofLength() throws IOException {
        long wanted = dump.code().scheme().bytes();
        ChipDump chip = dump.chip();
        if (chip.end() == 0) {
            return damaged("truncated: the file is empty, and the code has " + wanted + " bytes of cells");
        }
        Optional<WomException> misread = misread();
        if (misread.isPresent()) {
            return misread.get();
        }
        if (!dump.isShort()) {
            long data = dump.dataOutside().orElse(chip.start());
            String outside = "the code has " + wanted + " bytes of cells, but the file goes on "
                    + (chip.hasAddresses() ? "at address " + Device.show(data) : "and byte " + data + " is not erased");
            String written = "data after the codeword: " + outside + ". If the memory is the first partition of this"
                    + " dump, use `withOffset` 0; otherwise the code file is for a smaller memory";
            String unknown = "no written memory found: " + outside + ". If this is the dump of a whole chip, say"
                    + " where the memory starts with `withOffset`; otherwise this is the wrong code file";
            return new RefusedInputException(dump.name() + ": " + (anyDecodes() ? written : unknown));
        }
        return ofEarlyEnd();
    }

    /** For a dump that ends too soon, and was not misread. */
    WomException ofEarlyEnd() {
        ChipDump chip = dump.chip();
        String sizes = chip.hasAddresses()
                ? "the file ends at " + Device.show(chip.end()) + ", but the cells go on to "
                        + Device.show(dump.start() + dump.code().scheme().bytes())
                : "the file has " + chip.end() + " bytes, but the code has "
                        + dump.code().scheme().bytes() + " bytes of cells"
                        + (dump.start() > 0 ? " from byte " + dump.start() + " on" : "");
        if (anyDecodes()) {
            return damaged("truncated: " + sizes + " (or the code file is for a larger memory). Dump the whole memory");
        }
        return unreadable.isEmpty() || (chip.hasAddresses() && unreadable.size() == 1)
                ? damaged("truncated, or the wrong code file: " + sizes)
                : wrongCode(dump, sizes + ", and no block decodes");
    }

    /** For a dump whose suspect block failed. */
    WomException ofBlock(DamagedDataException failure) throws IOException {
        if (dump.isBlank(dump.chip().erased())) {
            return misplaced()
                    .orElse(damaged("blank memory: every cell is erased, so there is no image"
                            + (dump.isAllErased() ? ". If the chip has one, the read failed" : "")));
        }
        if (dump.isShort() && (suspect + 1) * code.bytes() > dump.presentBytes()) {
            return ofLength();
        }
        Optional<WomException> misread = misread();
        if (misread.isPresent()) {
            return misread.get();
        }
        boolean recordsEndEarly = dump.chip().end() < dump.start() + (suspect + 1) * code.bytes();
        if (recordsEndEarly && new Coverage(dump).endsInUsedBlocks(false)) {
            return ofEarlyEnd();
        }
        Map.Entry<Integer, Long> newest = firstAt.lastEntry();
        if (newest != null && firstAt.containsKey(newest.getKey() - 1)) {
            int write = newest.getKey();
            return halfFinished("block " + newest.getValue() + " is at write " + write + ", but block "
                    + firstAt.get(write - 1) + (write == 1 ? " is erased" : " is still at write " + (write - 1)));
        }
        if (code.correction().isPresent()) {
            String hint = unreadable.isEmpty()
                    ? ""
                    : ". Read the device again. A half-finished write" + (anyDecodes() ? "" : " or the wrong code file")
                            + " looks the same";
            return new DamagedDataException(dump.name() + ": damaged cells: " + failure.getMessage() + hint, failure);
        }
        return ofUncorrectedBlock(failure);
    }

    private WomException ofUncorrectedBlock(DamagedDataException failure) throws IOException {
        if (!anyDecodes() && Objects.equals(firstAt.get(0), 0L)) {
            return damaged("not blank, yet no image: block 0 is erased, but later cells are not. Erase the memory");
        }
        if (unreadable.size() == 1 && isTorn(unreadable.first())) {
            return halfFinished("block " + unreadable.first() + " looks programmed in part"
                    + (anyDecodes() ? "" : " (or the code file is another memory's)"));
        }
        if (anyDecodes()) {
            return new DamagedDataException(
                    dump.name() + ": damaged cells: " + failure.getMessage() + " (bytes " + suspect * code.bytes()
                            + " to " + ((suspect + 1) * code.bytes() - 1)
                            + "). This code detects errors but does not correct them: read the device again",
                    failure);
        }
        if (unreadable.size() > 1) {
            return wrongCode(dump, "none of the " + unreadable.size() + " blocks tried decodes (or all are damaged)");
        }
        return new DamagedDataException(
                dump.name() + ": damaged cells, or the code file of another memory: " + failure.getMessage()
                        + ", and no other block can tell which",
                failure);
    }

    static RefusedInputException wrongCode(CellDump dump, String evidence) {
        return new RefusedInputException(
                dump.name() + ": wrong code file: " + evidence + ". Use the one that these cells were written with");
    }

    /** The refusal of a failed read, of moved bytes, or of a dump in the wrong place or polarity. */
    Optional<WomException> misread() throws IOException {
        if (!dump.searches) {
            return polarity(dump.isBlank(dump.chip().erased())).map(this::refused);
        }
        Repairs repairs = new Repairs(dump);
        Optional<String> repair = repairs.advice();
        if (repair.isPresent()) {
            return repair.map(this::refused);
        }
        // A memory that the file has, and that is erased, may well lie beside another of the same code.
        boolean blank = dump.isBlank(dump.chip().erased());
        boolean seenBlank = blank && dump.isPlaced() && !new Coverage(dump).missesMemory();
        if (seenBlank) {
            return Optional.empty();
        }
        Optional<WomException> inverted = polarity(blank).map(this::refused);
        return misplaced()
                .or(() -> inverted)
                .or(() -> anyDecodes()
                        ? Optional.empty()
                        : repairs.otherContents().map(this::refused));
    }

    private Optional<String> polarity(boolean blank) throws IOException {
        Erased other = dump.chip().erased() == Erased.ONES ? Erased.ZEROS : Erased.ONES;
        String cure = ". Use `withErased(Erased." + other.name() + ")`";
        if (blank || !dump.isBlank(other)) {
            return Optional.of("wrong polarity: the cells decode only with " + other + " for erased" + cure)
                    .filter(advice -> decodesWhenInverted && !anyDecodes());
        }
        // A code file names its polarity only if that is ff.
        return Optional.of(
                other == Erased.ZEROS && dump.code().placement().erased() == Erased.ONES
                        ? "failed read: every byte of the memory is 00, but the code file says that it erases to ff."
                                + " Check the chip's power, contacts and read protection, and read it again"
                        : "wrong polarity, or a failed read: every byte is " + other
                                + ", as in a blank memory that erases to " + other + cure
                                + " if it is one, and otherwise read the chip again");
    }

    private WomException refused(String what) {
        return new RefusedInputException(dump.name() + ": " + what);
    }

    private Optional<WomException> misplaced() throws IOException {
        boolean hasOtherPlaces = dump.start() > 0 || dump.chip().end() > layout.bytes();
        return anyDecodes() || decodesWhenInverted || !hasOtherPlaces || !dump.searches
                ? Optional.empty()
                : new Locator(dump.chip(), dump.code()).elsewhere(dump.start()).map(RefusedInputException::new);
    }

    /**
     * Whether a write that went through the memory from start to end stopped in this block, when no two others differ.
     * That leaves the first block and the last. A block's index comes last, so a torn block shows the write before.
     */
    private boolean isTorn(long block) throws IOException {
        byte[] cells = dump.cells(block);
        int shown = Block.writeNumber(code, cells);
        int others = firstAt.isEmpty() ? shown : firstAt.lastKey();
        boolean last = block == layout.blocks() - 1;
        if (last && shown == others - 1) {
            return true;
        }
        if (shown == 1 && (last || others == 0) && endsEarly(block, cells)) {
            return true;
        }
        return block == 0 && shown == others && shown < code.writes() && risenInManyPlaces(shown, cells);
    }

    /** Whether the cells stop well short of where a first write, which ends with its checksum, would. */
    private boolean endsEarly(long block, byte[] cells) {
        Block blank = new Block(code, block, new byte[cells.length]);
        byte[] message = new byte[code.messageBytes(1)];
        new Random(0).nextBytes(message);
        return usedLength(cells) + STEP_BYTES
                < usedLength(blank.write(1, message).cells());
    }

    private static int usedLength(byte[] cells) {
        int length = cells.length;
        while (length > 0 && cells[length - 1] == 0) {
            length--;
        }
        return length;
    }

    /** A stray cell breaks one limit of a write. Under the next write, erasing the first broken one shows another. */
    private boolean risenInManyPlaces(int write, byte[] cells) {
        Set<String> broken = new HashSet<>();
        for (int step = 0; step < 4 && 2 * step * STEP_BYTES < cells.length; step++) {
            Arrays.fill(cells, 0, step * STEP_BYTES, (byte) 0);
            new Block(code, 0, cells).brokenLimit(write).ifPresent(broken::add);
        }
        return broken.size() > 2;
    }

    private boolean anyDecodes() {
        return firstAt.higherKey(0) != null;
    }

    private WomException halfFinished(String evidence) {
        return damaged("half-finished write: " + evidence + ". Program that write's cell file again to finish it");
    }

    private WomException damaged(String what) {
        return new DamagedDataException(dump.name() + ": " + what);
    }
}
