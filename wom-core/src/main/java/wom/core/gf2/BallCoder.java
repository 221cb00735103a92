package wom.core.gf2;

import java.util.Arrays;
import java.util.Optional;
import wom.core.util.TableCache;

/**
 * Enumerative coding for the words of n cells and weight at most W, in chunks of 16 cells. Immutable.
 *
 * <p>N(i, r) counts the ways to fill chunk i and the chunks after it with weight at most r. The pair (i, r) is a
 * <i>state</i> of the coder. Each count is rounded down to a mantissa times 2^exponent, which gives up less than a
 * millionth of the words and lets every step work on one {@code long}. docs/spec/hash.md defines the numbering.
 */
public final class BallCoder {
    private static final int CHUNK = 16;
    private static final int WEIGHTS = CHUNK + 1;

    /** The bits kept of each term of a count. A count sums up to 2^16 terms, so its mantissa stays below 2^62. */
    private static final int PRECISION = 45;

    /** All values of a chunk, sorted by weight and then by value. */
    private static final char[] CHUNKS = new char[1 << CHUNK];

    /** Where each weight starts in {@link #CHUNKS}. */
    private static final int[] FIRST = new int[WEIGHTS];

    /** Each chunk's rank among the chunks of its weight. */
    private static final char[] RANKS = new char[1 << CHUNK];

    static {
        for (int weight = 1; weight < WEIGHTS; weight++) {
            FIRST[weight] = FIRST[weight - 1] + choose(CHUNK, weight - 1);
        }
        int[] seen = new int[WEIGHTS];
        for (int chunk = 0; chunk < CHUNKS.length; chunk++) {
            int weight = Integer.bitCount(chunk);
            RANKS[chunk] = (char) seen[weight];
            CHUNKS[FIRST[weight] + seen[weight]++] = (char) chunk;
        }
    }

    private record Ball(int n, int maxWeight) {}

    private static final TableCache<Ball, BallCoder> CODERS = new TableCache<>(
            32 << 20, coder -> 8L * coder.offsets.length, ball -> new BallCoder(ball.n(), ball.maxWeight(), true));
    private static final TableCache<Integer, int[]> MESSAGE_BITS =
            new TableCache<>(1024, bits -> 1, n -> new BallCoder(n, n, false).messageBits());

    private final int n;
    private final int maxWeight;
    private final int chunks;

    /** The count of state (i, r) has its mantissa and its exponent at index i·(W + 1) + r. */
    private final long[] mantissas;

    private final int[] exponents;

    /**
     * At 17·state + weight: the number of words that go on with a lighter chunk, in units of the state's 2^exponent.
     */
    private final long[] offsets;

    private BallCoder(int n, int maxWeight, boolean coding) {
        this.n = n;
        this.maxWeight = maxWeight;
        this.chunks = (n + CHUNK - 1) / CHUNK;
        int states = (chunks + 1) * (maxWeight + 1);
        mantissas = new long[states];
        exponents = new int[states];
        offsets = new long[coding ? WEIGHTS * states : 0];
        for (int r = 0; r <= maxWeight; r++) {
            mantissas[states - 1 - r] = 1;
        }
        int[] counts = new int[WEIGHTS];
        for (int i = chunks - 1; i >= 0; i--) {
            for (int weight = 0; weight < WEIGHTS; weight++) {
                counts[weight] = choose(Math.min(CHUNK, n - CHUNK * i), weight);
            }
            for (int r = 0; r <= maxWeight; r++) {
                int state = i * (maxWeight + 1) + r;
                int next = state + maxWeight + 1;
                exponents[state] = Math.max(0, bitLength(next) - PRECISION);
                for (int weight = 0; weight < WEIGHTS; weight++) {
                    if (coding) {
                        offsets[WEIGHTS * state + weight] = mantissas[state];
                    }
                    if (weight <= r) {
                        int shift = Math.min(63, exponents[state] - exponents[next - weight]);
                        mantissas[state] += counts[weight] * (mantissas[next - weight] >>> shift);
                    }
                }
            }
        }
    }

    /** The coder for this ball. */
    public static BallCoder of(int n, int maxWeight) {
        return CODERS.get(new Ball(n, maxWeight));
    }

    /** The most message bits that a word of this ball carries. */
    public static int messageBits(int n, int maxWeight) {
        return MESSAGE_BITS.get(n)[maxWeight];
    }

