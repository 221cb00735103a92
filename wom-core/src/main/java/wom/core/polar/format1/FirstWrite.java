package wom.core.polar.format1;

import java.util.Optional;
import java.util.function.IntFunction;
import wom.core.gf2.BallCoder;
import wom.core.gf2.Bits;
import wom.core.util.Bisection;

/**
 * The first write: enumerative coding into words of limited weight, as in the hash family. It always succeeds.
 *
 * @param words how many words lie side by side from cell 0 on
 * @param wordCells the length of each
 * @param wordWeight the weight limit of each
 */
record FirstWrite(int words, int wordCells, int wordWeight) {
    /** Longer words would gain only 0.001 bits per cell, and need tables of tens of megabytes. */
    static final int MAX_WORD_CELLS = 2048;

    /** The write with the lowest weight limit that carries this many bits, or with the highest limit if none does. */
    static FirstWrite carrying(int bits, int cells, int maxWordCells) {
        int words = (cells + maxWordCells - 1) / maxWordCells;
        IntFunction<FirstWrite> withWeight = weight -> new FirstWrite(words, cells / words, weight);
        return withWeight.apply(Bisection.first(
                1, cells / words - 1, weight -> withWeight.apply(weight).bits() >= bits));
    }

    /** The most message bits. */
    int bits() {
        return words * wordBits();
    }

    /** The weight limit of all words together. */
    int maxWeight() {
        return words * wordWeight;
    }

    void write(byte[] message, long[] cells) {
        long[] padded = Bits.zeros(bits());
        Bits.xorAt(padded, 0, 8 * message.length, Bits.fromBytes(message));
        BallCoder.of(wordCells, wordWeight).encode(padded, wordBits(), cells, words);
    }

    long[] read(long[] cells) {
        long[] message = Bits.zeros(bits());
        BallCoder.of(wordCells, wordWeight).decode(cells, words, message, wordBits());
        return message;
    }

    Optional<String> brokenLimit(long[] cells) {
        return BallCoder.overweight(cells, wordCells, words, wordWeight);
    }

    /** The cost model's time. */
    double nanoseconds() {
        return 500 + 2.0 * words * wordCells;
    }

    int wordBits() {
        return BallCoder.messageBits(wordCells, wordWeight);
    }
}
