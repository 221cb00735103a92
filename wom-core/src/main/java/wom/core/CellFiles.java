package wom.core;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import wom.core.catalog.Placement;
import wom.core.cells.CellCoder;
import wom.core.cells.Device;
import wom.core.cells.ImageFile;
import wom.core.cells.Outcome;
import wom.core.cells.Settings;
import wom.core.image.ImageFormat;
import wom.core.image.Images;
import wom.core.image.Leniency;
import wom.core.io.InputFile;
import wom.core.io.Output;
import wom.core.memory.RawBlocks;

/**
 * Encodes and decodes one memory from file to file or from stream to stream, on many threads and in bounded memory.
 *
 * <pre>{@code
 * CellFiles files = CellFiles.of(code).withErased(Erased.ONES);
 * files.encode(null, Path.of("v1.bin"), ImageFormat.RAW, Set.of(), Path.of("1.cells"));
 * files.encode(Path.of("1.cells"), Path.of("v2.hex"), ImageFormat.IHEX, Set.of(), Path.of("2.cells"));
 * files.decode(Path.of("2.cells"), Path.of("back.srec"), ImageFormat.SREC);
 * }</pre>
 * <p>An output file appears whole or not at all. Cells are read as raw bytes, Intel HEX or S-records, whichever the
 * file holds, and are written as records if the name says so. A cell file may be longer than the memory if its tail is
 * erased, and with an {@link #withOffset offset} it may be the dump of a whole chip. Any file may be a pipe or a
 * device. Every exception's message names the file and the cause. Immutable and thread-safe: each setting gives a
 * changed copy.
 */
public final class CellFiles {
    /** Hears how far the work is, on the thread that asked for it. An exception from it abandons the work. */
    @FunctionalInterface
    public interface Progress {
        /** Counts the image bytes that the write has room for: blocks past the image's end take their time too. */
        void update(long doneBytes, long totalBytes);
    }

    /**
     * What a memory holds.
     *
     * @param write how many writes it has taken
     * @param header the kind and the stored length of its image
     */
    public record Result(int write, ImageHeader header) {}

    private static final String CELL_STREAM = "the cell stream";

    private static final int DEFAULT_WORD_BYTES = 4;
    private static final int DEFAULT_PAGE_BYTES = 256;

    private final WomCode code;
    private final Settings settings;
    private final boolean overwrite;
    private final Consumer<CellReport> listener;

    private CellFiles(WomCode code, Settings settings, boolean overwrite, Consumer<CellReport> listener) {
        this.code = code;
        this.settings = settings;
        this.overwrite = overwrite;
        this.listener = listener;
    }

    /** Works with the polarity and offset that the code remembers, on every core, and overwrites nothing. */
    public static CellFiles of(WomCode code) {
        Device device = new Device(code.erased(), code.offset(), DEFAULT_WORD_BYTES, DEFAULT_PAGE_BYTES);
        int threads = Runtime.getRuntime().availableProcessors();
        return new CellFiles(
                code,
                new Settings(code.file(), device, threads, false, code.isStrict(), (done, all) -> {}),
                false,
                CellFiles::logCut);
    }

    /** Without a receiver for reports, an older version must still not pass for the newest in silence. */
    private static void logCut(CellReport report) {
        if (report.status().isCutShort()) {
            report.notes().forEach(note -> System.getLogger("wom.core").log(System.Logger.Level.WARNING, note));
        }
    }

    private CellFiles with(Device device, int threads, boolean skipUnchanged, BiConsumer<Long, Long> progress) {
        return new CellFiles(
                code,
                new Settings(code.file(), device, threads, skipUnchanged, settings.strict(), progress),
                overwrite,
                listener);
    }

    private CellFiles with(Device device) {
        return with(device, settings.threads(), settings.skipUnchanged(), settings.progress());
    }

    /** Sets the polarity of the cell files, both read and written. */
    public CellFiles withErased(Erased polarity) {
        Device device = settings.device();
        return with(new Device(polarity, device.offset(), device.wordBytes(), device.pageBytes()));
    }

    /**
     * Sets where the memory starts in a dump of the whole chip, or in records its address. {@code encode} then keeps
     * every byte outside the memory. A raw file that is no longer than the memory may also hold the memory alone.
     */
    public CellFiles withOffset(long offset) {
        Device device = settings.device();
        OptionalLong checked = OptionalLong.of(Placement.checkOffset(offset));
        return with(new Device(device.erased(), checked, device.wordBytes(), device.pageBytes()));
    }

