package wom.core.polar.format3;

import static wom.core.polar.format2.SoftCancellation.CERTAIN;
import static wom.core.polar.format2.SoftCancellation.TILE;
import static wom.core.polar.format2.SoftCancellation.UNITS;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Objects;
import java.util.stream.IntStream;
import wom.core.gf2.Bits;

/** The new levels of a block while an attempt chooses them, from the highest plane down. Not thread-safe. */
final class Draft {
    /** A cell's <i>context</i> is its old level, plus 16 times its new level as far as that is chosen. */
    static final int CONTEXTS = 256;

    private static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    /** Keeps the counters of the noise apart from those of the order and the scrambler. */
    private static final long NOISE_COUNTERS = 1L << 30;

    /** Evenly spaced quantiles of the logistic distribution, as ratios. */
    private static final int[] LOGISTIC = IntStream.range(0, 256)
            .map(i -> (int) Math.round(UNITS * StrictMath.log((i + 0.5) / (255.5 - i))))
            .toArray();

    /** The words of the new planes. Those that are still to be chosen are 0. */
    final Planes next;

    private final Planes old;
    private final Planes oldNibbles;
    private final Planes nextNibbles;
    private final int length;
    private final int tiles;
    private final byte[] contexts = new byte[TILE];

    /** Starts from the words of the old planes, of which the first so many bits are not padding. */
    Draft(Planes old, int cells) {
        this.old = old;
        length = 64 * old.bits[0].length;
        tiles = (cells + TILE - 1) / TILE;
        next = new Planes(length);
        nextNibbles = new Planes(length);
        oldNibbles = new Planes(length).copy(old);
        oldNibbles.transpose();
    }

    /**
     * Chooses a plane that reads as the message, and says whether no cell fell. It starts from any word with that
     * message, and adds the codeword that the odds favour. The plane may be chosen again.
     */
    boolean choose(int plane, PlaneCode code, Odds odds, long[] message, long key) {
        long[] word = next.bits[plane];
        code.search.map().toWord(message, word);
        code.search.addCodeword(
                (ratios, at) -> {
                    believe(odds.table(plane), ratios, at);
                    blur(code.noise, key + NOISE_COUNTERS + (long) plane * length, ratios, at);
                },
                word);
        return !next.fallsBelow(old, plane);
    }

    /** How many cells have each context. The padding is among them as far as it shares a tile with cells. */
    long[] count() {
        long[] counts = new long[CONTEXTS];
        nextNibbles.copy(next).transpose();
        for (int tile = 0; tile < tiles; tile++) {
            contexts(tile);
            for (byte context : contexts) {
                counts[context & 0xFF]++;
            }
        }
        return counts;
    }

    private void believe(short[] table, short[] ratios, int at) {
        nextNibbles.copy(next).transpose();
        for (int tile = 0; tile < length / TILE; tile++) {
            contexts(tile);
            lookUp(table, contexts, 0, ratios, at + TILE * tile);
            lookUp(table, contexts, 1, ratios, at + TILE * tile + TILE / 2);
        }
    }

    /** Puts the contexts of a tile into {@link #contexts}: at 64a + 2c + h that of bit 16c + 8h + a. */
    private void contexts(int tile) {
        for (int row = 0; row < Planes.MOST; row++) {
            long[] from = oldNibbles.bits[row];
            long[] to = nextNibbles.bits[row];
            for (int limb = 0; limb < 8; limb++) {
                long low = from[8 * tile + limb];
                long high = to[8 * tile + limb];
                long differ = (low >>> 4 ^ high) & Planes.LOW;
                LONGS.set(contexts, 64 * row + 8 * limb, low ^ differ << 4);
                LONGS.set(contexts, 64 * row + 8 * limb + TILE / 2, high ^ differ);
            }
        }
    }

    /** Looks up every second context from this one on. */
    private static void lookUp(short[] table, byte[] contexts, int first, short[] ratios, int at) {
        // With this check the JIT compiler needs none in the loop.
        Objects.checkIndex(CONTEXTS - 1, table.length);
        for (int i = 0; i < TILE / 2; i++) {
            ratios[at + i] = table[contexts[first + 2 * i] & 0xFF];
        }
    }

    private void blur(int noise, long counter, short[] ratios, int at) {
        for (int i = 0; noise > 0 && i < TILE * tiles; i++) {
            if (Math.abs(ratios[at + i]) < CERTAIN / 2) {
                ratios[at + i] += (short) (LOGISTIC[(int) Bits.mix(counter + i) & 0xFF] * noise / PlaneCode.FULL_NOISE);
            }
        }
    }
}
