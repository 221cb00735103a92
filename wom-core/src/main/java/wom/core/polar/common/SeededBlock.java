package wom.core.polar.common;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Arrays;
import java.util.Optional;
import wom.core.BlockIndex;
import wom.core.WomException;
import wom.core.family.BlockCode;
import wom.core.util.Work;

/**
 * A block of the polar family: n data cells, then the seed of each seeded write. A seed of 0 means that the write has
 * not been made yet. At two levels a seed is a byte. Above, it is a number in base Q, with a digit in each cell and the
 * lowest first.
 */
public abstract class SeededBlock implements BlockCode {
    /** A write tries the seeds from 1 to this. */
    public static final int SEEDS = 255;

    private final int levels;
    private final int n;
    private final int[] messageBytes;
    private final int firstSeeded;
    private final int seedBytes;

    /** Keeps the array without copying it. */
    protected SeededBlock(int levels, int n, int[] messageBytes, int firstSeeded) {
        this.levels = levels;
        this.n = n;
        this.messageBytes = messageBytes;
        this.firstSeeded = firstSeeded;
        this.seedBytes = seedBytes(levels);
    }

    /** The bytes that a seed takes in a cell file. */
    public static int seedBytes(int levels) {
        return Integer.toString(SEEDS, levels).length() / (levels == 2 ? 8 : 1);
    }

    /** Raises data cells until they read as the message, unless this key finds none within the write's limits. */
    public abstract boolean attempt(int write, long key, byte[] message, byte[] cells);

    /** The first limit that the data cells break, of a write that is not the last. */
    protected abstract Optional<String> excess(int write, byte[] cells);

    /** The most message bits that the method of this write has room for. */
    public abstract int bits(int write);

    /** Roughly the bytes that this block takes in memory, for the planner's cache. */
    public abstract long footprint();

    @Override
    public void describe(ObjectNode codeFile) {
        codeFile.put("n", n);
        Arrays.stream(messageBytes).forEach(codeFile.putArray("message_bytes")::add);
    }

    @Override
    public int levels() {
        return levels;
    }

    @Override
    public int writes() {
        return messageBytes.length;
    }

    @Override
    public int cells() {
        return seedStart(writes() + 1) * (levels == 2 ? 8 : 1);
    }

    @Override
    public int messageBytes(int write) {
        return messageBytes[write - 1];
    }

    /** The first write that has a seed. */
    public int firstSeeded() {
        return firstSeeded;
    }

    @Override
    public void write(int write, byte[] message, byte[] cells) {
        for (int seed = 1; seed <= SEEDS; seed++) {
            Work.add(n);
            if (attempt(write, SeededWrite.key(write, seed), message, cells)) {
                for (int i = 0, rest = seed; i < seedBytes; i++, rest /= base()) {
                    cells[seedStart(write) + i] = (byte) (rest % base());
                }
                return;
            }
        }
        throw new WomException("write " + write + " of a polar block failed with all its " + SEEDS + " seeds, and its"
                + " cells are unchanged. With a code file from the planner the probability of this is below 1e-15,"
                + " so check that the file was not edited");
    }

    @Override
    public void skip(int write, byte[] cells) {
        for (int skipped = firstSeeded; skipped <= write; skipped++) {
            if (seed(skipped, cells) == 0) {
                cells[seedStart(skipped)] = 1;
            }
        }
    }

    @Override
    public int writeNumber(byte[] cells) {
        int write = writes();
        while (write > 1 && seed(write, cells) == 0) {
            write--;
        }
        return write;
    }

    @Override
    public BlockIndex index(int write, byte[] cells) {
        return write < firstSeeded
                ? BlockIndex.NONE
                : new BlockIndex(new byte[] {(byte) seed(write, cells)}, new byte[0]);
    }

    @Override
    public Optional<String> brokenLimit(int write, byte[] cells) {
        for (int earlier = 2; earlier <= write; earlier++) {
            if (seed(earlier, cells) == 0) {
                return Optional.of("the seed of write " + earlier + " is missing");
            }
        }
        return write == writes() ? Optional.empty() : excess(write, cells);
    }

    /** The key with which the cells took this write. */
    protected long key(int write, byte[] cells) {
        return SeededWrite.key(write, seed(write, cells));
    }

    private int seed(int write, byte[] cells) {
        int seed = 0;
        for (int i = seedBytes - 1; i >= 0; i--) {
            seed = seed * base() + (cells[seedStart(write) + i] & 0xFF);
        }
        return seed;
    }

    private int base() {
        return levels == 2 ? 256 : levels;
    }

    private int seedStart(int write) {
        return (levels == 2 ? n / 8 : n) + (write - firstSeeded) * seedBytes;
    }
}
