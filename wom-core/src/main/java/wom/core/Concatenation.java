package wom.core;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import wom.core.block.Block;
import wom.core.family.BlockCode;
import wom.core.family.Framing;
import wom.core.family.Layout;
import wom.core.memory.Image;
import wom.core.memory.Replace;
import wom.core.memory.Scheme;
import wom.core.memory.Shares;
import wom.core.util.Bytes;

/**
 * A memory as n₁ independent blocks (section 2.4 of the paper), for callers that stream or distribute the work.
 *
 * <p>Blocks count from 0 and writes from 1. Every {@code cells} argument is one block of a cell file with 0 for erased,
 * {@link #blockBytes()} long. A block number, write number or array length out of range throws {@link
 * IllegalArgumentException}. The methods that write or read a share of the image refuse a journal. If the code has a
 * {@link Correction}, all methods that interpret cells correct them first. Thread-safe.
 */
public final class Concatenation {

    private final Layout layout;
    private final BlockCode code;

    private final Scheme scheme;

    Concatenation(Scheme scheme) {
        this.scheme = scheme;
        this.layout = scheme.layout();
        this.code = layout.block();
    }

    /** The number of blocks, n₁. */
    public long blocks() {
        return layout.blocks();
    }

    /** The cells of one block, N₀. */
    public int blockCells() {
        return code.cells();
    }

    /** The bytes that one block takes in a cell file. */
    public int blockBytes() {
        return code.bytes();
    }

    /**
     * Where this block's share of the image starts. It ends where the next block's starts, or with the image. The block
     * may be n₁, which gives the size of the largest image.
     */
    public long imageOffset(int write, long block) {
        checkWrite(write);
        checkRange("block", block, 0, blocks());
        return layout.imageOffset(write, block);
    }

    /** How many bytes of an image of this length the block carries. */
    public int shareBytes(int write, long block, long imageLength) {
        checkWrite(write);
        checkRange("block", block, 0, blocks() - 1);
        return layout.shareBytes(write, block, imageLength);
    }

    /**
     * Raises the cells of one block so that they hold its share of the image. They stay unchanged if this throws.
     *
     * @param share exactly {@link #shareBytes} bytes of the image, from {@link #imageOffset} on
     * @throws MemoryFullException if the image is too large for this write
     * @throws DamagedDataException if the previous write cannot have left these cells, or if this one would leave a
     *     sector with more wrong cells than the code corrects
     * @throws RefusedInputException if the code is not from the planner, and its search has no hope of ending
     * @throws WomException if the thread is interrupted
     */
    public void writeBlock(int write, long block, ImageHeader header, byte[] share, byte[] cells) {
        Shares shares = new Shares(checkShares(write), write, imageWithOnly(header, share));
        int expected = shareBytes(write, block, header.length());
        checkRange("share length", share.length, expected, expected);
        byte[] message = new byte[code.messageBytes(write)];
        try {
            shares.fill(block, message);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        byte[] next = open(block, cells).write(write, message).cells();
        System.arraycopy(next, 0, cells, 0, next.length);
    }

    /**
     * Decodes one block. The result is all the image bytes that it has room for: zeros follow the image's end.
     *
     * @throws DamagedDataException if the cells are at another write, break a limit or fail their checksum
     */
    public byte[] readBlock(int write, long block, byte[] cells) {
        checkShares(write);
        byte[] message = open(block, cells).read(write);
        return Arrays.copyOfRange(message, Replace.start(block), message.length - Framing.CHECKSUM_BYTES);
    }

    /**
     * Decodes the header from the cells of block 0.
     *
     * @throws DamagedDataException as {@link #readBlock} does
     * @throws RefusedInputException if a newer release wrote the cells
     */
    public ImageHeader readHeader(int write, byte[] cells) {
        return checkShares(write).header(write, open(0, cells).read(write));
    }

    /**
     * Puts right the wrong cells of a block, in place, and says how many there were. A code without a {@link
     * Correction} finds none. Only {@link #readBlock} proves that the result is right.
     *
     * @throws DamagedDataException if a sector has too many, and the cells then stay unchanged
     */
    public int correct(long block, byte[] cells) {
        Block opened = open(block, cells);
        System.arraycopy(opened.corrected(), 0, cells, 0, cells.length);
        return opened.wrong().total();
    }

    /**
     * The write that a block shows, or 0 if it is erased. Block 0 speaks for the memory: its header is never all zeros,
     * while the first write may, very rarely, leave another block erased.
     */
    public int writeNumber(byte[] cells) {
        checkLength(cells);
        return Block.writeNumber(code, cells);
    }

    /** The index that the cells hold for this write. */
    public BlockIndex index(int write, byte[] cells) {
        checkWrite(write);
        return code.index(write, open(0, cells).corrected());
    }

    /** The first limit of this write that the cells break, such as a word's weight, in words for a user. */
    public Optional<String> brokenLimit(int write, byte[] cells) {
        checkWrite(write);
        try {
            return open(0, cells).brokenLimit(write);
        } catch (DamagedDataException e) {
            return Optional.of("counted from the start of the block, " + e.getMessage());
        }
    }

    /** The level of one cell of a block. */
    public int level(byte[] cells, int cell) {
        Objects.checkIndex(cell, code.cells());
        return code.levels() == 2 ? cells[cell >>> 3] >>> (cell & 7) & 1 : cells[cell] & 0xFF;
    }

    /** The sum of a block's levels: at two levels, the cells that are used. */
    public long weight(byte[] cells) {
        checkLength(cells);
        if (code.levels() == 2) {
            return Bytes.ones(cells, cells.length);
        }
        long sum = 0;
        for (byte cell : cells) {
            sum += cell & 0xFF;
        }
        return sum;
    }

    /** The first cell of a block that is lower after than before. */
    public OptionalInt firstFallenCell(byte[] before, byte[] after) {
        checkLength(before);
        checkLength(after);
        boolean packed = code.levels() == 2;
        for (int i = Bytes.skipCovered(before, after); i < before.length; i++) {
            int lost = before[i] & ~after[i];
            if (packed ? lost != 0 : (before[i] & 0xFF) > (after[i] & 0xFF)) {
                return OptionalInt.of(packed ? 8 * i + Integer.numberOfTrailingZeros(lost) : i);
            }
        }
        return OptionalInt.empty();
    }

    /** An image of which only one block's share is ever read. */
    private static Image imageWithOnly(ImageHeader header, byte[] share) {
        return new Image() {
            @Override
            public ImageHeader header() {
                return header;
            }

            @Override
            public void read(long from, byte[] into, int offset, int length) {
                System.arraycopy(share, 0, into, offset, length);
            }
        };
    }

    private Replace checkShares(int write) {
        checkWrite(write);
        if (scheme instanceof Replace shares) {
            return shares;
        }
        throw new RefusedInputException("the blocks of a journal hold records, and not shares of an image");
    }

    void checkWrite(int write) {
        checkRange("write", write, 1, code.writes());
    }

    private Block open(long block, byte[] cells) {
        checkRange("block", block, 0, blocks() - 1);
        checkLength(cells);
        return new Block(code, block, cells);
    }

    private void checkLength(byte[] cells) {
        checkRange("block length", cells.length, blockBytes(), blockBytes());
    }

    private static void checkRange(String what, long value, long min, long max) {
        if (value < min || value > max) {
            throw new IllegalArgumentException(
                    what + " is " + value + ", not " + (min == max ? "" : "from " + min + " to ") + max);
        }
    }
}
