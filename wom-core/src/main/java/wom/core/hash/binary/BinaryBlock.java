package wom.core.hash.binary;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import wom.core.BlockIndex;
import wom.core.RefusedInputException;
import wom.core.family.DeviceBlock;
import wom.core.family.PolynomialKey;
import wom.core.gf2.BallCoder;
import wom.core.gf2.Bits;
import wom.core.gf2.Field;
import wom.core.gf2.LinearSolver;
import wom.core.hash.BasicBlock;
import wom.core.util.Scratch;
import wom.core.util.Work;

/**
 * The basic block for two-level cells. The first write numbers the words of a Hamming ball. Each later one picks a hash
 * function under which every word has a candidate that hashes to its message.
 */
final class BinaryBlock extends BasicBlock {
    /**
     * If splitting pays, this many indices that split the words are tried first. The proof that a write succeeds rests
     * on the attempts after them, which run through all indices.
     */
    private static final int SPLIT_ATTEMPTS = 64;

    private static final long[] NOTHING = Bits.zeros(Field.MAX_DEGREE);

    private static final Scratch<Integer, long[]> CELLS = new Scratch<>(Bits::zeros);
    private static final Scratch<Integer, long[]> MESSAGES = new Scratch<>(Bits::zeros);
    private static final Scratch<Integer, Batch> BATCHES = new Scratch<>(Batch::new);

    /** The words that a solver gets at once: their old cells, their new ones, and what the matrix must map them to. */
    private static final class Batch {
        final long[][] old;
        final long[][] words;
        final long[][] xs;

        Batch(int n) {
            old = new long[LinearSolver.BATCH][Bits.zeros(n).length];
            words = new long[old.length][old[0].length];
            xs = new long[old.length][old[0].length];
        }
    }

    private final Field field;
    private final WordCode word;

    /** Refuses a code under which some write could fail. */
    BinaryBlock(Field field, WordCode word, int m) {
        super(2, word.n(), m);
        this.field = field;
        this.word = word;
        if (word.bits(1) > BallCoder.messageBits(n, word.maxWeight(1))) {
            throw new RefusedInputException("write 1 has too few words of weight up to " + word.maxWeight(1) + " for "
                    + word.bits(1) + " bits");
        }
        for (int write = 2; write <= writes(); write++) {
            if (!word.candidates(write).serves(m, word.bits(write))) {
                throw new RefusedInputException("write " + write + " could fail: its weight limits leave fewer than"
                        + " 2m * 2^" + word.bits(write) + " candidates for a word");
            }
        }
    }

    @Override
    public BasicBlock firstWrites(int count) {
        return new BinaryBlock(
                field,
                new WordCode(
                        n,
                        word.messageBits().subList(0, count),
                        word.maxWeights().subList(0, count)),
                m);
    }

    @Override
    public int levels() {
        return 2;
    }

    @Override
    public int writes() {
        return word.writes();
    }

    @Override
    public int messageBytes(int write) {
        return m / 8 * word.bits(write);
    }

    @Override
    public void write(int write, byte[] message, byte[] cells) {
        long[] messages = load(MESSAGES, message);
        if (write == 1) {
            long[] words = load(CELLS, cells);
            BallCoder.of(n, word.maxWeight(1)).encode(messages, word.bits(1), words, m);
            Bits.toBytes(words, cells);
            return;
        }
        HashFamily family = new HashFamily(field, word.bits(write));
        CandidateSet candidates = word.candidates(write);
        int parts = CostModel.parts(candidates, family.k(), field.stride());
        Iterator<BlockIndex> indices = family.indices(write).iterator();
        // Negative attempts split the words. From attempt 0 on they are whole, and the budget doubles each time.
        for (int attempt = parts == 1 ? 0 : -SPLIT_ATTEMPTS; ; attempt++) {
            BlockIndex index = attempt < 0 ? family.split(indices.next(), parts) : indices.next();
            WordSolver solver = candidates.solver(family, index, attempt < 0 ? parts : 1, Math.max(0, attempt));
            long[] after = load(CELLS, cells);
            if (solveAll(solver, Bits.fromBytes(index.b()), messages, family.k(), after)) {
                Bits.toBytes(after, cells);
                putIndex(write, index, cells);
                return;
            }
        }
    }

