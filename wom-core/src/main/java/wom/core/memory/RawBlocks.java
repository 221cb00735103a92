package wom.core.memory;

import java.io.IOException;
import wom.core.DamagedDataException;
import wom.core.Erased;
import wom.core.WomException;
import wom.core.block.Block;
import wom.core.family.BlockCode;

/**
 * Blocks in an array or a channel, which gets none of the checks of a dump. So the likeliest mistake is the polarity.
 *
 * @param code the code of each
 * @param source their cells
 * @param polarityCure what to advise if they decode only when inverted
 */
public record RawBlocks(BlockCode code, Source source, String polarityCure) implements Blocks {
    /** The bytes of a memory. */
    public interface Source {
        /** Fills the array from this position on, with 0 for erased. */
        void read(long position, byte[] cells) throws IOException;
    }

    @Override
    public void readAt(long position, byte[] cells) throws IOException {
        source.read(position, cells);
    }

    @Override
    public void read(long block, byte[] cells) throws IOException {
        source.read(block * cells.length, cells);
    }

    @Override
    public WomException explain(long block, DamagedDataException failure) throws IOException {
        byte[] inverted = new byte[code.bytes()];
        read(0, inverted);
        Erased.ONES.convert(inverted);
        int write = block == 0 ? Block.soundWrite(code, 0, inverted) : -1;
        String evidence = write > 0 ? "the cells decode only when inverted" : "the cells are blank when inverted";
        return write < 0
                ? failure
                : new DamagedDataException("wrong polarity: " + evidence + ". " + polarityCure, failure);
    }
}
