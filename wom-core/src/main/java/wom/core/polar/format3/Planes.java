package wom.core.polar.format3;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/**
 * The data cells of a block as strings of bits: <i>plane</i> p has bit p of each cell's level. Cell 64i + 8a + b is bit
 * 8b + a of limb i, because that takes only a few shifts. Not thread-safe.
 */
final class Planes {
    /** The planes of 16 levels. Those that fewer levels do not need stay 0. */
    static final int MOST = 4;

    /** The low half of each byte. */
    static final long LOW = 0x0F0F0F0F0F0F0F0FL;

    private static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    final long[][] bits;

    /** So many erased cells. */
    Planes(int cells) {
        bits = new long[MOST][cells / 64];
    }

    /** The planes that it takes to tell so many levels apart. */
    static int count(int levels) {
        return Integer.SIZE - Integer.numberOfLeadingZeros(levels - 1);
    }

    /** The first n cells of a block. */
    static Planes of(byte[] cells, int n) {
        Planes planes = new Planes(n);
        for (int i = 0; i < n / 64; i++) {
            for (int row = 0; row < MOST; row++) {
                int at = 64 * i + 8 * row;
                planes.bits[row][i] = (long) LONGS.get(cells, at) | (long) LONGS.get(cells, at + 32) << 4;
            }
        }
        planes.transpose();
        return planes;
    }

    /** Stores the cells at the start of a block. The planes have no meaning afterwards. */
    void moveTo(byte[] cells) {
        transpose();
        for (int i = 0; i < bits[0].length; i++) {
            for (int row = 0; row < MOST; row++) {
                LONGS.set(cells, 64 * i + 8 * row, bits[row][i] & LOW);
                LONGS.set(cells, 64 * i + 8 * row + 32, bits[row][i] >>> 4 & LOW);
            }
        }
    }

    /**
     * Turns the planes into <i>nibbles</i>, or back. Bits 4m to 4m + 3 of string r are then the level of the cell that
     * had bit 4m + r of the planes.
     */
    void transpose() {
        exchange(bits[0], bits[1], 1, 0x5555555555555555L);
        exchange(bits[2], bits[3], 1, 0x5555555555555555L);
        exchange(bits[0], bits[2], 2, 0x3333333333333333L);
        exchange(bits[1], bits[3], 2, 0x3333333333333333L);
    }

    /** Exchanges the bits of b under the mask with those of a that lie higher by the distance. */
    private static void exchange(long[] a, long[] b, int distance, long mask) {
        for (int i = 0; i < a.length; i++) {
            long differ = (a[i] >>> distance ^ b[i]) & mask;
            a[i] ^= differ << distance;
            b[i] ^= differ;
        }
    }

    /** Makes these planes the same as others of their length. */
    Planes copy(Planes other) {
        for (int plane = 0; plane < MOST; plane++) {
            System.arraycopy(other.bits[plane], 0, bits[plane], 0, bits[plane].length);
        }
        return this;
    }

    /** For each level from 0 to 16, the cells that are at it or above. */
    int[] reached() {
        int[] counts = new int[17];
        for (int high = 0; high < 4; high++) {
            countQuarter(high, counts);
        }
        for (int level = 15; level >= 0; level--) {
            counts[level] += counts[level + 1];
        }
        return counts;
    }

    /** Counts the cells at each of the four levels that have these two high bits. */
    private void countQuarter(int high, int[] counts) {
        long[] ones = bits[0];
        long[] twos = bits[1];
        long[] fours = bits[2];
        long[] eights = bits[3];
        int all = 0;
        int odd = 0;
        int upper = 0;
        int both = 0;
        for (int i = 0; i < ones.length; i++) {
            long among = (fours[i] ^ ((high & 1) - 1L)) & (eights[i] ^ ((high >> 1) - 1L));
            all += Long.bitCount(among);
            odd += Long.bitCount(among & ones[i]);
            upper += Long.bitCount(among & twos[i]);
            both += Long.bitCount(among & ones[i] & twos[i]);
        }
        counts[4 * high] = all - odd - upper + both;
        counts[4 * high + 1] = odd - both;
        counts[4 * high + 2] = upper - both;
        counts[4 * high + 3] = both;
    }

    /**
     * Raises the first cells that can help, until exactly {@code limits[l - 1]} are at level l or above. No more may
     * be there now. One pass is enough: if a level still lacked cells after it, no cell would be left just below, so
     * that level would lack some too, and so on down to level 0, which lacks none.
     *
     * @param cells the block from which the planes came
     */
    void fillUp(int[] limits, byte[] cells) {
        int[] lacking = reached();
        int total = 0;
        for (int level = 1; level < lacking.length; level++) {
            lacking[level] = level > limits.length ? 0 : limits[level - 1] - lacking[level];
            total += lacking[level];
        }
        for (int cell = 0; total > 0 && cell < 64 * bits[0].length; cell++) {
            for (int level = cells[cell]; lacking[level + 1] > 0; level++) {
                lacking[level + 1]--;
                total--;
                for (int plane = 0; plane <= Integer.numberOfTrailingZeros(level + 1); plane++) {
                    bits[plane][cell / 64] ^= 1L << (8 * (cell % 8) + cell / 8 % 8);
                }
            }
        }
    }

    /** Whether some cell is lower than in the other planes, going by the planes from this one up. */
    boolean fallsBelow(Planes other, int lowestPlane) {
        long[] lower = new long[bits[0].length];
        for (int plane = lowestPlane; plane < MOST; plane++) {
            long[] own = bits[plane];
            long[] old = other.bits[plane];
            for (int i = 0; i < lower.length; i++) {
                lower[i] = (~own[i] & old[i]) | (~(own[i] ^ old[i]) & lower[i]);
            }
        }
        long any = 0;
        for (long limb : lower) {
            any |= limb;
        }
        return any != 0;
    }
}
