package wom.core.cells;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import wom.core.DamagedDataException;
import wom.core.ImageHeader;
import wom.core.MemoryFullException;
import wom.core.image.Extent;
import wom.core.image.ImageFormat;
import wom.core.image.Images;
import wom.core.io.InputFile;
import wom.core.io.Output;
import wom.core.memory.Blocks;
import wom.core.memory.Condition;
import wom.core.memory.OpenMemory;
import wom.core.memory.Scheme;
import wom.core.memory.Write;

/** One piece of work on the cell files of one memory, on many threads and in bounded memory. */
public final class CellCoder implements Closeable {

    private final Settings settings;
    private final Scheme scheme;
    private final @Nullable CellDump dump;
    private final List<String> notes = new ArrayList<>();

    /** A memory that is blank for lack of any cells. */
    private record Blank(Settings settings) implements CellBlocks {
        @Override
        public void read(long block, byte[] cells) throws IOException {
            ERASED.read(block, cells);
        }
    }

    /** Takes the cells as they are now. Null cells are blank. */
    public CellCoder(Settings settings, @Nullable InputFile cells) throws IOException {
        this.settings = settings;
        this.scheme = settings.code().scheme();
        this.dump = cells == null ? null : new CellDump(cells, settings);
    }

    /** Makes the cells after the next write, once each old block has been seen to decode. */
    public Outcome encode(ImageFile file, Output output) throws IOException {
        OpenMemory memory = dump == null ? scheme.open(Blocks.ERASED) : dump.open(notes);
        InputImage given =
                new InputImage(file, memory.header().map(ImageHeader::format).orElse(null), scheme.mostImageBytes());
        notes.addAll(given.notes());
        boolean unchanged = memory.holds(given);
        InputImage image = unchanged ? given : asHeld(given, memory);
        unchanged |= !image.equals(given);
        Write write = unchanged && settings.skipUnchanged() ? memory.again(image) : next(memory, image);

        Device device = settings.device();
        long address = dump == null ? device.offset().orElse(0) : dump.address();
        scheme.checkAddress(address);
        CellFileWriter cells =
                new CellFileWriter(output.stream(), output.name(), settings.code(), device.erased(), address, dump);
        cells.keep(write.start());
        ChangeCounter changes =
                new ChangeCounter(device, scheme.layout().block().levels(), address + write.start());
        Condition after = write.condition(write.apply(dump == null ? new Blank(settings) : dump, block -> {
            changes.add(block.before(), block.after().cells());
            cells.write(block.after().cells());
        }));
        cells.finish();
        cells.placeNote().ifPresent(notes::add);
        if (unchanged) {
            notes.add(image.name() + ": the memory already holds this image, "
                    + (after.writesUsed() == memory.writesUsed()
                            ? "so no write is spent"
                            : "yet a write is spent on it. To spend none, use `withSkipUnchanged(true)`"));
        }
        notes.addAll(write.notes());
        Outcome outcome = outcome(after, image.header(), image.extent(), changes.finish());
        output.sync();
        given.checkUnchanged();
        publish(output);
        return outcome;
    }

    /** An ELF file from which version 1.0 made the memory's image counts as unchanged. */
    private InputImage asHeld(InputImage given, OpenMemory memory) throws IOException {
        InputImage former = given.bySegments().orElse(null);
        if (former == null || !memory.holds(former)) {
            return given;
        }
        notes.add(given.name() + ": the memory holds this file's whole segments, as version 1.0 stored them. "
                + (settings.skipUnchanged()
                        ? "That counts as unchanged; to store its sections alone, leave out `withSkipUnchanged(true)`"
                        : "A write is spent on its sections alone. To spend none, use `withSkipUnchanged(true)`"));
        return settings.skipUnchanged() ? former : given;
    }

    private Write next(OpenMemory memory, InputImage image) throws IOException {
        try {
            memory.checkWriteLeft();
        } catch (MemoryFullException e) {
            throw new MemoryFullException(Objects.requireNonNull(dump).name() + ": " + e.getMessage() + cure(image));
        }
        try {
            return memory.next(image);
        } catch (MemoryFullException e) {
            boolean erased = memory.writesUsed() == 0 && memory.cutNote().isEmpty();
            throw new MemoryFullException(
                    image.name() + ": " + e.getMessage() + (erased ? ": plan a larger memory" : cure(image)));
        }
    }

    /** What to do with a used memory that does not take this image. */
    private String cure(InputImage image) throws IOException {
        try {
            scheme.open(Blocks.ERASED).next(image);
            return ". Erase it, and encode again without these cells";
        } catch (MemoryFullException e) {
            return ". The image would not fit an erased memory either: plan a larger memory";
        }
    }

    /**
     * Writes the image that the cells hold, once every block has passed its checksum. A null format goes by the name.
     */
    public Outcome decode(Output output, @Nullable ImageFormat format) throws IOException {
        CellDump cells = Objects.requireNonNull(dump);
        OpenMemory memory = cells.open(notes).checkedIf(settings.strict(), cells.name() + ": ");
        ImageHeader header = memory.header().orElse(null);
        if (header == null) {
            throw memory.cutNote().isPresent()
                    ? new DamagedDataException(
                            cells.name() + ": " + memory.cutNote().get())
                    : cells.explain(0, new DamagedDataException("block 0 is erased"));
        }
        Extent extent;
        try (InputStream stored = memory.image()) {
            ImageFormat chosen = ImageFormat.ofOutput(format, output.name(), header.format());
            extent = Images.save(header.format(), stored, header.length(), cells.name(), chosen, output.stream());
            // Damage past the image's end would fail the next write, so it is reported now.
            stored.transferTo(OutputStream.nullOutputStream());
        }
        Outcome outcome = outcome(memory.condition(), header, extent, Outcome.Changes.NONE);
        output.sync();
        publish(output);
        return outcome;
    }

    /** Checks every block. */
    public Outcome status() throws IOException {
        CellDump cells = Objects.requireNonNull(dump);
        OpenMemory memory = cells.open(notes).checkedIf(settings.strict(), cells.name() + ": ");
        return outcome(memory.condition(), memory.header().orElse(null), null, Outcome.Changes.NONE);
    }

    /** The same, but a failure starts no search for its cause, which can take far longer than the check. */
    public Outcome statusWithoutSearch() throws IOException {
        Objects.requireNonNull(dump).searches = false;
        return status();
    }

    /** The blocks as the dump has them, wrong cells and all. */
    public Blocks blocks() {
        return Objects.requireNonNull(dump);
    }

    /** Hands the output over, if the cells stood still while they were read. */
    private void publish(Output output) throws IOException {
        if (dump != null) {
            dump.chip().checkUnchanged();
        }
        output.publish();
    }

    private Outcome outcome(
            Condition ofBlocks, @Nullable ImageHeader header, @Nullable Extent extent, Outcome.Changes changes)
            throws IOException {
        Condition condition = ofBlocks.plusHarmless(dump == null ? 0 : dump.strayCellsOfTail());
        condition.wear().warning().ifPresent(notes::add);
        return new Outcome(
                condition, Optional.ofNullable(header), Optional.ofNullable(extent), changes, List.copyOf(notes));
    }

    @Override
    public void close() throws IOException {
        if (dump != null) {
            dump.close();
        }
    }
}
