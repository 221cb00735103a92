package wom.core.device;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import wom.core.DamagedDataException;
import wom.core.MemoryStatus;
import wom.core.ProgramLimit;
import wom.core.WomCode;
import wom.core.internal.Internals;
import wom.core.journal.Journal;

/**
 * The files through which Java and the C programs of device/test and bench exchange codes and memories. Their C side is
 * device/test/cases.h.
 */
final class Cases {
    private Cases() {}

    /**
     * A memory at one moment, and what it holds.
     *
     * @param code the number of its code
     * @param version 0 if it holds no image, and −1 if it does not decode
     * @param clean whether it is known to show no cut
     * @param cells as the chip holds them
     */
    @SuppressWarnings("ArrayRecordComponent")
    record State(int code, int version, boolean clean, byte[] cells, byte[] image) {
        void write(OutputStream out) throws IOException {
            out.write(ByteBuffer.allocate(20)
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .putInt(code)
                    .putInt(version)
                    .putInt(clean ? 1 : 0)
                    .putInt(cells.length)
                    .putInt(image.length)
                    .array());
            out.write(cells);
            out.write(image);
        }

        /** The next state of a file, or null at its end. */
        static State read(InputStream in) throws IOException {
            ByteBuffer head = ByteBuffer.wrap(in.readNBytes(20)).order(ByteOrder.LITTLE_ENDIAN);
            return !head.hasRemaining()
                    ? null
                    : new State(
                            head.getInt(),
                            head.getInt(),
                            head.getInt() == 1,
                            in.readNBytes(head.getInt()),
                            in.readNBytes(head.getInt()));
        }

        /** What Java reads from cells that have 0 for erased. */
        static State of(int number, WomCode code, byte[] cells) {
            try {
                MemoryStatus status = code.status(cells);
                byte[] image = status.writesUsed() == 0 ? new byte[0] : code.decode(cells);
                return new State(number, status.writesUsed(), !status.isCutShort(), converted(code, cells), image);
            } catch (DamagedDataException e) {
                return new State(number, -1, false, converted(code, cells), new byte[0]);
            }
        }
    }

    /** A code, with the length of the images that it was planned for. */
    record Planned(WomCode code, int imageBytes) {}

    /** Cells with the chip's polarity from those with 0 for erased, or the reverse. */
    static byte[] converted(WomCode code, byte[] cells) {
        byte[] copy = cells.clone();
        code.erased().convert(copy);
        return copy;
    }

    /** Writes each code file, and {@code codes.h} with their headers and the list of them. */
    static void writeCodes(Path directory, List<Planned> codes) throws IOException {
        StringBuilder headers = new StringBuilder();
        StringBuilder list = new StringBuilder("\nconst test_code test_codes[] = {\n");
        for (int i = 0; i < codes.size(); i++) {
            WomCode code = codes.get(i).code();
            Files.writeString(directory.resolve(i + ".json"), code.toJson());
            DeviceCode device = DeviceCode.of(Internals.file(code));
            ProgramLimit limit =
                    device.journal().flatMap(Journal::limit).orElse(new ProgramLimit(Integer.MAX_VALUE, 1));
            headers.append(CHeader.of(device, "code" + i));
            list.append(String.format(
                    Locale.ROOT,
                    "    {&code%d, CODE%d_WORK_BYTES, CODE%d_MEMORY_BYTES, %d, %d, %d, %d, %d},%n",
                    i,
                    i,
                    i,
                    device.ram().stackBytes(),
                    device.tableBytes(),
                    codes.get(i).imageBytes(),
                    limit.programs(),
                    limit.unitBytes()));
        }
        Files.writeString(
                directory.resolve("codes.h"),
                headers + list.toString() + "};\nconst uint32_t test_code_count = " + codes.size() + ";\n");
    }

    static OutputStream create(Path file) throws IOException {
        return new BufferedOutputStream(Files.newOutputStream(file));
    }
}
