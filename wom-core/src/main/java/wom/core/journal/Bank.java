package wom.core.journal;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import wom.core.DamagedDataException;
import wom.core.WomException;
import wom.core.memory.Blocks;
import wom.core.util.Bytes;

/**
 * The bank that holds the newest version. Each of two banks is a journal of its own, and may end with a <em>mark</em>:
 * the version of its first record. The higher mark wins, and with none it is bank 0. So a memory that only the host has
 * written is an ordinary journal with an erased tail.
 *
 * @param start the byte of the memory at which the bank starts
 * @param mark its mark, or 0
 * @param otherIsCut whether the other bank shows an erase or a first record that did not end
 */
record Bank(long start, int mark, boolean otherIsCut) {
    /** The number and its complement, so that no part of a program or of an erase leaves another mark. */
    static final int MARK_BYTES = 8;

    private static final int MAX_MARK = 0x7F000000;
    private static final int CHUNK_BYTES = 1 << 16;

    /** The newer of two banks of this length, or for 0 the whole memory. */
    static Bank newer(Blocks memory, int bankBytes) throws IOException {
        if (bankBytes == 0) {
            return new Bank(0, 0, false);
        }
        int first = mark(memory, bankBytes);
        int second = mark(memory, 2L * bankBytes);
        // Bank 0 takes its first records without a mark, so of that bank only the mark can show a cut.
        return second > first
                ? new Bank(bankBytes, second, first == 0 && !isErased(memory, bankBytes - MARK_BYTES, MARK_BYTES))
                : new Bank(0, first, second == 0 && !isErased(memory, bankBytes, bankBytes));
    }

    private static int mark(Blocks memory, long end) throws IOException {
        ByteBuffer cells = ByteBuffer.allocate(MARK_BYTES).order(ByteOrder.LITTLE_ENDIAN);
        memory.readAt(end - MARK_BYTES, cells.array());
        int mark = cells.getInt();
        return mark == ~cells.getInt() && mark > 0 && mark <= MAX_MARK ? mark : 0;
    }

    private static boolean isErased(Blocks memory, long from, int length) throws IOException {
        for (int done = 0; done < length; done += CHUNK_BYTES) {
            byte[] cells = new byte[Math.min(CHUNK_BYTES, length - done)];
            memory.readAt(from + done, cells);
            if (!Bytes.areZero(cells)) {
                return false;
            }
        }
        return true;
    }

    /** The versions that the memory took before this bank's first. */
    int versionsBefore() {
        return Math.max(0, mark - 1);
    }

    /** The blocks of this bank. */
    Blocks blocks(Blocks memory) {
        return start == 0
                ? memory
                : new Blocks() {
                    @Override
                    public void read(long block, byte[] cells) throws IOException {
                        memory.readAt(start + block * cells.length, cells);
                    }

                    @Override
                    public int workers() {
                        return memory.workers();
                    }

                    @Override
                    public void progress(long doneBytes, long totalBytes) {
                        memory.progress(doneBytes, totalBytes);
                    }

                    @Override
                    public WomException explain(DamagedDataException failure) throws IOException {
                        return memory.explain(failure);
                    }
                };
    }
}
