package wom.core.polar.common;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import wom.core.gf2.Bits;

/**
 * How a key arranges a block's data cells into a word, which is then padded with ones. The padding counts as locked.
 *
 * <p>Low seeds may only rotate the cells, which costs next to nothing and is enough for the cells that ordinary writes
 * leave. All other seeds use the {@link Shuffle}, which makes any pattern of locked cells look random. The guarantee
 * counts only those.
 *
 * @param cells the data cells
 * @param shuffled the start of the word that takes part in the shuffle: the cells, and perhaps the padding
 * @param length the length of the word; all three are multiples of 128
 * @param firstShufflingSeed the lowest seed that shuffles
 */
public record CellOrder(int cells, int shuffled, int length, int firstShufflingSeed) {
    private static final VarHandle LIMBS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    /** Fills the word from the block. */
    public void gather(byte[] block, long key, long[] word) {
        int limbs = cells / 64;
        Arrays.fill(word, limbs, word.length, -1);
        if (shuffles(key)) {
            ByteBuffer.wrap(block).order(ByteOrder.LITTLE_ENDIAN).asLongBuffer().get(word, 0, limbs);
            System.arraycopy(Shuffle.forward(Arrays.copyOf(word, shuffled / 64), key), 0, word, 0, shuffled / 64);
            return;
        }
        int at = start(key);
        for (int first = 0; first < limbs; first += 8, at = at + 64 == cells / 8 ? 0 : at + 64) {
            long turns = Bits.mix(key + 1 + first / 8);
            for (int i = 0; i < 8; i++) {
                word[first + i] = Long.rotateLeft((long) LIMBS.get(block, at + 8 * i), (int) (turns >>> 8 * i));
            }
        }
    }

    /** Undoes {@link #gather}. */
    public void scatter(long[] word, long key, byte[] block) {
        int limbs = cells / 64;
        if (shuffles(key)) {
            long[] restored = Shuffle.backward(Arrays.copyOf(word, shuffled / 64), key);
            ByteBuffer.wrap(block).order(ByteOrder.LITTLE_ENDIAN).asLongBuffer().put(restored, 0, limbs);
            return;
        }
        int at = start(key);
        for (int first = 0; first < limbs; first += 8, at = at + 64 == cells / 8 ? 0 : at + 64) {
            long turns = Bits.mix(key + 1 + first / 8);
            for (int i = 0; i < 8; i++) {
                LIMBS.set(block, at + 8 * i, Long.rotateRight(word[first + i], (int) (turns >>> 8 * i)));
            }
        }
    }

    private boolean shuffles(long key) {
        return SeededWrite.seed(key) >= firstShufflingSeed;
    }

    /** The byte of the block at which a rotated word starts. Rotating needs a multiple of 512 cells. */
    private int start(long key) {
        return 64 * (int) Long.remainderUnsigned(Bits.mix(key), cells / 512);
    }
}
