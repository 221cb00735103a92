package wom.core.memory;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import wom.core.DamagedDataException;
import wom.core.ImageHeader;
import wom.core.RefusedInputException;
import wom.core.block.Buffers;
import wom.core.block.ImageKinds;
import wom.core.block.Wear;
import wom.core.family.Framing;
import wom.core.family.Layout;

/**
 * The paper's scheme: every write replaces the image, and all blocks take it. Their messages, less the checksums, form
 * one stream of the header, the image and then zeros.
 *
 * @param layout the blocks
 */
public record Replace(Layout layout) implements Scheme {
    private static final int VERSION = 1;

    @Override
    public OpenMemory open(Blocks blocks) throws IOException {
        Buffers first = new Buffers(layout.block());
        blocks.read(0, first.cells());
        return new OpenShares(this, blocks, first);
    }

    @Override
    public OpenMemory open(Blocks blocks, int writesUsed, ImageHeader header) {
        return new OpenShares(this, blocks, writesUsed, header);
    }

    @Override
    public long mostImageBytes() {
        return IntStream.rangeClosed(1, layout.block().writes())
                .mapToLong(layout::imageBytes)
                .max()
                .orElseThrow();
    }

    @Override
    public boolean mayHold(int write, long imageBytes) {
        return write <= layout.block().writes() && imageBytes <= layout.imageBytes(write);
    }

    @Override
    public OptionalInt tightWrite(long imageBytes) {
        return layout.tightWrite(imageBytes);
    }

    @Override
    public int writeOfBlock(int write, byte[] cells) {
        return write;
    }

    @Override
    public ByteBuffer payload(long block, int write, byte[] message, ImageHeader header) {
        if (block == 0 && !header(write, message).equals(header)) {
            throw new DamagedDataException("block 0 and the manifest differ on the kind or the length of the image");
        }
        return ByteBuffer.wrap(message, start(block), layout.shareBytes(write, block, header.length()));
    }

    /** Where the image bytes start in a block's message. */
    public static int start(long block) {
        return block == 0 ? Framing.HEADER_BYTES : 0;
    }

    /** Puts the header into the message of block 0. */
    static void putHeader(ImageHeader header, byte[] message) {
        ByteBuffer.wrap(message)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putLong(VERSION | (long) ImageKinds.number(header.format()) << 8 | header.length() << 16);
    }

    /** The header in the message of block 0. Refuses one from a newer release. */
    public ImageHeader header(int write, byte[] message) {
        long bits = ByteBuffer.wrap(message).order(ByteOrder.LITTLE_ENDIAN).getLong();
        int version = (int) bits & 0xFF;
        if (version != VERSION) {
            throw new RefusedInputException(
                    "the cells have format version " + version + ", and this release reads version " + VERSION);
        }
        ImageHeader header = new ImageHeader(ImageKinds.of(bits >>> 8 & 0xFF), bits >>> 16);
        if (header.length() > layout.imageBytes(write)) {
            throw new DamagedDataException("block 0 announces " + header.length() + " bytes, but write " + write
                    + " holds only " + layout.imageBytes(write));
        }
        return header;
    }

    /** The state of a memory after so many writes. */
    Condition after(int write, Wear wear) {
        int left = layout.block().writes() - write;
        return new Condition(write, left, left == 0 ? 0 : layout.imageBytes(write + 1), wear, false);
    }
}