    /**
     * All that another coder needs of this ball. Entry i·(W + 1) + r has the exponent e of state (i, r) in its top 16
     * bits, and N(i + 1, r) / 2^e below.
     */
    public static long[] counts(int n, int maxWeight) {
        BallCoder coder = new BallCoder(n, maxWeight, false);
        long[] counts = new long[coder.chunks * (maxWeight + 1)];
        for (int state = 0; state < counts.length; state++) {
            int next = state + maxWeight + 1;
            int exponent = coder.exponents[state];
            counts[state] = (long) exponent << 48 | coder.mantissas[next] >>> (exponent - coder.exponents[next]);
        }
        return counts;
    }

    /** The cost model's time for encoding a word of n cells. */
    public static double nanos(int n) {
        return 20 + 1.5 * n;
    }

    private int[] messageBits() {
        int[] bits = new int[maxWeight + 1];
        for (int r = 0; r <= maxWeight; r++) {
            bits[r] = bitLength(r) - 1;
        }
        return bits;
    }

    private int bitLength(int state) {
        return exponents[state] + 64 - Long.numberOfLeadingZeros(mantissas[state]);
    }

    private static int choose(int size, int weight) {
        int count = 1;
        for (int i = 0; i < weight; i++) {
            count = count * (size - i) / (i + 1);
        }
        return count;
    }

    /** Writes consecutive k-bit messages into consecutive words, which must be erased. */
    public void encode(long[] messages, int k, long[] cells, int words) {
        long[] message = Bits.zeros(n);
        for (int word = 0; word < words; word++) {
            Bits.extract(messages, word * k, k, message);
            int state = maxWeight;
            int exponent = exponents[state];
            // Invariant: what is left of the message is top·2^exponent plus its bits below the exponent.
            long top = Bits.window(message, exponent);
            for (int i = 0; i < chunks; i++) {
                int row = WEIGHTS * state;
                // Find the largest weight whose offset is at most top, without a branch: each larger offset makes the
                // difference negative, and its sign then subtracts 1.
                int weight = CHUNK;
                for (int w = 1; w < WEIGHTS; w++) {
                    weight += (int) ((top - offsets[row + w]) >> 63);
                }
                top -= offsets[row + weight];
                state += maxWeight + 1 - weight;
                int shift = exponent - exponents[state];
                exponent -= shift;
                // Every chunk of this weight has "unit" continuations. So the quotient picks the chunk, and the
                // remainder, extended by the next bits of the message, picks the continuation.
                long unit = mantissas[state] >>> shift;
                long rank = top / unit;
                top = (top - rank * unit) << shift | (Bits.window(message, exponent) & ~(-1L << shift));
                Bits.xorWindow(cells, word * n + CHUNK * i, CHUNKS[FIRST[weight] + (int) rank]);
            }
        }
    }

    /**
     * Reads consecutive words of the ball into consecutive k-bit messages, which must start as zeros. It undoes the
     * steps of {@link #encode} from the last chunk to the first.
     */
    public void decode(long[] cells, int words, long[] messages, int k) {
        long[] word = Bits.zeros(n);
        long[] message = Bits.zeros(n);
        for (int w = 0; w < words; w++) {
            Bits.extract(cells, w * n, n, word);
            int state = chunks * (maxWeight + 1) + maxWeight - Bits.weight(word, 0, n);
            int exponent = 0;
            long top = 0;
            for (int i = chunks - 1; i >= 0; i--) {
                int chunk = (char) (word[i >>> 2] >>> (CHUNK * i));
                int weight = Integer.bitCount(chunk);
                long mantissa = mantissas[state];
                state -= maxWeight + 1 - weight;
                int shift = exponents[state] - exponent;
                Bits.xorWindow(message, exponent, top & ~(-1L << shift));
                exponent += shift;
                top = (top >>> shift) + offsets[WEIGHTS * state + weight] + RANKS[chunk] * (mantissa >>> shift);
            }
            Bits.xorWindow(message, exponent, top);
            Bits.xorAt(messages, w * k, k, message);
            Arrays.fill(message, 0);
        }
    }

    /** Describes, for an error message, the first of these consecutive words of n cells that is over a weight limit. */
    public static Optional<String> overweight(long[] cells, int n, int words, int limit) {
        for (int word = 0; word < words; word++) {
            int weight = Bits.weight(cells, word * n, n);
            if (weight > limit) {
                return Optional.of("word " + word + " has weight " + weight + ", over the limit of " + limit);
            }
        }
        return Optional.empty();
    }
}
