package wom.core.polar.format3;

import static wom.core.polar.format2.SoftCancellation.TILE;

import java.util.Arrays;
import wom.core.gf2.Bits;
import wom.core.polar.common.CellOrder;
import wom.core.polar.common.PolarWrite;
import wom.core.polar.format2.Format2;

/**
 * How a key turns each plane into a word: as in block format 2, and the same for all planes. The padding is at the
 * level that has a 1 in each plane.
 *
 * @param levels the levels of a cell
 * @param cells the data cells
 */
record Arrangement(int levels, int cells) {
    /** In a smaller block, the run of high cells that {@link Planes#fillUp} leaves must be broken up by a shuffle. */
    private static final int FEWEST_ROTATED = 1 << 15;

    /** The length of a word. */
    int length() {
        return Math.max(TILE, PolarWrite.length(cells));
    }

    /** The words of all planes. */
    Planes gather(Planes planes, long key) {
        Planes words = new Planes(length());
        byte[] bytes = new byte[cells / 8];
        for (int plane = 0; plane < Planes.count(levels); plane++) {
            Bits.toBytes(planes.bits[plane], bytes);
            order().gather(bytes, key, words.bits[plane]);
            turnLastTile(words.bits[plane], 32);
        }
        return words;
    }

    /** Undoes {@link #gather}. Overwrites the words. */
    Planes scatter(Planes words, long key) {
        Planes planes = new Planes(cells);
        byte[] bytes = new byte[cells / 8];
        for (int plane = 0; plane < Planes.count(levels); plane++) {
            turnLastTile(words.bits[plane], 16);
            order().scatter(words.bits[plane], key, bytes);
            Bits.fromBytes(bytes, planes.bits[plane]);
        }
        return planes;
    }

    /** Only whole tiles can be rotated. A write that was cut short may be read with the seed 0. */
    private CellOrder order() {
        boolean rotates = cells % TILE == 0 && cells >= FEWEST_ROTATED;
        return new CellOrder(cells, cells, length(), rotates ? Format2.FIRST_SHUFFLING_SEED : 0);
    }

    /**
     * Padding costs no rate if cancellation meets it last, and that goes through a tile column by column. So a tile
     * that is partly padding is transposed, as a matrix with so many columns.
     */
    private void turnLastTile(long[] word, int columns) {
        if (cells % TILE != 0) {
            int first = cells / TILE * TILE;
            long[] tile = Arrays.copyOfRange(word, first / 64, (first + TILE) / 64);
            Arrays.fill(word, first / 64, (first + TILE) / 64, 0);
            for (int bit = 0; bit < TILE; bit++) {
                int to = first + bit % columns * (TILE / columns) + bit / columns;
                word[to / 64] |= Bits.get(tile, bit) << to;
            }
        }
    }
}
