package wom.core.memory;

import java.io.IOException;
import java.util.Arrays;
import wom.core.DamagedDataException;
import wom.core.WomException;

/** Where the blocks of one memory lie, and what that place adds to a {@link Pass} over them. */
@FunctionalInterface
public interface Blocks {
    /** Those of a memory that has taken no write. */
    Blocks ERASED = (block, cells) -> Arrays.fill(cells, (byte) 0);

    /** Fills the array with the cells of a block, with 0 for erased. Only the thread that runs a pass calls this. */
    void read(long block, byte[] cells) throws IOException;

    /**
     * Fills the array from any byte of the memory on. A place that keeps only the blocks has nothing but erased cells
     * there.
     */
    default void readAt(long position, byte[] cells) throws IOException {
        ERASED.read(0, cells);
    }

    /** How many more threads may work on blocks. */
    default int workers() {
        return 0;
    }

    /** Hears how far a pass over all blocks is. */
    default void progress(long doneBytes, long totalBytes) {}

    /** What to throw for a block that does not decode. */
    default WomException explain(long block, DamagedDataException failure) throws IOException {
        return failure;
    }

    /** What to throw if the blocks together give no image. */
    default WomException explain(DamagedDataException failure) throws IOException {
        return explain(0, failure);
    }
}