    /**
     * Sets the sizes of the device's words and pages, in which a {@link CellReport} counts. The defaults are 4 and 256.
     */
    public CellFiles withProgramUnits(int wordBytes, int pageBytes) {
        return with(new Device(settings.device().erased(), settings.device().offset(), wordBytes, pageBytes));
    }

    /** Sets whether an image that the memory already holds spends no write. The output then has the same cells. */
    public CellFiles withSkipUnchanged(boolean skip) {
        return with(settings.device(), settings.threads(), skip, settings.progress());
    }

    /**
     * Sets who gets the report of each {@code encode} and {@code decode} that succeeds. By default only a journal's
     * {@linkplain MemoryStatus#isCutShort cut} is logged.
     */
    public CellFiles withReport(Consumer<CellReport> receiver) {
        return new CellFiles(code, settings, overwrite, receiver);
    }

    /**
     * Sets the most threads that work on blocks. No output depends on it.
     *
     * @throws RefusedInputException if the count is less than 1
     */
    public CellFiles withThreads(int count) {
        if (count < 1) {
            throw new RefusedInputException("the number of threads must be at least 1, not " + count);
        }
        return with(settings.device(), count, settings.skipUnchanged(), settings.progress());
    }

    /**
     * Sets whether reading throws {@link DamagedDataException}, and writes nothing, if a journal shows a {@linkplain
     * MemoryStatus#isCutShort cut} or damage that looks like one. {@code encode} still takes such cells.
     */
    public CellFiles withStrict(boolean refuseCuts) {
        return new CellFiles(
                code,
                new Settings(
                        code.file(),
                        settings.device(),
                        settings.threads(),
                        settings.skipUnchanged(),
                        refuseCuts,
                        settings.progress()),
                overwrite,
                listener);
    }

    /** Sets whether an output may replace a file. */
    public CellFiles withOverwrite(boolean allowed) {
        return new CellFiles(code, settings, allowed, listener);
    }

    /** Sets who hears of progress. */
    public CellFiles withProgress(Progress receiver) {
        return with(settings.device(), settings.threads(), settings.skipUnchanged(), receiver::update);
    }

    /**
     * Makes the cells after the next write, once each old block has been seen to decode. They keep all that the old
     * file has outside the memory, and need no erase even if it has wrong cells.
     *
     * @param cells the present cells, or null for a blank memory
     * @param format null goes by the image's name; see {@link ImageFormat#ofInput}
     * @param out may be the same file as {@code cells}, if overwriting is allowed
     * @throws MemoryFullException if the image is too large or no write is left
     * @throws DamagedDataException if the cells are damaged, truncated or half written
     * @throws RefusedInputException for the wrong code or polarity, a faulty image, an input that cannot be opened or
     *     that changes, or an output that is taken
     */
    public Result encode(
            @Nullable Path cells, Path image, @Nullable ImageFormat format, Set<Leniency> accepted, Path out)
            throws IOException {
        checkDistinct(image, "the image", out);
        try (InputFile cellFile = cells == null ? null : InputFile.of(cells);
                InputFile imageFile = InputFile.of(image);
                Output output = Output.of(out, overwrite);
                CellCoder coder = new CellCoder(settings, cellFile)) {
            Optional<String> lost = cells == null ? writesLost(out) : Optional.empty();
            Outcome outcome = coder.encode(new ImageFile(imageFile, format, accepted), output);
            return result(lost.map(outcome::withNote).orElse(outcome));
        }
    }

    /**
     * As {@link #encode(Path, Path, ImageFormat, Set, Path)}, over streams. It reads the inputs to their ends and
     * closes none. The output gets its first byte only when all of it is sound, so streams of more than a few megabytes
     * pass through the temporary directory. {@link Channels} turns a channel into a stream.
     */
    public Result encode(
            @Nullable InputStream cells,
            InputStream image,
            @Nullable ImageFormat format,
            Set<Leniency> accepted,
            OutputStream out)
            throws IOException {
        try (InputFile cellStream = cells == null ? null : InputFile.of(CELL_STREAM, cells);
                InputFile imageStream = InputFile.of("the image stream", image);
                Output output = Output.of(out);
                CellCoder coder = new CellCoder(settings, cellStream)) {
            return result(coder.encode(new ImageFile(imageStream, format, accepted), output));
        }
    }

