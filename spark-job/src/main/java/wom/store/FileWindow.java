package wom.store;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Objects;
import java.util.zip.CRC32C;
import org.apache.parquet.io.SeekableInputStream;
import org.jspecify.annotations.Nullable;

/**
 * The bytes of a file around the place that is being read, in one buffer that is used again and again.
 *
 * <p>It reads ahead by half of what it has read in a row. So a reader that picks a few places fetches little else, and
 * one that goes through the file soon makes large requests.
 */
final class FileWindow implements Closeable {
    /** A local read costs next to nothing, and what was read ahead of a large page has to be moved. */
    private static final int LOCAL_AHEAD_BYTES = 32 << 10;

    private static final int REMOTE_AHEAD_BYTES = 4 << 20;
    private static final int LEAST_BYTES = 256;
    private static final int SUM_BYTES = 256 << 10;

    private final Location file;
    private final long length;
    private final @Nullable CRC32C crc;
    private @Nullable SeekableInputStream in;
    private byte[] buffer = new byte[0];
    private long start;
    private long end;

    /** Where the present run of reads began. */
    private long runStart;

    /** How much of the file the checksum covers. */
    private long summed;

    /** If it is to give the file's {@link #checksum}, it sums the bytes as they pass. */
    FileWindow(Location location, boolean summing) throws IOException {
        Location.Status status = location.requireFile();
        this.file = status.location();
        this.length = status.length();
        this.crc = summing ? new CRC32C() : null;
        this.in = file.open();
    }

    long length() {
        return length;
    }

    int heapBytes() {
        return buffer.length;
    }

    /** Some bytes of the file, which are good until the next call. */
    ByteBuffer read(long position, int count) throws IOException {
        if (position < 0 || count < 0 || position > length - count) {
            throw new EOFException("a part lies outside the file");
        }
        if (position < start || position + count > end) {
            fetch(position, count);
        }
        return ByteBuffer.wrap(buffer, (int) (position - start), count);
    }

    private void fetch(long position, int count) throws IOException {
        boolean onward = position >= start && position <= end + LEAST_BYTES;
        runStart = onward ? runStart : position;
        long from = onward ? Math.min(position, end) : position;
        from = crc != null && from > summed && from - summed <= LEAST_BYTES ? summed : from;
        long ahead = Math.min((position - runStart) / 2, file.isRemote() ? REMOTE_AHEAD_BYTES : LOCAL_AHEAD_BYTES);
        int size = (int) (Math.min(length, position + count + Math.max(LEAST_BYTES, ahead)) - from);
        int kept = from >= start && from < end ? (int) Math.min(size, end - from) : 0;
        byte[] next = size > buffer.length ? new byte[(int) Math.min(length, size + size / 2L)] : buffer;
        System.arraycopy(buffer, kept == 0 ? 0 : (int) (from - start), next, 0, kept);
        buffer = next;
        start = from;
        end = from + kept;
        if (in == null) {
            in = file.open();
        }
        in.seek(end);
        in.readFully(buffer, kept, size - kept);
        end = from + size;
        if (crc != null && start <= summed && summed < end) {
            crc.update(buffer, (int) (summed - start), (int) (end - summed));
            summed = end;
        }
    }

    /** The bytes from a position on. */
    Cursor from(long position) {
        return new Cursor(position);
    }

    /** The CRC-32C of the whole file. It reads what has not passed in order yet. */
    long checksum() throws IOException {
        Objects.requireNonNull(crc);
        while (summed < length) {
            fetch(summed, (int) Math.min(SUM_BYTES, length - summed));
        }
        return crc.getValue();
    }

    /** Closes the file until the next read needs it. */
    @Override
    public void close() throws IOException {
        SeekableInputStream open = in;
        in = null;
        if (open != null) {
            open.close();
        }
    }

    /** A stream for Parquet's own structures, whose lengths show only as they are parsed. */
    final class Cursor extends InputStream {
        long position;

        private Cursor(long position) {
            this.position = position;
        }

        @Override
        public int read() throws IOException {
            return FileWindow.this.read(position++, 1).get() & 0xFF;
        }

        @Override
        public int read(byte[] bytes, int offset, int count) throws IOException {
            FileWindow.this.read(position, count).get(bytes, offset, count);
            position += count;
            return count;
        }
    }
}
