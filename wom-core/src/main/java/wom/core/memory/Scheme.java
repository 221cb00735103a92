package wom.core.memory;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.OptionalInt;
import wom.core.ImageHeader;
import wom.core.family.Layout;

/**
 * How images become the messages of blocks: each write {@linkplain Replace replaces} the image, or adds to a journal.
 */
public interface Scheme {
    /** The blocks. */
    Layout layout();

    /** The bytes from the memory's start that may hold data. */
    default long bytes() {
        return layout().bytes();
    }

    /** Reads as many blocks as it takes to tell how many images the memory has taken. */
    OpenMemory open(Blocks blocks) throws IOException;

    /**
     * Opens a memory that is known to have taken so many images, the last with this header, and no write in part.
     * Blocks that say otherwise are damaged. Only those that the image is read from need be there.
     */
    OpenMemory open(Blocks blocks, int writesUsed, ImageHeader header) throws IOException;

    /** No write holds a longer image. */
    long mostImageBytes();

    /** False if the memory's write with this number surely cannot hold so many bytes. */
    boolean mayHold(int write, long imageBytes);

    /** The first of the later writes that leaves an image of this size next to no room to grow. */
    OptionalInt tightWrite(long imageBytes);

    /** The write at which to read a block that the memory's write with this number has changed. */
    int writeOfBlock(int write, byte[] cells);

    /**
     * The part of a block's message that stands for an image with this header.
     *
     * @throws DamagedDataException if the message is seen to be that of another
     */
    ByteBuffer payload(long block, int writeOfBlock, byte[] message, ImageHeader header);

    /** What a reader of the code file must know beyond its first format. */
    default List<String> features() {
        return List.of();
    }

    /** Adds its own keys to a code file. */
    default void describe(ObjectNode codeFile) {}

    /** Refuses to write a memory that starts at this address of its chip, if that would break a program limit. */
    default void checkAddress(long address) {}
}
