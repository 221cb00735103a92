package wom.core.block;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Optional;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;
import wom.core.DamagedDataException;
import wom.core.RefusedInputException;
import wom.core.correction.WrongCells;
import wom.core.family.BlockCode;
import wom.core.family.Framing;
import wom.core.util.Bytes;
import wom.core.util.Work;

/**
 * The cells of one block as they were read, with the wrong ones found. Its methods throw {@link DamagedDataException}
 * if the cells are not as they should be. For one thread.
 */
public final class Block {
    /** Planned codes are a thousand times quicker than this. A code file written by hand may never finish a block. */
    private static final double HOPELESS_SPEED = 1e-5;

    /**
     * A block after a write.
     *
     * @param cells what to program, which needs no erase
     * @param wrong the cells that will still be wrong then
     */
    public record Written(byte[] cells, WrongCells wrong) {}

    private final BlockCode code;
    private final long number;
    private final Buffers buffers;
    private final byte[] found;
    private final byte[] clean;
    private final int shown;
    private final WrongCells wrong;

    /** The write whose limits the cells were last seen to keep, so that reading and then writing checks them once. */
    private int checked = -1;

    /** The message of that write, once it has been read. */
    private byte @Nullable [] decoded;

    /** Corrects the cells, which have 0 for erased. They are not changed, and must not change. */
    public Block(BlockCode code, long number, byte[] cells) {
        this(code, number, cells, new Buffers(code));
    }

    /** The same for the cells in these buffers, which also take the block's message and its new cells. */
    public Block(BlockCode code, long number, Buffers buffers) {
        this(code, number, buffers.cells(), buffers);
    }

    /** The same for cells that lie elsewhere, so that they need not be copied into the buffers. */
    public Block(BlockCode code, long number, byte[] cells, Buffers buffers) {
        this(code, number, cells, code.corrected(cells, number * code.bytes()), buffers);
    }

    private Block(BlockCode code, long number, byte[] cells, byte[] clean, Buffers buffers) {
        this.buffers = buffers;
        this.code = code;
        this.number = number;
        this.found = cells;
        this.clean = clean;
        this.shown = writeNumber(code, clean);
        this.wrong = WrongCells.between(found, clean, code, position());
    }

    /** Cells that do not decode, taken as if this write had ended, unless they are past its limits. */
    public static Optional<Block> afterCut(BlockCode code, long number, byte[] cells, int write) {
        byte[] clean = cells.clone();
        code.skip(write, clean);
        Block block = new Block(code, number, highest(code, cells, clean), clean, new Buffers(code));
        return block.shown == write && block.brokenLimit(write).isEmpty() ? Optional.of(block) : Optional.empty();
    }

    /** Each cell at the higher of its two levels. */
    public static byte[] highest(BlockCode code, byte[] a, byte[] b) {
        byte[] highest = new byte[a.length];
        for (int i = 0; i < a.length; i++) {
            highest[i] = (byte) (code.levels() == 2 ? a[i] | b[i] : Math.max(a[i] & 0xFF, b[i] & 0xFF));
        }
        return highest;
    }

    /** A block that is of no more use has all its cells raised. */
    public static byte[] retired(BlockCode code, byte[] cells) {
        byte[] top = new byte[cells.length];
        Arrays.fill(top, (byte) (code.levels() == 2 ? 0xFF : code.levels() - 1));
        return highest(code, cells, top);
    }

    /** The write at which some cells decode, 0 if they are erased, or −1. */
    public static int soundWrite(BlockCode code, long number, byte[] cells) {
        try {
            Block block = new Block(code, number, cells);
            block.check(block.shown);
            return block.shown;
        } catch (DamagedDataException e) {
            return -1;
        }
    }

    /** The write that cells show, or 0 if they are erased. */
    public static int writeNumber(BlockCode code, byte[] cells) {
        return code.isErased(cells) ? 0 : code.writeNumber(cells);
    }

    /** Its place in the memory, from 0. */
    public long number() {
        return number;
    }

    /** The write that the block shows, or 0 if it is erased. */
    public int writeNumber() {
        return shown;
    }

    /** The cells as the last write left them. The caller must not change them. */
    public byte[] corrected() {
        return clean;
    }

    /** The cells that were wrong. */
    public WrongCells wrong() {
        return wrong;
    }

