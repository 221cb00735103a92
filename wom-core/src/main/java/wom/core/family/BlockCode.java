package wom.core.family;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Optional;
import wom.core.BlockIndex;
import wom.core.Correction;
import wom.core.util.Bytes;

/**
 * One block of a code: all that stands between a family and the rest.
 *
 * <p>Writes count from 1. Cells are laid out as in a cell file with 0 for erased: eight to a byte at two levels, one to
 * a byte above. The caller has checked write numbers, array lengths and that no level is too high. Implementations are
 * thread-safe, deterministic, and cheap to construct: they build their tables on first use and share them.
 */
public interface BlockCode {
    /** The levels of a cell. */
    int levels();

    /** The number of writes, t. */
    int writes();

    /** The cells of a block, N₀; a multiple of 8 at two levels. */
    int cells();

    /** The bytes that a block takes in a cell file. */
    default int bytes() {
        return levels() == 2 ? cells() / 8 : cells();
    }

    /** The length of this write's message. */
    int messageBytes(int write);

    /**
     * Raises cells until they read as the message. They come erased for write 1, and otherwise with the write number
     * and within the limits of the write before. They stay unchanged if this throws.
     */
    void write(int write, byte[] message, byte[] cells);

    /**
     * Makes cells count as having taken this write, with a message of no meaning. They hold any part of what that write
     * would have raised, because it was cut short. The caller then checks the write number and the limits.
     */
    void skip(int write, byte[] cells);

    /** Fills the message from cells that are within this write's limits. Damaged cells may give any message. */
    void read(int write, byte[] cells, byte[] message);

    /** The write that the cells show, from 1 to t. Erased cells show 1. */
    int writeNumber(byte[] cells);

    /** Whether the cells have taken no write. */
    default boolean isErased(byte[] cells) {
        return Bytes.areZero(cells);
    }

    /** The wrong cells that {@link #corrected} is sure to put right. */
    default Optional<Correction> correction() {
        return Optional.empty();
    }

    /**
     * The cells as the last write left them. The argument may hold any values, and is not changed. Only this method,
     * {@link #isErased} and {@link #writeNumber} may be given wrong cells.
     *
     * @param position where the block starts in the cell file, so that a message can name a sector
     * @throws DamagedDataException if there are more wrong cells than can be corrected
     */
    default byte[] corrected(byte[] cells, long position) {
        return cells;
    }

    /** The index that the cells hold for this write. */
    BlockIndex index(int write, byte[] cells);

    /** The first limit of this write that the cells break, as in "word 3 has weight 70, over the limit of 64". */
    Optional<String> brokenLimit(int write, byte[] cells);

    /** The cost model's speed of this write, in multiples of the yardstick Y of bench/README.md. */
    double estimatedSpeed(int write);

    /** Adds the family's own keys to a code file. */
    void describe(ObjectNode codeFile);

    /** What a reader must know to understand those keys, as names for the code file's list "requires". */
    default List<String> features() {
        return List.of();
    }

    /** This block as the C library knows it, unless only the host can read it. */
    default Optional<DeviceBlock> forDevice() {
        return Optional.empty();
    }
}
