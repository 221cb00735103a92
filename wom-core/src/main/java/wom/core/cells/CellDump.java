package wom.core.cells;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import wom.core.DamagedDataException;
import wom.core.Erased;
import wom.core.RefusedInputException;
import wom.core.WomException;
import wom.core.catalog.CodeFile;
import wom.core.dump.TextDump;
import wom.core.io.InputFile;
import wom.core.memory.OpenMemory;

/** One memory within a dump that came from a device. Its methods throw with the likeliest cause if it is unusable. */
final class CellDump implements CellBlocks, Closeable {
    /** Whether a {@link Diagnosis} may try the file at other places and in other forms. */
    boolean searches = true;

    private final ChipDump chip;
    private final CodeFile code;
    private final Device device;
    private final Settings settings;
    private final long start;

    /** What the user must know of the byte order of a text dump. */
    private @Nullable String orderNote;

    CellDump(InputFile file, Settings settings) throws IOException {
        this.settings = settings;
        this.code = settings.code();
        this.device = settings.device();
        this.chip = new ChipDump(file, device.erased(), device.offset().orElse(0), code.cellBytes());

        this.start = locate();
    }

    /** Finds the memory's start. For a text dump of words, that takes the byte order in which blocks decode. */
    private long locate() throws IOException {
        Locator locator = new Locator(chip, code);
        TextDump text = chip.text().orElse(null);
        if (text != null && text.orders().size() > 1) {
            for (ByteOrder order : text.orders()) {
                chip.use(text.bytes(order));
                long found = locator.start(device.offset());
                if (locator.anyDecodes(found)) {
                    if (text.showsOrder() && !order.equals(text.orders().get(0))) {
                        orderNote = "swapped bytes: the cells decode only with each word reversed, and are read so";
                    }
                    return found;
                }
            }
            chip.use(text.bytes(text.orders().get(0)));
            if (!text.showsOrder()) {
                orderNote = "no checksum shows the byte order of its words, so they are read as little-endian. If they"
                        + " are not, the bytes around the memory come out swapped: dump single bytes to be sure";
            }
        }
        return locator.start(device.offset());
    }

    ChipDump chip() {
        return chip;
    }

    String name() {
        return chip.name();
    }

    CodeFile code() {
        return code;
    }

    /** Where the memory starts in the file. */
    long start() {
        return start;
    }

    /** Where it starts on the chip. */
    long address() {
        return device.offset().orElse(start);
    }

    /** Whether the user said where it starts. Only then may the dump hold other data. */
    boolean isPlaced() {
        return device.offset().isPresent();
    }

    /** How many bytes of the blocks the file reaches. */
    long presentBytes() {
        long all = code.scheme().bytes();
        return chip.hasAddresses() ? all : Math.max(0, Math.min(all, chip.end() - start));
    }

    boolean isShort() {
        return presentBytes() < code.scheme().bytes();
    }

    /** Whether the blocks are all erased, in this polarity, as far as the file has them. */
    boolean isBlank(Erased polarity) throws IOException {
        return raised(polarity, start, start + code.scheme().bytes())
                .firstData()
                .isEmpty();
    }

    /** Whether the file has nothing but erased bytes, inside the memory or outside. */
    boolean isAllErased() throws IOException {
        return raised(chip.erased(), chip.start(), chip.end()).firstData().isEmpty();
    }

    /** The first address outside the blocks that holds data, unless the memory is a partition. */
    OptionalLong dataOutside() throws IOException {
        return isPlaced()
                ? OptionalLong.empty()
                : raised(chip.erased(), start + code.scheme().bytes(), chip.end())
                        .firstData();
    }

    private Raised raised(Erased polarity, long from, long to) throws IOException {
        return new Raised(chip, code.layout().block(), polarity, from, to);
    }

    /** The wrong cells between the blocks and the end of the memory. */
    long strayCellsOfTail() throws IOException {
        return code.layout().block().correction().isEmpty()
                ? 0
                : raised(chip.erased(), start + code.layout().bytes(), start + code.cellBytes())
                        .strayCells();
    }

