package wom.core.polar.format2;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import wom.core.polar.common.FrozenSet;
import wom.core.polar.common.MessageMap;
import wom.core.util.Lazy;
import wom.core.util.Scratch;

/**
 * Successive cancellation for a word in which each bit has a ratio of its own. It walks the {@link Schedule} from the
 * root, where {@link RatioCancellation} has a short cut for its two kinds of cell. Immutable.
 */
public final class SoftCancellation {
    /** The bits of a tile. A word is a whole number of them. */
    public static final int TILE = Ratios.TILE;

    /** The units of a ratio ln(P(0) / P(1)) that make a nat. */
    public static final int UNITS = Ratios.UNITS;

    /** The ratio of a bit that must be 0. */
    public static final int CERTAIN = Ratios.CERTAIN;

    private static final Scratch<Integer, short[]> RATIOS = new Scratch<>(short[]::new);
    private static final Scratch<Integer, short[]> DECIDED = new Scratch<>(short[]::new);
    private static final Scratch<Integer, byte[]> BYTES = new Scratch<>(byte[]::new);

    /** Where the ratios of a word come from. */
    public interface Source {
        /** Stores them from {@code at} on. Place 32b + c of a tile has the ratio of its bit 16c + b. */
        void fill(short[] ratios, int at);
    }

    private final Lazy<MessageMap> map;
    private final Lazy<Schedule> schedule;

    /** Builds its tables on first use. */
    public SoftCancellation(FrozenSet frozen) {
        map = new Lazy<>(() -> new MessageMap(RatioCancellation.maskOfCells(frozen)));
        schedule = new Lazy<>(() -> new Schedule(frozen, 0, frozen.length()));
    }

    /** Where a word has its message. */
    public MessageMap map() {
        return map.get();
    }

    /** Adds a codeword that is likely under these ratios to the word. That leaves the word's message as it is. */
    public void addCodeword(Source source, long[] word) {
        if (schedule.get().length() == 0) {
            return;
        }
        int cells = 64 * word.length;
        short[] ratios = RATIOS.get(Schedule.ALIGNMENT + 2 * cells);
        short[] decided = DECIDED.get(cells / Ratios.PLANES);
        Arrays.fill(decided, (short) 0);
        source.fill(ratios, Schedule.ALIGNMENT + cells);
        schedule.get().run(Ratios.quickest(cells), ratios, decided);
        ByteBuffer bytes = ByteBuffer.wrap(BYTES.get(cells / 8)).order(ByteOrder.LITTLE_ENDIAN);
        bytes.asShortBuffer().put(decided);
        for (int i = 0; i < word.length; i++) {
            word[i] ^= bytes.getLong(8 * i);
        }
    }

    /** The steps of the walk, for a cost model. */
    public int steps() {
        return schedule.get().length();
    }
}
