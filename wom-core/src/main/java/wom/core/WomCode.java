package wom.core;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import wom.core.catalog.CodeFile;
import wom.core.family.CapacityRegion;
import wom.core.family.Layout;
import wom.core.image.ImageFormat;
import wom.core.image.Images;
import wom.core.journal.Journal;
import wom.core.memory.Blocks;
import wom.core.memory.Image;
import wom.core.memory.OpenMemory;
import wom.core.memory.RawBlocks;
import wom.core.memory.Write;
import wom.core.util.Bytes;
import wom.core.util.Lazy;

/**
 * A code for one memory: it writes t images, one after the other, into cells that only rise. If it is a {@linkplain
 * #isJournal journal}, it writes only what changed, until the memory is full.
 *
 * <p>Cell arrays are laid out as cell files, but <b>always with 0 for erased</b>, even if the code was planned with
 * {@link Erased#ONES}: pass them through {@link Erased#convert} on their way to and from such a chip, or use {@link
 * CellFiles}, which does. Writes count from 1. Immutable and thread-safe; the same
 * cells and image always give the same new cells.
 */
public final class WomCode {

    private static final String INVERT_ARRAY = "Arrays have 0 for erased: pass these through Erased.ONES.convert first";

    private final CodeFile file;
    private final Layout layout;
    private final Concatenation concatenation;
    private final Lazy<String> json;
    private final boolean strict;

    private interface Step<T> {
        T run(OpenMemory memory) throws IOException;
    }

    private WomCode(CodeFile file) {
        this(file, false);
    }

    private WomCode(CodeFile file, boolean strict) {
        this.strict = strict;
        this.file = file;
        this.layout = file.layout();
        this.concatenation = new Concatenation(file.scheme());
        this.json = new Lazy<>(file::format);
    }

    /**
     * Loads the text of a code file.
     *
     * @throws RefusedInputException if it is malformed, newer than this release, past a limit, or not a sound code
     */
    public static WomCode fromJson(String json) {
        return new WomCode(CodeFile.of(json));
    }

