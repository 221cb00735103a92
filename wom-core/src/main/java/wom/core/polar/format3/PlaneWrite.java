package wom.core.polar.format3;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import wom.core.gf2.Bits;
import wom.core.polar.common.SeededWrite;

/**
 * One write of format 3: a polar write for each plane, the highest first, each with the next bits of the message.
 *
 * @param arrangement how the planes become words
 * @param odds what the encoder prefers
 * @param planes the code of each plane, the highest first
 * @param limits for each level from 1 on, the most data cells that may be at it or above afterwards
 */
record PlaneWrite(Arrangement arrangement, Odds odds, List<PlaneCode> planes, int[] limits) {
    /** The most message bits. */
    int bits() {
        return planes.stream().mapToInt(code -> code.frozen.size()).sum();
    }

    /** The cells that read as the message and are nowhere below the old ones, if this key finds such. */
    Optional<Planes> attempt(Planes old, byte[] message, long key) {
        long[] bits = Bits.zeros(bits() + 128);
        Bits.fromBytes(message, bits);
        SeededWrite.scramble(bits, bits(), key);
        Draft draft = new Draft(arrangement.gather(old, key), arrangement.cells());
        long[] part = Bits.zeros(arrangement.length() + 128);
        int position = 0;
        int plane = planes.size();
        for (PlaneCode code : planes) {
            Bits.extract(bits, position, code.frozen.size(), part);
            position += code.frozen.size();
            if (!draft.choose(--plane, code, odds, part, key)) {
                return Optional.empty();
            }
        }
        return Optional.of(arrangement.scatter(draft.next, key))
                .filter(next -> excess(next).isEmpty());
    }

    /** Fills the message. */
    void read(Planes cells, long key, byte[] message) {
        Planes words = arrangement.gather(cells, key);
        long[] bits = Bits.zeros(bits() + 128);
        long[] part = Bits.zeros(arrangement.length() + 128);
        int position = 0;
        int plane = planes.size();
        for (PlaneCode code : planes) {
            Arrays.fill(part, 0);
            code.search.map().toMessage(words.bits[--plane], part);
            Bits.xorAt(bits, position, code.frozen.size(), part);
            position += code.frozen.size();
        }
        SeededWrite.scramble(bits, bits(), key);
        Bits.toBytes(bits, message);
    }

    /** The first limit that the cells break. None may be above the top level. */
    Optional<String> excess(Planes cells) {
        int[] reached = cells.reached();
        for (int level = 1; level < reached.length; level++) {
            int limit = level > limits.length ? 0 : limits[level - 1];
            if (reached[level] > limit) {
                return Optional.of(
                        reached[level] + " data cells are at level " + level + " or above, over the limit of " + limit);
            }
        }
        return Optional.empty();
    }

    /** The cost model's time for one attempt. */
    double nanoseconds() {
        return planes.stream()
                .mapToDouble(code -> 3000 + 1.9 * arrangement.length() + 20.0 * code.search.steps())
                .reduce(0, Double::sum);
    }
}
