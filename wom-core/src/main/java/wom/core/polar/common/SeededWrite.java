package wom.core.polar.common;

import java.util.Arrays;
import wom.core.gf2.Bits;
import wom.core.util.Scratch;
import wom.core.util.TableCache;

/**
 * One write of a block. A key, made of the write number and a seed, arranges the cells and scrambles the message. So
 * whether an attempt succeeds depends on the number of locked cells and on the key, and not on the data.
 *
 * @param order how the cells become a word
 * @param method how the word takes the message
 */
public record SeededWrite(CellOrder order, WriteMethod method) {
    /** Keeps the scrambler's counters apart from those of the order. */
    private static final long SCRAMBLER = 1L << 31;

    private static final Scratch<Integer, long[]> WORD = new Scratch<>(long[]::new);
    private static final Scratch<Integer, long[]> MESSAGE = new Scratch<>(long[]::new);

    private record Pad(long key, int limbs) {
        long[] bits() {
            long[] bits = new long[limbs];
            for (int i = 0; i < limbs; i++) {
                bits[i] = Bits.mix(key + SCRAMBLER + i);
            }
            return bits;
        }
    }

    /** What the scrambler adds. Nearly all blocks of a write have the same key, and so the same pad. */
    private static final TableCache<Pad, long[]> PADS =
            new TableCache<>(16 << 20, pad -> 100 + 8L * pad.length, Pad::bits);

    /** The key of one attempt. */
    public static long key(int write, int seed) {
        return (long) write << 48 | (long) seed << 32;
    }

    static int seed(long key) {
        return (char) (key >>> 32);
    }

    /** Raises data cells until they read as the message, unless this key finds none within the weight limit. */
    public boolean attempt(byte[] block, byte[] message, long key, int maxWeight) {
        long[] word = WORD.get(order.length() / 64);
        order.gather(block, key, word);
        long[] bits = zerosFrom(message.length / 8);
        Bits.fromBytes(message, bits);
        scramble(bits, method.bits(), key);
        if (!method.cover(word, bits) || (maxWeight < order.cells() && weight(word) > maxWeight)) {
            return false;
        }
        order.scatter(word, key, block);
        return true;
    }

    /** Fills the message. */
    public void read(byte[] block, long key, byte[] message) {
        long[] word = WORD.get(order.length() / 64);
        order.gather(block, key, word);
        long[] bits = zerosFrom(0);
        method.read(word, bits);
        scramble(bits, method.bits(), key);
        Bits.toBytes(bits, message);
    }

    /** The ones of a word, apart from its padding. */
    private int weight(long[] word) {
        int weight = order.cells() - order.shuffled();
        for (int i = 0; i < order.shuffled() / 64; i++) {
            weight += Long.bitCount(word[i]);
        }
        return weight;
    }

    private long[] zerosFrom(int limb) {
        long[] bits = MESSAGE.get(method.bits() / 64 + 3);
        Arrays.fill(bits, limb, bits.length, 0);
        return bits;
    }

    /** Scrambles the limbs that hold so many bits. A second scrambling undoes the first. */
    public static void scramble(long[] bits, int count, long key) {
        long[] pad = PADS.get(new Pad(key, Bits.limbs(count)));
        Bits.xor(bits, pad, pad.length);
    }
}
