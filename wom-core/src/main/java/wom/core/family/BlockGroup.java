package wom.core.family;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import wom.core.BlockIndex;

/** Several blocks of one code side by side, seen as one block. Its message is theirs, one after the other. */
public final class BlockGroup implements BlockCode {
    private final BlockCode member;
    private final int count;

    /** So many copies of a block. */
    public BlockGroup(BlockCode member, int count) {
        this.member = member;
        this.count = count;
    }

    /** The number of copies. */
    public int count() {
        return count;
    }

    @Override
    public int levels() {
        return member.levels();
    }

    @Override
    public int writes() {
        return member.writes();
    }

    @Override
    public int cells() {
        return count * member.cells();
    }

    @Override
    public int messageBytes(int write) {
        return count * member.messageBytes(write);
    }

    @Override
    public void write(int write, byte[] message, byte[] cells) {
        byte[] next = new byte[cells.length];
        for (int i = 0; i < count; i++) {
            byte[] part = part(cells, i);
            member.write(write, part(message, i), part);
            put(part, next, i);
        }
        System.arraycopy(next, 0, cells, 0, cells.length);
    }

    @Override
    public void skip(int write, byte[] cells) {
        for (int i = 0; i < count; i++) {
            byte[] part = part(cells, i);
            member.skip(write, part);
            put(part, cells, i);
        }
    }

    @Override
    public void read(int write, byte[] cells, byte[] message) {
        for (int i = 0; i < count; i++) {
            byte[] part = new byte[member.messageBytes(write)];
            member.read(write, part(cells, i), part);
            put(part, message, i);
        }
    }

    @Override
    public int writeNumber(byte[] cells) {
        return member.writeNumber(part(cells, 0));
    }

    @Override
    public BlockIndex index(int write, byte[] cells) {
        return member.index(write, part(cells, 0));
    }

    @Override
    public Optional<String> brokenLimit(int write, byte[] cells) {
        for (int i = 0; i < count; i++) {
            byte[] part = part(cells, i);
            int shown = member.writeNumber(part);
            Optional<String> broken = shown == write
                    ? member.brokenLimit(write, part)
                    : Optional.of("a part of the block is at write " + shown);
            if (broken.isPresent()) {
                return broken;
            }
        }
        return Optional.empty();
    }

    @Override
    public double estimatedSpeed(int write) {
        return member.estimatedSpeed(write);
    }

    /** Adds the keys of one copy. */
    @Override
    public void describe(ObjectNode codeFile) {
        member.describe(codeFile);
    }

    private byte[] part(byte[] whole, int i) {
        int length = whole.length / count;
        return Arrays.copyOfRange(whole, i * length, (i + 1) * length);
    }

    private static void put(byte[] part, byte[] whole, int i) {
        System.arraycopy(part, 0, whole, i * part.length, part.length);
    }

    @Override
    public List<String> features() {
        return member.features();
    }

    @Override
    public Optional<DeviceBlock> forDevice() {
        return count == 1 ? member.forDevice() : Optional.empty();
    }
}