    /**
     * Loads a code file.
     *
     * @throws RefusedInputException as {@link #fromJson} does, naming the file
     */
    public static WomCode read(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            byte[] bytes = in.readNBytes(CodeFile.MAX_BYTES + 1);
            if (bytes.length > CodeFile.MAX_BYTES) {
                throw new RefusedInputException("larger than the limit of " + CodeFile.MAX_BYTES + " bytes");
            }
            return new WomCode(CodeFile.parse(bytes));
        } catch (RefusedInputException e) {
            throw new RefusedInputException(file + ": not a usable code file: " + e.getMessage(), e);
        }
    }

    /** The code file. Keep it: the cells cannot be read without it. */
    public String toJson() {
        return json.get();
    }

    /**
     * This code, set to refuse a journal that shows a {@linkplain MemoryStatus#isCutShort cut}, or damage that looks
     * like one. Every method that reads an array then throws {@link DamagedDataException} where it would fall back on
     * the newest whole version. {@link #encode} still takes such cells, since a write clears the cut. The choice is no
     * part of the code file or of {@link #equals}; it is the default of {@link CellFiles#withStrict}.
     */
    public WomCode withStrict(boolean refuseCuts) {
        return new WomCode(file, refuseCuts);
    }

    boolean isStrict() {
        return strict;
    }

    /** The construction. */
    public Family family() {
        return file.family();
    }

    CodeFile file() {
        return file;
    }

    /**
     * Whether a write appends only what changed. Then {@link #writes}, {@link #imageBytes} and the rates describe the
     * blocks under the journal, and {@link #status} tells what a memory can still take.
     */
    public boolean isJournal() {
        return file.scheme() instanceof Journal;
    }

    /** The wrong cells that the code corrects. Without a correction it only detects them. */
    public Optional<Correction> correction() {
        return layout.block().correction();
    }

    /** The polarity of the code's cell files. Arrays always have 0 for erased. */
    public Erased erased() {
        return file.placement().erased();
    }

    /** Where the memory starts on its device, if the planner was told. Arrays always hold the memory alone. */
    public OptionalLong offset() {
        return file.placement().offset();
    }

    /** The levels of a cell, Q. */
    public int levels() {
        return layout.block().levels();
    }

    /** The number of writes, t. */
    public int writes() {
        return layout.block().writes();
    }

    /** The cells of the memory, N₁, without any erased tail. */
    public long cells() {
        return layout.cells();
    }

    /** The length of a cell file: the blocks, and an erased tail if the memory's size was given. */
    public long cellBytes() {
        return file.cellBytes();
    }

    /** The largest raw image that this write holds. */
    public long imageBytes(int write) {
        concatenation.checkWrite(write);
        return layout.imageBytes(write);
    }

    /** Image bits per cell over all writes, net of every overhead. */
    public double sumRate() {
        return layout.sumRate();
    }

    /** The highest sum-rate that any code with these levels and writes can have. */
    public double capacity() {
        return CapacityRegion.sumCapacity(levels(), writes());
    }

    /**
     * This write's speed on one core by the planner's cost model, in multiples of the yardstick Y, which is 0.316 MB/s
     * on an AMD EPYC (Zen 5).
     */
    public double estimatedSpeed(int write) {
        concatenation.checkWrite(write);
        return layout.block().estimatedSpeed(write);
    }

    /** The memory block by block. */
    public Concatenation concatenation() {
        return concatenation;
    }

    /**
     * The cells of an erased memory: zeros, whatever the code's {@link #erased polarity}.
     *
     * @throws RefusedInputException if they do not fit in an array
     */
    public byte[] blank() {
        return Bytes.allocate(cellBytes());
    }

    /** How many writes the cells have taken; 0 if they are erased. */
    public int writesUsed(byte[] cells) {
        return on(cells, OpenMemory::writesUsed);
    }

    /**
     * Checks every block, and says how much of the memory is used and how many cells are wrong.
     *
     * @throws DamagedDataException if the cells do not decode
     */
    public MemoryStatus status(byte[] cells) {
        return new MemoryStatus(on(cells, OpenMemory::condition));
    }

    /**
     * The cells after the next write of a raw image, on the calling thread. The given cells are not changed. None
     * falls, not even one that is wrong.
     *
     * @throws MemoryFullException if the image is too large or no write is left
     * @throws DamagedDataException if the given cells do not decode, also because they have 0xFF for erased, or if the
     *     write would leave a sector with more wrong cells than the code corrects
     * @throws WomException if the thread is interrupted
     */
    public byte[] encode(byte[] cells, byte[] image) {
        return on(cells, false, memory -> {
            byte[] next = cells.clone();
            Write write = memory.next(Image.of(ImageFormat.RAW, image));
            write.apply(blocks(cells), block -> {
                byte[] written = block.after().cells();
                System.arraycopy(
                        written, 0, next, (int) (write.start() + block.block() * written.length), written.length);
            });
            return next;
        });
    }

    /**
     * The format and the stored length of the image that the cells hold. It decodes only block 0, except in a journal.
     *
     * @throws DamagedDataException if the cells are erased, have 0xFF for erased, or block 0 is damaged
     */
    public ImageHeader header(byte[] cells) {
        return on(cells, WomCode::header);
    }

    private static ImageHeader header(OpenMemory memory) throws IOException {
        return memory.header()
                .orElseThrow(() -> new DamagedDataException(
                        memory.cutNote().orElse("block 0 is erased, so the memory holds no image")));
    }

    /** An array has no room for a warning, and an older version must not pass for the newest in silence. */
    private static byte[] read(OpenMemory memory, InputStream bytes, long length) throws IOException {
        memory.cutNote().ifPresent(note -> System.getLogger("wom.core").log(System.Logger.Level.WARNING, note));
        try (bytes) {
            byte[] array = Bytes.allocate(length);
            bytes.readNBytes(array, 0, array.length);
            bytes.transferTo(OutputStream.nullOutputStream());
            return array;
        }
    }

    private static byte[] image(OpenMemory memory) throws IOException {
        long length = header(memory).length();
        return read(memory, memory.image(), length);
    }

    /**
     * The bytes that the last write stored, on the calling thread. If the {@link #header} says that the image is not
     * raw, they are its {@linkplain Images stored form}; {@link #decode(byte[], ImageFormat)} gives a file instead.
     *
     * <p>A journal gives its newest whole version. If a later write was cut short or is damaged, it logs a warning to
     * {@code wom.core}; {@link MemoryStatus#isCutShort} tells a program the same, and {@link #withStrict} makes it an
     * error.
     *
     * @throws DamagedDataException if the cells are erased, have 0xFF for erased, or any block is damaged
     */
    public byte[] decode(byte[] cells) {
        return on(cells, WomCode::image);
    }

    /**
     * The image as a file of this format, whatever it was stored from; see {@link Images#render}.
     *
     * @throws DamagedDataException as {@link #decode(byte[])} does
     * @throws RefusedInputException if the format cannot hold the image
     */
    public byte[] decode(byte[] cells, ImageFormat format) {
        return on(cells, memory -> {
            byte[] stored = image(memory);
            ByteArrayOutputStream out = new ByteArrayOutputStream();
            Images.render(
                    header(memory).format(), new ByteArrayInputStream(stored), stored.length, "the cells", format, out);
            return out.toByteArray();
        });
    }

    /**
     * A range of the bytes that {@link #decode(byte[])} gives. It decodes only the blocks that hold the range, and
     * block 0 for the header, so it does not see damage elsewhere. A journal is decoded whole.
     *
     * @throws RefusedInputException unless the range lies within the image
     * @throws DamagedDataException as {@link #decode(byte[])} does, for those blocks
     */
    public byte[] decodeRange(byte[] cells, long from, int length) {
        return on(cells, memory -> decodeRange(memory, from, length));
    }

    static byte[] decodeRange(OpenMemory memory, long from, int length) throws IOException {
        long imageLength = header(memory).length();
        if (from < 0 || length < 0 || from > imageLength - length) {
            throw new RefusedInputException(
                    "the image has " + imageLength + " bytes, so it has no range of " + length + " from byte " + from);
        }
        return read(memory, memory.range(from, from + length), length);
    }

    private Blocks blocks(byte[] cells) {
        return new RawBlocks(
                layout.block(),
                (position, into) -> System.arraycopy(cells, (int) position, into, 0, into.length),
                INVERT_ARRAY);
    }

    private <T> T on(byte[] cells, Step<T> step) {
        return on(cells, strict, step);
    }

    private <T> T on(byte[] cells, boolean refuseCuts, Step<T> step) {
        if (cells.length != cellBytes()) {
            throw new RefusedInputException(
                    "the cells take " + cells.length + " bytes, not this code's " + cellBytes());
        }
        try {
            return step.run(file.scheme().open(blocks(cells)).checkedIf(refuseCuts, ""));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof WomCode code && toJson().equals(code.toJson());
    }

    @Override
    public int hashCode() {
        return toJson().hashCode();
    }

    @Override
    public String toString() {
        return family() + " code, " + writes() + " writes in " + cells() + " cells of " + levels() + " levels";
    }
}
