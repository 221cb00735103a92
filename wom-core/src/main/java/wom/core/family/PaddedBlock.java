package wom.core.family;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import wom.core.BlockIndex;
import wom.core.util.Bytes;

/**
 * A group of blocks, followed by cells that are never programmed, so that the next block starts where it should.
 *
 * @param group what takes the messages
 * @param bytes the length with the padding
 */
public record PaddedBlock(BlockGroup group, int bytes) implements BlockCode {
    @Override
    public int levels() {
        return group.levels();
    }

    @Override
    public int writes() {
        return group.writes();
    }

    @Override
    public int cells() {
        return levels() == 2 ? 8 * bytes : bytes;
    }

    @Override
    public int messageBytes(int write) {
        return group.messageBytes(write);
    }

    @Override
    public void write(int write, byte[] message, byte[] cells) {
        byte[] used = used(cells);
        group.write(write, message, used);
        System.arraycopy(used, 0, cells, 0, used.length);
    }

    @Override
    public void skip(int write, byte[] cells) {
        byte[] used = used(cells);
        group.skip(write, used);
        System.arraycopy(used, 0, cells, 0, used.length);
    }

    @Override
    public void read(int write, byte[] cells, byte[] message) {
        group.read(write, used(cells), message);
    }

    @Override
    public int writeNumber(byte[] cells) {
        return group.writeNumber(used(cells));
    }

    @Override
    public BlockIndex index(int write, byte[] cells) {
        return group.index(write, used(cells));
    }

    @Override
    public Optional<String> brokenLimit(int write, byte[] cells) {
        return Bytes.areZero(Arrays.copyOfRange(cells, group.bytes(), bytes))
                ? group.brokenLimit(write, used(cells))
                : Optional.of("its padding is not erased");
    }

    @Override
    public double estimatedSpeed(int write) {
        return group.estimatedSpeed(write);
    }

    /** Adds the keys of one block of the group. */
    @Override
    public void describe(ObjectNode codeFile) {
        group.describe(codeFile);
    }

    @Override
    public List<String> features() {
        return group.features();
    }

    private byte[] used(byte[] cells) {
        return Arrays.copyOf(cells, group.bytes());
    }

    @Override
    public Optional<DeviceBlock> forDevice() {
        return group.forDevice();
    }
}
