package wom.core.polar;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import wom.core.gf2.Bits;
import wom.core.polar.common.PolarBlock;
import wom.core.polar.common.SeededBlock;
import wom.core.polar.common.SeededWrite;
import wom.core.polar.format2.Format2;
import wom.core.polar.format3.Block3;

/** Single attempts on cells that are as heavy as the write before may leave them. */
public final class WorstState {
    /** Where the locked cells lie. The orderly patterns are the ones that a poor shuffle would not break up. */
    public enum Pattern {
        FIRST_CELLS,
        SAME_LANES,
        /** Every second limb, as far as that goes. */
        STRIPES,

        RANDOM;

        /** So many locked cells among n. */
        public long[] cells(int n, int weight, Random random) {
            long[] cells = new long[n / 64];
            for (int i = 0; i < weight; i++) {
                Bits.flip(cells, this == RANDOM ? freeCell(cells, random) : place(n, i));
            }
            return cells;
        }

        /** The cell that an orderly pattern takes after i others. */
        private int place(int n, int i) {
            int limbs = n / 64;
            return switch (this) {
                case FIRST_CELLS, RANDOM -> i;
                case SAME_LANES -> i % limbs * 64 + i / limbs;
                case STRIPES -> 64 * (i / 64 % (limbs / 2) * 2 + i / (n / 2)) + i % 64;
            };
        }

        private static int freeCell(long[] cells, Random random) {
            while (true) {
                int cell = random.nextInt(64 * cells.length);
                if (Bits.get(cells, cell) == 0) {
                    return cell;
                }
            }
        }
    }

    private WorstState() {}

    /**
     * A block of more levels whose data cells are at all limits of the write before, with the highest cells first in
     * the pattern's order.
     */
    static byte[] before(Block3 code, int write, Pattern pattern, Random random) {
        int n = code.maxCells(code.writes(), 1);
        byte[] cells = new byte[code.bytes()];
        for (int level = 1; write > 1 && level < code.levels(); level++) {
            for (int i = code.maxCells(write - 1, level) - 1; i >= 0; i--) {
                cells[pattern.place(n, i)]++;
            }
        }
        for (int i = n - 1; pattern == Pattern.RANDOM && i > 0; i--) {
            int other = random.nextInt(i + 1);
            byte level = cells[other];
            cells[other] = cells[i];
            cells[i] = level;
        }
        return cells;
    }

    /** A block whose data cells are at the limit of the write before this one. Its seeds are erased. */
    static byte[] before(PolarBlock code, int write, Pattern pattern, Random random) {
        int n = code.maxWeight(code.writes());
        byte[] data = new byte[n / 8];
        Bits.toBytes(pattern.cells(n, write == 1 ? 0 : code.maxWeight(write - 1), random), data);
        return Arrays.copyOf(data, code.bytes());
    }

    /** The seeds that shuffle the cells, which are those that the guarantee counts. */
    static int[] shufflingSeeds(SeededBlock code) {
        int first = code instanceof PolarBlock binary
                ? Math.max(1, binary.seeded(2).order().firstShufflingSeed())
                : Format2.FIRST_SHUFFLING_SEED;
        return IntStream.rangeClosed(first, SeededBlock.SEEDS).toArray();
    }

    /** How many of so many attempts fail, each with a new message. Patterns and shuffling seeds take turns. */
    static int failures(SeededBlock code, int write, int attempts, Random random) {
        Stream<byte[]> heaviest = Stream.of(Pattern.values())
                .map(pattern -> code instanceof Block3 levels
                        ? before(levels, write, pattern, random)
                        : before((PolarBlock) code, write, pattern, random));
        // Above two levels, lower cells are not always easier. A cut write may leave them all erased.
        byte[][] states = Stream.concat(
                        heaviest, code.levels() == 2 ? Stream.empty() : Stream.of(new byte[code.bytes()]))
                .toArray(byte[][]::new);
        int[] seeds = shufflingSeeds(code);
        byte[] message = new byte[code.messageBytes(write)];
        int failures = 0;
        for (int attempt = 0; attempt < attempts; attempt++) {
            random.nextBytes(message);
            byte[] cells = states[attempt % states.length].clone();
            long key = SeededWrite.key(write, seeds[attempt / states.length % seeds.length]);
            failures += code.attempt(write, key, message, cells) ? 0 : 1;
        }
        return failures;
    }
}
