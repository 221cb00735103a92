package wom.core.util;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import wom.core.RefusedInputException;

/** Scans of the cells of a block that take eight bytes at a time. */
public final class Bytes {
    private static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    private Bytes() {}

    /** Whether no bit is set. */
    public static boolean areZero(byte[] bytes) {
        // Each byte equals the next, and the first is 0. The JVM compares ranges of arrays with vector instructions.
        return bytes.length == 0
                || (bytes[0] == 0 && Arrays.equals(bytes, 1, bytes.length, bytes, 0, bytes.length - 1));
    }

    /** The bits that are set in the first bytes. */
    public static int ones(byte[] bytes, int length) {
        int ones = 0;
        for (int i = 0; i < length / Long.BYTES; i++) {
            ones += Long.bitCount((long) LONGS.get(bytes, Long.BYTES * i));
        }
        for (int i = length & -Long.BYTES; i < length; i++) {
            ones += Integer.bitCount(bytes[i] & 0xFF);
        }
        return ones;
    }

    /** A length up to which {@code after} has every bit that {@code before} has. It is within 7 of the greatest. */
    public static int skipCovered(byte[] before, byte[] after) {
        int i = 0;
        while (i <= before.length - Long.BYTES && ((long) LONGS.get(before, i) & ~(long) LONGS.get(after, i)) == 0) {
            i += Long.BYTES;
        }
        return i;
    }

    /** A length up to which every byte is below a limit from 1 to 128. It is within 7 of the greatest. */
    public static int skipBelow(byte[] bytes, int limit) {
        // Adding this carries each byte that is too high into its top bit, unless that is set already.
        long rest = 0x0101010101010101L * (128 - limit);
        int i = 0;
        for (; i <= bytes.length - Long.BYTES; i += Long.BYTES) {
            long eight = (long) LONGS.get(bytes, i);
            if ((((eight + rest) | eight) & 0x8080808080808080L) != 0) {
                break;
            }
        }
        return i;
    }

    /** An array of zeros, or a refusal if none can be that long. */
    public static byte[] allocate(long bytes) {
        if (bytes > Integer.MAX_VALUE - 8) {
            throw new RefusedInputException(bytes + " bytes do not fit in an array: work block by block instead");
        }
        return new byte[(int) bytes];
    }
}