    /** The first limit of this write that the cells break, in words for a user. */
    public Optional<String> brokenLimit(int write) {
        for (int i = code.levels() == 2 ? clean.length : Bytes.skipBelow(clean, code.levels()); i < clean.length; i++) {
            if ((clean[i] & 0xFF) >= code.levels()) {
                return Optional.of("cell " + i + " has level " + (clean[i] & 0xFF) + ", over the top level of "
                        + (code.levels() - 1));
            }
        }
        return code.brokenLimit(write, clean);
    }

    /** Checks that this write can have left the cells, or for 0 that they are erased. */
    public void checkState(int write) {
        if (checked == write) {
            return;
        }
        if (shown != write && !(shown == 0 && write == 1)) {
            throw damaged("block " + number + " is " + state(shown) + ", not " + state(write));
        }
        Optional<String> broken = write == 0 ? Optional.empty() : brokenLimit(write);
        if (broken.isPresent()) {
            throw damaged("block " + number + ": " + broken.get());
        }
        checked = write;
        decoded = null;
    }

    /**
     * The message of this write. Its last bytes are the checksum, which it has passed. The caller must not change it.
     */
    public byte[] read(int write) {
        checkState(write);
        if (decoded != null) {
            return decoded;
        }
        byte[] message = buffers.decoded(write);
        code.read(write, clean, message);
        if (littleEndian(message).getInt(message.length - Framing.CHECKSUM_BYTES) != checksum(write, message)) {
            throw damaged("block " + number + " fails the checksum of write " + write);
        }
        decoded = message;
        return message;
    }

    /** Checks that the block decodes at this write, or for 0 that it is erased like block 0. */
    public void check(int write) {
        if (write > 0) {
            read(write);
        } else if (shown != 0) {
            throw new DamagedDataException("block 0 is erased, but block " + number + " is not");
        }
    }

    /** The cells after this write. It sets the message's last bytes to the checksum. */
    public Written write(int write, byte[] message) {
        Work.checkInterrupt();
        checkState(write - 1);
        if (code.estimatedSpeed(write) < HOPELESS_SPEED) {
            throw new RefusedInputException("write " + write + " of this code is sound, but its search would take"
                    + " minutes for each kilobyte or far longer: plan a new code");
        }
        littleEndian(message).putInt(message.length - Framing.CHECKSUM_BYTES, checksum(write, message));
        byte[] next = buffers.copyToWrite(clean);
        code.write(write, message, next);
        return wrong.total() == 0 ? new Written(next, WrongCells.NONE) : keepWrongCells(write, next);
    }

    /**
     * A cell that rose by mistake cannot fall, so it stays wrong unless the write raises it as far. A cell that is too
     * low is programmed again, but it may be stuck, so it is counted as if it stayed.
     */
    private Written keepWrongCells(int write, byte[] next) {
        byte[] programmed = highest(code, next, found);
        byte[] feared = programmed.clone();
        for (int i = 0; i < next.length; i++) {
            if (code.levels() == 2) {
                feared[i] &= (byte) ~(clean[i] & ~found[i]);
            } else if ((found[i] & 0xFF) < clean[i]) {
                feared[i] = found[i];
            }
        }
        WrongCells left = WrongCells.between(feared, next, code, position());
        int limit = code.correction().orElseThrow().errors();
        if (left.most() > limit) {
            throw new DamagedDataException("write " + write + " is refused: it would leave " + left.most()
                    + " wrong cells in " + left.sectorAtLimit().orElseThrow() + ", and the code corrects " + limit);
        }
        return new Written(programmed, left);
    }

    /** With too many wrong cells in a sector, a decoder can make a wrong correction that only the checksum shows. */
    private DamagedDataException damaged(String what) {
        return new DamagedDataException(wrong.sectorAtLimit()
                .map(sector -> what + ": " + sector + " seems to have more wrong cells than the code corrects")
                .orElse(what));
    }

    private long position() {
        return number * code.bytes();
    }

    private static String state(int write) {
        return write == 0 ? "erased" : "at write " + write;
    }

    private int checksum(int write, byte[] message) {
        CRC32C crc = new CRC32C();
        crc.update(littleEndian(new byte[Long.BYTES + 1])
                .putLong(number)
                .put((byte) write)
                .array());
        crc.update(message, 0, message.length - Framing.CHECKSUM_BYTES);
        return (int) crc.getValue();
    }

    private static ByteBuffer littleEndian(byte[] bytes) {
        return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }
}
