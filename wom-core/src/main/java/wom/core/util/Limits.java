package wom.core.util;

import wom.core.RefusedInputException;

/** The limits that all codes share. */
public final class Limits {
    /** The largest block, as bytes of a cell file. Coders and Parquet rows hold whole blocks in memory. */
    public static final int MAX_BLOCK_BYTES = 1 << 22;

    /** The largest image that can be planned for: 1 TiB. */
    public static final long MAX_IMAGE_BYTES = 1L << 40;

    /** The most blocks of a memory. */
    public static final long MAX_BLOCKS = 1L << 36;

    /** The most writes of a code. */
    public static final int MAX_WRITES = 16;

    /** The most levels of a cell. */
    public static final int MAX_LEVELS = 16;

    private Limits() {}

    /** Refuses a number of levels that no family has codes for. */
    public static void checkLevels(int levels) {
        if (levels < 2 || levels > MAX_LEVELS) {
            throw new RefusedInputException("a cell has from 2 to " + MAX_LEVELS + " levels, not " + levels);
        }
    }
}
