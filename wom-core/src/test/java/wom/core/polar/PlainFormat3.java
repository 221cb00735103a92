package wom.core.polar;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import wom.core.PlainBlock;
import wom.core.io.JsonFields;

/** Block format 3, bit by bit, exactly as docs/spec/polar-levels.md words it. */
public final class PlainFormat3 implements PlainBlock {
    private final JsonFields codeFile;
    private final int levels;
    private final int writes;
    private final int n;
    private int seedCells;
    private int planes;

    public PlainFormat3(JsonFields codeFile) {
        this.codeFile = codeFile;
        levels = codeFile.node("levels").asInt();
        writes = codeFile.node("writes").asInt();
        n = codeFile.node("n").asInt();
        while (Math.pow(levels, seedCells) < 256) {
            seedCells++;
        }
        while (1 << planes < levels) {
            planes++;
        }
    }

    @Override
    public int bytes() {
        return n + writes * seedCells;
    }

    @Override
    public int write(byte[] cells) {
        int lastUsed = Math.floorDiv(BitSet.valueOf(cells).length() - 1, 8);
        return lastUsed < 0 ? 0 : lastUsed < n ? 1 : 1 + (lastUsed - n) / seedCells;
    }

    @Override
    public byte[] message(int write, byte[] cells) {
        int seed = 0;
        for (int digit = 0; digit < seedCells; digit++) {
            seed += cells[n + (write - 1) * seedCells + digit] * (int) Math.pow(levels, digit);
        }
        long key = (1L << 48) * write + (1L << 32) * seed;
        int length = Math.max(512, Integer.highestOneBit(2 * n - 1));
        boolean[] bits = new boolean[planes * length];
        int count = 0;
        for (int i = 0; i < planes; i++) {
            boolean[] plane = new boolean[n];
            for (int cell = 0; cell < n; cell++) {
                plane[cell / 64 * 64 + 8 * (cell % 8) + cell / 8 % 8] = PlainReader.bit(cells[cell], planes - 1 - i);
            }
            boolean[] x = Arrays.copyOf(
                    seed >= 5 || n % 512 != 0 || n < 32768
                            ? PlainReader.shuffle(plane, key)
                            : PlainFormat2.rotate(plane, key),
                    length);
            Arrays.fill(x, n, length, true);
            boolean[] padded = x.clone();
            for (int bit = 0, start = n / 512 * 512; start < n && bit < 512; bit++) {
                x[start + 16 * (bit % 32) + bit / 32] = padded[start + bit];
            }
            // The sets of the other formats start with that of write 2.
            boolean[] frozen = PlainReader.frozenSet(codeFile, (write - 1) * planes + i + 2, length);
            int size = (int) IntStream.range(0, length)
                    .filter(position -> frozen[position])
                    .count();
            System.arraycopy(PlainFormat2.middle(x, frozen), 0, bits, count, size);
            count += size;
        }
        return PlainReader.scramble(
                bits, 8 * codeFile.node("message_bytes").get(write - 1).asInt(), key);
    }
}
