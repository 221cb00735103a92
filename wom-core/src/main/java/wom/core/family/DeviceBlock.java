package wom.core.family;

import java.util.List;

/**
 * A block as the C library knows it: a two-level block of the hash family, or a polar block of format 1.
 *
 * @param cells the data cells
 * @param words the words of the first write
 * @param wordCells the length of each
 * @param wordWeight the weight limit of each in that write
 * @param steps one for each write
 * @param polynomial the exponents of a hash block's modulus, or none for a polar block
 * @param length the length of a polar block's transform, or 0 for a hash block
 * @param bandLimbs the width of the last write's band, or 0 if there is none
 */
public record DeviceBlock(
        int cells,
        int words,
        int wordCells,
        int wordWeight,
        List<Step> steps,
        List<Integer> polynomial,
        int length,
        int bandLimbs) {
    /** The longest word of a code that is planned for a device. The table of the first write grows with its square. */
    public static final int PLANNED_WORD_CELLS = 256;

    /**
     * One write. What does not apply to it is 0 or empty.
     *
     * @param maxWeight the most data cells of a polar block that are raised after it
     * @param wordBits what a word carries
     * @param bias the belief that a free cell stays erased, as P(0) − P(1)
     * @param frozen the positions that carry the message
     */
    public record Step(int maxWeight, int wordBits, double bias, List<Integer> frozen) {}
}