    /**
     * Writes the image that the cells hold, once every block has passed its checksum.
     *
     * @param format the format of the output, whatever the image was stored from; null goes by its name. See {@link
     *     Images#save}.
     * @throws DamagedDataException if the cells are blank, damaged, truncated or half written
     * @throws RefusedInputException for the wrong code or polarity, cells that cannot be opened, an image that the
     *     format cannot hold, or an output that is taken
     */
    public Result decode(Path cells, Path out, @Nullable ImageFormat format) throws IOException {
        checkDistinct(cells, "the cell file", out);
        try (InputFile cellFile = InputFile.of(cells);
                Output output = Output.of(out, overwrite);
                CellCoder coder = new CellCoder(settings, cellFile)) {
            return result(coder.decode(output, format));
        }
    }

    /** As {@link #decode(Path, Path, ImageFormat)}, over streams, which it treats as {@code encode} does. */
    public Result decode(InputStream cells, OutputStream out, @Nullable ImageFormat format) throws IOException {
        try (InputFile cellStream = InputFile.of(CELL_STREAM, cells);
                Output output = Output.of(out);
                CellCoder coder = new CellCoder(settings, cellStream)) {
            return result(coder.decode(output, format));
        }
    }

    /**
     * Checks every block of a memory, which may be blank, and says how much of it is used.
     *
     * @throws DamagedDataException if the cells are damaged, truncated or half written
     * @throws RefusedInputException for the wrong code or polarity, or cells that cannot be opened
     */
    public CellReport status(Path cells) throws IOException {
        try (InputFile cellFile = InputFile.of(cells);
                CellCoder coder = new CellCoder(settings, cellFile)) {
            return new CellReport(coder.status());
        }
    }

    /**
     * As {@link WomCode#decodeRange}, from a raw cell file or a device. It reads only the blocks that it decodes. The
     * channel stays open.
     */
    public byte[] decodeRange(SeekableByteChannel cells, long from, int length) throws IOException {
        try (InputFile file = InputFile.of("the cell channel", cells)) {
            Erased erased = settings.device().erased();
            long start = file.size() == code.cellBytes()
                    ? 0
                    : settings.device().offset().orElse(0);
            long end = start + code.file().scheme().bytes();
            if (file.size() < end) {
                throw new DamagedDataException(
                        file.name() + ": truncated: it has " + file.size() + " bytes, but the memory ends at " + end);
            }
            RawBlocks.Source blocks = (position, bytes) -> {
                file.read(start + position, bytes, 0, bytes.length);
                erased.convert(bytes);
            };
            String cure = "Use `withErased(Erased." + (erased == Erased.ONES ? "ZEROS" : "ONES") + ")`";
            return WomCode.decodeRange(
                    code.file()
                            .scheme()
                            .open(new RawBlocks(code.file().layout().block(), blocks, cure))
                            .checkedIf(settings.strict(), file.name() + ": "),
                    from,
                    length);
        }
    }

    private Result result(Outcome outcome) {
        listener.accept(new CellReport(outcome));
        return new Result(outcome.condition().writesUsed(), outcome.header().orElseThrow());
    }

    /** A warning, if a first write is about to replace the cells of a memory that is in use. */
    private Optional<String> writesLost(Path out) throws IOException {
        try {
            int used = Files.isRegularFile(out)
                    ? withProgress((done, all) -> {})
                            .withStrict(false)
                            .status(out)
                            .status()
                            .writesUsed()
                    : 0;
            return used == 0
                    ? Optional.empty()
                    : Optional.of(out + ": held a memory at write " + used + ", and now starts again at write 1, which"
                            + " needs an erased chip. To go on from old cells, pass them as `cells`");
        } catch (WomException notCells) {
            return Optional.empty();
        }
    }

    /** Permission to overwrite is meant for an old output: an input of another kind may be the only copy. */
    private static void checkDistinct(Path input, String role, Path out) throws IOException {
        if (Files.isRegularFile(input) && Files.exists(out) && Files.isSameFile(input, out)) {
            throw new RefusedInputException(out + ": is " + role + " itself; name another file for the output");
        }
    }
}
