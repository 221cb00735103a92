package wom.core.cells;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import wom.core.Erased;
import wom.core.RefusedInputException;
import wom.core.catalog.CodeFile;
import wom.core.image.ImageFormat;
import wom.core.image.RecordOutputStream;
import wom.core.io.InputFile;

/**
 * Writes a cell file as raw bytes or as records: the blocks of a memory in order, its erased tail, and around them all
 * that an old dump has outside the blocks.
 */
public final class CellFileWriter {
    /** A raw file is not padded with more erased bytes than this to reach an address. */
    private static final long MAX_FILL_BYTES = 64 << 20;

    private final OutputStream file;
    private final String name;
    private final CodeFile code;
    private final Erased erased;
    private final @Nullable CellDump old;
    private final @Nullable RecordOutputStream records;

    /** What is added to a position of the old file to give its address. */
    private final long shift;

    /** The address of the memory, and that of the first byte of a raw file. */
    private final long memory;

    private final long origin;

    /** The address of the next byte. */
    private long next;

    /** Starts the file of a memory alone, in the format that the name asks for. */
    public CellFileWriter(OutputStream file, String name, CodeFile code, Erased erased, long address)
            throws IOException {
        this(file, name, code, erased, address, null);
    }

    CellFileWriter(OutputStream file, String name, CodeFile code, Erased erased, long address, @Nullable CellDump old)
            throws IOException {
        this.file = file;
        this.name = name;
        this.code = code;
        this.erased = erased;
        this.old = old;
        this.memory = address;
        this.shift = old == null ? 0 : address - old.start();
        long first = old == null ? address : Math.min(address, old.chip().start() + shift);
        long end = Math.max(
                address + code.cellBytes(), old == null ? 0 : old.chip().end() + shift);
        ImageFormat format = formatOf(name);
        this.records =
                format == ImageFormat.RAW ? null : new RecordOutputStream(file, format, first, end - first, name);
        // An empty dump stands for a blank chip, unless the offset is so high that it must be an address in a CPU's
        // map.
        boolean unplaced = old != null && old.chip().end() == 0 && address > MAX_FILL_BYTES;
        boolean alone = unplaced || (first == address && end == address + code.cellBytes());
        this.origin = alone || shift != 0 ? address : 0;
        this.next = records == null ? origin : first;
        copyOld(0, address);
        moveTo(address);
    }

    /** The format of a cell file that is written under this name. */
    public static ImageFormat formatOf(String name) {
        return ImageFormat.ofOutput(null, name, ImageFormat.IHEX);
    }

    /** What the user must know if this is a raw file that does not start at address 0. */
    Optional<String> placeNote() {
        return records == null && origin > 0 ? Optional.of(aloneNote(name, origin)) : Optional.empty();
    }

    /** That note, for a raw file of a memory at this address. */
    public static String aloneNote(String name, long address) {
        return name + ": holds the memory alone, so program it at " + Device.show(address);
    }

    /** Leaves so many bytes at the memory's start as they are. */
    void keep(long bytes) throws IOException {
        copyOld(next, memory + bytes);
        fillTo(memory + bytes);
    }

    /** Adds the next block, which has 0 for erased. It changes the array. */
    public void write(byte[] block) throws IOException {
        erased.convert(block);
        put(block, 0, block.length);
    }

    /** Adds all that follows the blocks. */
    public void finish() throws IOException {
        long end = memory + code.cellBytes();
        copyOld(next, end);
        fillTo(end);
        copyOld(end, Long.MAX_VALUE / 2);
        if (records != null) {
            records.finish();
        } else if (old != null && !old.chip().hasAddresses()) {
            fillTo(old.chip().end() + shift);
        }
    }

    private void copyOld(long from, long to) throws IOException {
        if (old != null) {
            old.chip()
                    .forEach(Math.max(0, from - shift), Math.max(0, to - shift), (position, bytes, offset, length) -> {
                        moveTo(position + shift);
                        put(bytes, offset, length);
                    });
        }
    }

    /** Records leave a gap outside the memory as a gap. */
    private void moveTo(long address) throws IOException {
        boolean inside = next >= memory && address <= memory + code.cellBytes();
        if (records != null && !inside) {
            records.skipTo(address);
            next = address;
        } else if (!inside && address - next > MAX_FILL_BYTES) {
            throw new RefusedInputException(name + ": a raw file would need " + (address - next)
                    + " erased bytes to reach "
                    + Device.show(address) + ". Name a .hex or .srec file, or give `withOffset` as the position of"
                    + " the memory in a raw dump");
        } else {
            fillTo(address);
        }
    }

    private void fillTo(long address) throws IOException {
        byte[] blank = new byte[(int) Math.max(0, Math.min(address - next, InputFile.BUFFER_BYTES))];
        erased.convert(blank);
        while (next < address) {
            put(blank, 0, (int) Math.min(address - next, blank.length));
        }
    }

    private void put(byte[] bytes, int offset, int length) throws IOException {
        (records == null ? file : records).write(bytes, offset, length);
        next += length;
    }
}