    /** A block with 0 for erased. */
    byte[] cells(long block) throws IOException {
        int length = code.layout().block().bytes();
        return chip.cells(start + block * length, length);
    }

    @Override
    public void read(long block, byte[] cells) throws IOException {
        chip.read(start + block * cells.length, cells);
    }

    @Override
    public void readAt(long position, byte[] cells) throws IOException {
        chip.read(start + position, cells);
    }

    @Override
    public Settings settings() {
        return settings;
    }

    /** Refuses a file that cannot be this memory. One that erases to 0xFF may be short: see {@link Coverage}. */
    private void checkExtent(Coverage coverage) throws IOException {
        Optional<WomException> missingLines = coverage.missingLines();
        if (missingLines.isPresent()) {
            throw new Diagnosis(this, 0).misread().orElse(missingLines.get());
        }
        boolean unplacedRecords = !isPlaced() && chip.hasAddresses() && chip.start() >= start + code.cellBytes();
        // What tells the newer of two banks lies at their ends, so there a short file could pass for an older version.
        boolean mayBeShort = chip.erased() == Erased.ONES
                && code.scheme().bytes() == code.layout().bytes();
        if ((isShort() && !mayBeShort) || unplacedRecords || dataOutside().isPresent()) {
            throw new Diagnosis(this, 0).ofLength();
        }
    }

    /** Opens the memory, so that most unusable dumps fail before any long work. */
    OpenMemory open(List<String> notes) throws IOException {
        Coverage coverage = new Coverage(this);
        checkExtent(coverage);
        OpenMemory memory;
        try {
            memory = code.scheme().open(this);
            memory.probe();
            checkHeader(memory);
        } catch (RefusedInputException e) {
            throw String.valueOf(e.getMessage()).startsWith(name() + ": ")
                    ? e
                    : new RefusedInputException(name() + ": " + e.getMessage(), e);
        }
        boolean blank = memory.writesUsed() == 0;
        boolean whole = memory.cutNote().isEmpty();
        // A bad dump is more common than a cut write, and may also move a used memory out of sight.
        Optional<WomException> misread =
                !whole || (blank && !isAllErased()) ? new Diagnosis(this, 0).misread() : Optional.empty();
        if (misread.isPresent()) {
            throw misread.get();
        }
        if (coverage.endsInUsedBlocks(whole)) {
            throw new Diagnosis(this, 0).ofEarlyEnd();
        }
        Stream.of(
                        coverage.notes(blank && whole).stream(),
                        Stream.ofNullable(orderNote),
                        new Repairs(this).lengthNote().stream())
                .flatMap(Function.identity())
                .forEach(note -> notes.add(name() + ": " + note));
        memory.cutNote().ifPresent(note -> notes.add(name() + ": " + note));
        return memory;
    }

    /** Block 0 decodes, so a header that cannot be right is that of another code. */
    private void checkHeader(OpenMemory memory) throws IOException {
        try {
            memory.header();
        } catch (DamagedDataException e) {
            throw Diagnosis.wrongCode(this, String.valueOf(e.getMessage()));
        }
    }

    @Override
    public WomException explain(DamagedDataException failure) throws IOException {
        Diagnosis diagnosis = new Diagnosis(this, 0);
        Optional<WomException> misread = diagnosis.misread();
        if (misread.isPresent()) {
            return misread.get();
        }
        return new Coverage(this).endsInUsedBlocks(false)
                ? diagnosis.ofEarlyEnd()
                : new DamagedDataException(name() + ": " + failure.getMessage(), failure);
    }

    /** The likeliest reason why this block does not decode. */
    @Override
    public WomException explain(long block, DamagedDataException failure) throws IOException {
        chip.checkUnchanged();
        return new Diagnosis(this, block).ofBlock(failure);
    }

    @Override
    public void close() throws IOException {
        chip.close();
    }
}