    /** The bits of some bytes, in this thread's array. */
    private static long[] load(Scratch<Integer, long[]> scratch, byte[] bytes) {
        long[] bits = scratch.get(8 * bytes.length);
        Arrays.fill(bits, bytes.length / 8, bits.length, 0);
        Bits.fromBytes(bytes, bits);
        return bits;
    }

    /**
     * Solves all words under one index, in batches, and returns false if one fails. A batch with the same cells and
     * messages as the one before, as in padding, reuses its answers.
     */
    private boolean solveAll(WordSolver solver, long[] b, long[] messages, int k, long[] cells) {
        Batch batch = BATCHES.get(n);
        long[][] old = batch.old;
        long[][] words = batch.words;
        for (long[] x : batch.xs) {
            Arrays.fill(x, 0);
        }
        for (int first = 0; first < m; first += words.length) {
            int count = Math.min(words.length, m - first);
            long changed = first == 0 ? 1 : 0;
            for (int i = 0; i < count; i++) {
                changed |= refill(old[i], cells, (first + i) * n, n, NOTHING)
                        | refill(batch.xs[i], messages, (first + i) * k, k, b);
            }
            if (changed != 0) {
                Work.add((long) count * n);
                for (int i = 0; i < count; i++) {
                    System.arraycopy(old[i], 0, words[i], 0, old[i].length);
                }
                if (!solver.solve(words, batch.xs, count)) {
                    return false;
                }
                for (int i = 0; i < count; i++) {
                    // Keep only the newly raised cells, which are added to the block below.
                    Bits.xor(words[i], old[i], old[i].length);
                }
            }
            for (int i = 0; i < count; i++) {
                Bits.xorAt(cells, (first + i) * n, n, words[i]);
            }
        }
        return true;
    }

    /** Sets {@code to} to {@code count} bits from a position on, XOR the offset. Returns 0 if it held them already. */
    private static long refill(long[] to, long[] from, int position, int count, long[] offset) {
        long changed = 0;
        for (int l = 0; 64 * l < count; l++) {
            long limb = (Bits.window(from, position + 64 * l) ^ offset[l]) & -1L >>> Math.max(0, 64 * (l + 1) - count);
            changed |= limb ^ to[l];
            to[l] = limb;
        }
        return changed;
    }

    @Override
    public void read(int write, byte[] cells, byte[] message) {
        long[] words = load(CELLS, cells);
        long[] messages = MESSAGES.get(8 * message.length);
        Arrays.fill(messages, 0);
        if (write == 1) {
            BallCoder.of(n, word.maxWeight(1)).decode(words, m, messages, word.bits(1));
        } else {
            new HashFamily(field, word.bits(write)).hash(index(write, cells), words, m, messages);
        }
        Bits.toBytes(messages, message);
    }

    @Override
    protected Optional<String> wordOverLimit(int write, byte[] cells) {
        int limit = word.maxWeight(write);
        return limit == n ? Optional.empty() : BallCoder.overweight(load(CELLS, cells), n, m, limit);
    }

    @Override
    public double estimatedSpeed(int write) {
        return word.estimatedSpeed(write, field.stride());
    }

    @Override
    public void describe(ObjectNode codeFile) {
        codeFile.put("n", n);
        codeFile.put("m", m);
        PolynomialKey.put(codeFile, field);
        word.messageBits().forEach(codeFile.putArray("message_bits")::add);
        word.maxWeights().forEach(codeFile.putArray("max_weight")::add);
    }

    @Override
    public Optional<DeviceBlock> forDevice() {
        List<DeviceBlock.Step> steps = word.messageBits().stream()
                .map(bits -> new DeviceBlock.Step(0, bits, 0, List.of()))
                .toList();
        List<Integer> polynomial = Arrays.stream(field.exponents()).boxed().toList();
        return Optional.of(new DeviceBlock(m * n, m, n, word.maxWeight(1), steps, polynomial, 0, 0));
    }
}
