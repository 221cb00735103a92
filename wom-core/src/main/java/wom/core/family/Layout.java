package wom.core.family;

import java.util.OptionalInt;
import java.util.stream.IntStream;

/**
 * A memory: so many copies of one block.
 *
 * @param block the code of each block
 * @param blocks their number, n₁
 */
public record Layout(BlockCode block, long blocks) {
    /** An image that can grow by less than this share has next to no room. */
    private static final double TIGHT = 0.02;

    /** The cells of the memory, N₁. */
    public long cells() {
        return blocks * block.cells();
    }

    /** The bytes that the blocks take in a cell file. */
    public long bytes() {
        return blocks * block.bytes();
    }

    /** The largest image of this write. */
    public long imageBytes(int write) {
        return Framing.imageBytes(blocks, block.messageBytes(write));
    }

    /** Where a block's share of the image starts. */
    public long imageOffset(int write, long number) {
        return Math.max(0, Framing.imageBytes(number, block.messageBytes(write)));
    }

    /** The block that carries this byte of the image. */
    public long blockOf(int write, long offset) {
        return Framing.blocksFor(offset + 1, block.messageBytes(write)) - 1;
    }

    /** How many bytes of an image of this length a block carries. */
    public int shareBytes(int write, long number, long imageLength) {
        return (int) Math.max(0, Math.min(imageLength, imageOffset(write, number + 1)) - imageOffset(write, number));
    }

    /** The first of the later writes that leaves an image of this size next to no room to grow. */
    public OptionalInt tightWrite(long imageLength) {
        return IntStream.rangeClosed(2, block.writes())
                .filter(write -> imageBytes(write) < imageLength * (1 + TIGHT))
                .findFirst();
    }

    /** Image bits per cell, for this write. */
    public double rate(int write) {
        return 8.0 * imageBytes(write) / cells();
    }

    /** The sum-rate for a first image of this size: room beyond it, and in proportion in later writes, is wasted. */
    public double usefulRate(long firstImageBytes) {
        return sumRate() * Math.max(1, firstImageBytes) / imageBytes(1);
    }

    /** The largest images of all writes together. */
    public long totalImageBytes() {
        return IntStream.rangeClosed(1, block.writes())
                .mapToLong(this::imageBytes)
                .sum();
    }

    /** Image bits per cell, over all writes. */
    public double sumRate() {
        return 8.0 * totalImageBytes() / cells();
    }
}
