package wom.core.polar;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import wom.core.gf2.Bits;
import wom.core.io.JsonFields;

/** Block format 2, bit by bit, exactly as docs/spec/polar.md words it. */
final class PlainFormat2 {
    private final JsonFields codeFile;
    private final int write;
    private final int n;
    private final int k;
    private final long key;
    /** The arranged data cells, padded with ones. */
    private final boolean[] x;

    PlainFormat2(JsonFields codeFile, int write, byte[] block) {
        this.codeFile = codeFile;
        this.write = write;
        n = codeFile.node("n").asInt();
        k = 8 * codeFile.node("message_bytes").get(write - 1).asInt();
        int seed = block[n / 8 + write - 1] & 0xFF;
        key = (1L << 48) * write + (1L << 32) * seed;
        boolean[] cells = PlainReader.bits(Bits.fromBytes(block), n);
        x = Arrays.copyOf(
                seed >= 5 ? PlainReader.shuffle(cells, key) : rotate(cells, key), Integer.highestOneBit(2 * n - 1));
        Arrays.fill(x, n, x.length, true);
    }

    static boolean[] rotate(boolean[] cells, long key) {
        int n = cells.length;
        boolean[] rotated = new boolean[n];
        for (int i = 0; i < n / 64; i++) {
            int from = (int) (i + 8 * Long.remainderUnsigned(Bits.mix(key), n / 512)) % (n / 64);
            int turn = (int) (Bits.mix(key + 1 + i / 8) >>> (8 * (i % 8))) & 63;
            for (int b = 0; b < 64; b++) {
                rotated[64 * i + (b + turn) % 64] = cells[64 * from + b];
            }
        }
        return rotated;
    }

    /** The message of a write after the first. */
    byte[] message() {
        return PlainReader.scramble(
                write < codeFile.node("writes").asInt()
                        ? middle(x, PlainReader.frozenSet(codeFile, write, x.length))
                        : last(),
                k,
                key);
    }

    static boolean[] middle(boolean[] x, boolean[] frozen) {
        boolean[] moved = new boolean[x.length];
        for (int i = 0; i < x.length; i++) {
            moved[i / 512 * 512 + 16 * (i % 32) + i / 32 % 16] = frozen[i];
        }
        return PlainReader.frozenBits(x, moved);
    }

    private boolean[] last() {
        int main = n - 64 * codeFile.node("tail_limbs").asInt();
        boolean[] list = PlainReader.bandSum(
                Arrays.copyOfRange(x, main, n), 64 * codeFile.node("list_limbs").asInt(), 2);
        boolean[] word = x.clone();
        Arrays.fill(word, main, n, true);
        double[] q = chances(main);
        boolean[] frozen = new boolean[x.length];
        List<int[]> row = new ArrayList<>();
        for (int i = 0, bit = 0; i < q.length; i++) {
            int octave = -Math.getExponent(q[i]);
            frozen[i] = octave >= codeFile.node("first_octave").asInt();
            if (frozen[i] && octave <= 24) {
                row.add(new int[] {octave, bit});
            }
            bit += frozen[i] ? 1 : 0;
        }
        row.sort(Comparator.comparingInt(entry -> entry[0]));
        boolean[] bits = PlainReader.frozenBits(word, frozen);
        for (int place = 0, read = 0; place < row.size(); place++) {
            int octave = row.get(place)[0];
            while (!list[read++]) {
                place += 1 << octave;
            }
            place += number(list, read, octave);
            read += octave;
            if (place < row.size()) {
                bits[row.get(place)[1]] ^= true;
            }
        }
        return bits;
    }

    private double[] chances(int main) {
        double[] q = new double[x.length];
        double locked = codeFile.node("max_weight").get(write - 2).asDouble() / n;
        Arrays.setAll(q, i -> i < main ? locked : 1);
        for (int half = q.length / 2; half > 0; half /= 2) {
            for (int i = 0; i < q.length; i++) {
                if ((i & half) == 0) {
                    double a = q[i];
                    double b = q[i + half];
                    q[i] = a * b;
                    q[i + half] = a + b - a * b;
                }
            }
        }
        return q;
    }

    /** Whether the cells are those that the first write makes of this message. */
    boolean isFirstWriteOf(byte[] message) {
        int length = (k + 63) / 64 * 64;
        byte[] scrambled = PlainReader.scramble(PlainReader.bits(Bits.fromBytes(message), length), length, key);
        boolean[] bits = Arrays.copyOf(PlainReader.bits(Bits.fromBytes(scrambled), length), length + 128);
        List<List<Integer>> runs = runs();
        List<int[]> states = new ArrayList<>();
        for (int run = 0; run < runs.size(); run++) {
            int f = codeFile.node("frequencies").get(run).asInt();
            for (int i = 0; i < f; i++) {
                states.add(new int[] {(int) ((1L << 20) * (2 * i + 1) / f), run, f + i});
            }
        }
        states.sort(Comparator.comparingInt(state -> state[0]));
        int[] present = IntStream.range(0, 4).map(i -> number(bits, 11 * i, 11)).toArray();
        long[] word = new long[n / 64];
        int read = 44;
        int chunk = 8;
        for (; read < length || chunk % 4 != 0; chunk++) {
            int[] state = states.get(present[chunk % 4]);
            int d = 0;
            while (state[2] << d < 2048) {
                d++;
            }
            List<Integer> run = runs.get(state[1]);
            int r = Integer.numberOfTrailingZeros(run.size());
            word[chunk / 4] |= (long) run.get(number(bits, read, r)) << (16 * (chunk % 4));
            present[chunk % 4] = (state[2] << d) - 2048 + number(bits, read + r, d);
            read += d + r;
        }
        word[0] = IntStream.range(0, 4)
                .mapToLong(i -> (long) present[i] << 11 * i)
                .sum();
        word[1] = read - length + 128L * (chunk / 4 - 1);
        return Arrays.equals(PlainReader.bits(word, n), Arrays.copyOf(x, n));
    }

    private static List<List<Integer>> runs() {
        List<List<Integer>> runs = new ArrayList<>();
        Map<Integer, List<Integer>> byWeight = IntStream.range(0, 1 << 16)
                .boxed()
                .collect(Collectors.groupingBy(Integer::bitCount, TreeMap::new, Collectors.toList()));
        for (List<Integer> chunks : byWeight.values()) {
            for (int start = 0, size; start < chunks.size(); start += size) {
                size = Integer.highestOneBit(chunks.size() - start);
                runs.add(chunks.subList(start, start + size));
            }
        }
        return runs;
    }

    private static int number(boolean[] bits, int from, int count) {
        return IntStream.range(0, count).map(i -> bits[from + i] ? 1 << i : 0).sum();
    }
}
