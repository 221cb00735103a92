package wom.core.polar;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import wom.core.Effort;
import wom.core.Rates;
import wom.core.family.Request;
import wom.core.gf2.Bits;
import wom.core.io.JsonFields;
import wom.core.polar.common.BlockFormat;
import wom.core.polar.common.PolarBlock;
import wom.core.polar.format2.Format2;
import wom.core.util.Numbers;

/** Blocks of format 2 that are far smaller than the planner's, so that every cell can be tried. */
class Format2Test {
    private static final PolarBlock CODE = block(4, Rates.MAX, 6656);

    static PolarBlock block(int writes, Rates rates, int cells) {
        Request request = new Request(writes, 2, rates, Effort.BALANCED);
        return (PolarBlock) new Designer(request, new Tuning(new Format2(cells, 1, 2), 0.7, 0.08, 0))
                .design()
                .orElseThrow();
    }

    private static byte[] write(int write, byte[] cells, Random random) {
        byte[] message = new byte[CODE.messageBytes(write)];
        random.nextBytes(message);
        BitSet before = BitSet.valueOf(cells);
        CODE.write(write, message, cells);
        before.andNot(BitSet.valueOf(cells));
        assertTrue(before.isEmpty(), "a cell fell");
        assertArrayEquals(message, read(write, cells));
        return message;
    }

    private static byte[] read(int write, byte[] cells) {
        byte[] message = new byte[CODE.messageBytes(write)];
        CODE.read(write, cells, message);
        return message;
    }

    @Test
    void everyWrongDataCellChangesTheMessage() {
        byte[] cells = new byte[CODE.bytes()];
        for (int write = 1; write <= CODE.writes(); write++) {
            byte[] message = write(write, cells, new Random(write));
            for (int cell = 0; cell < CODE.maxWeight(CODE.writes()); cell++) {
                byte[] damaged = cells.clone();
                damaged[cell / 8] ^= (byte) (1 << cell % 8);
                assertFalse(Arrays.equals(message, read(write, damaged)), "write " + write + ", cell " + cell);
            }
        }
    }

    @Test
    void anyCellsReadAsSomeMessage() {
        Random random = new Random(1);
        Set<ByteBuffer> messages = new HashSet<>();
        for (int trial = 0; trial < 400; trial++) {
            int n = CODE.cells() / 64 * 64;
            long[] bits = WorstState.Pattern.RANDOM.cells(n, 1 + random.nextInt(n), random);
            byte[] cells = new byte[CODE.bytes()];
            Bits.toBytes(Arrays.copyOf(bits, bits.length + 1), cells);
            Arrays.fill(cells, n / 8, cells.length, (byte) (trial / 4));
            messages.add(ByteBuffer.wrap(read(1 + trial % 4, cells)));
        }
        assertEquals(400, messages.size());
    }

    @ParameterizedTest
    @EnumSource(WorstState.Pattern.class)
    void orderlyLocksMoveOnToTheShuffleAndReadAsTheDocsSay(WorstState.Pattern pattern) {
        ObjectNode json = JsonNodeFactory.instance.objectNode().put("writes", CODE.writes());
        CODE.describe(json);
        Random random = new Random(2);
        for (int write = 2; write <= CODE.writes(); write++) {
            byte[] cells = WorstState.before(CODE, write, pattern, random);
            byte[] message = write(write, cells, random);
            assertArrayEquals(message, new PlainFormat2(new JsonFields(json), write, cells).message());
            int seed = CODE.index(write, cells).a()[0];
            assertTrue(pattern != WorstState.Pattern.FIRST_CELLS || seed >= 5, "seed " + seed);
        }
    }

    @Test
    void aWriteSucceedsOnAnyPartOfWhatTheOneBeforeRaised() {
        Random random = new Random(3);
        for (int trial = 0; trial < 60; trial++) {
            byte[] cells = new byte[CODE.bytes()];
            for (int write = 1; write <= CODE.writes(); write++) {
                byte[] old = cells.clone();
                write(write, cells, random);
                int data = cells.length - CODE.writes();
                for (int i = random.nextInt(data); i < data; i++) {
                    cells[i] = (byte) (old[i] | (trial % 2 == 0 ? 0 : cells[i] & random.nextInt()));
                }
                assertEquals(Optional.empty(), CODE.brokenLimit(write, cells));
            }
        }
    }

    @Test
    void theFirstWriteIsCloseToIdealAtEveryRate() {
        int n = 1 << 22;
        for (double rate = 0.01; rate < 1; rate += 0.0137) {
            BlockFormat.First first = new Format2(n, 1, 2).first((int) (rate * n));
            assertTrue(first.bits() >= (int) (rate * n));
            assertEquals(rate, Numbers.entropy((double) first.maxWeight() / n), 0.0015);
        }
    }
}
