package wom.core.memory;

import java.io.IOException;
import java.util.List;
import wom.core.block.Wear;

/** The next write of an {@link OpenMemory}: its messages, and what it leads to. */
public interface Write extends Messages {
    /** The bytes in which its progress is counted. */
    long totalBytes();

    /** The state of the memory afterwards, with these wrong cells. */
    Condition condition(Wear wear);

    /** The byte of the memory at which its block 0 lies. */
    default long start() {
        return 0;
    }

    /** Warnings for the user. */
    List<String> notes();

    /** Writes all blocks, and gives the cells that will still be wrong. */
    default Wear apply(Blocks blocks, Sink sink) throws IOException {
        return apply(blocks, 0, layout().blocks(), totalBytes(), sink);
    }
}
