package wom.core;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.BitSet;
import java.util.zip.CRC32C;
import wom.core.io.JsonFields;
import wom.core.polar.PlainFormat3;

/** One block as docs/spec/ describes it, for the plain readers of the layers above the families. Erased is 0. */
public interface PlainBlock {
    static PlainBlock of(String codeFile) throws IOException {
        JsonFields code = JsonFields.parse(codeFile);
        if (code.has("correction")) {
            return new PlainCorrection(codeFile);
        }
        PlainBlock family = ofFamily(codeFile);
        return code.has("program_limit")
                ? new Padded(
                        family,
                        code.node("program_limit").get("copies").asInt(),
                        code.node("program_limit").get("block_bytes").asInt())
                : family;
    }

    /** A block without error correction. */
    static PlainBlock ofFamily(String codeFile) throws IOException {
        JsonFields code = JsonFields.parse(codeFile);
        return code.has("max_cells") ? new PlainFormat3(code) : new PlainFamily(codeFile);
    }

    /** The block of a journal with a program limit. */
    record Padded(PlainBlock family, int copies, int bytes) implements PlainBlock {
        @Override
        public int write(byte[] cells) {
            return family.write(family.cells(0, cells));
        }

        @Override
        public byte[] message(int write, byte[] cells) {
            require(BitSet.valueOf(cells).length() <= 8 * copies * family.bytes(), "the padding");
            ByteArrayOutputStream message = new ByteArrayOutputStream();
            for (int copy = 0; copy < copies; copy++) {
                message.writeBytes(family.message(write, family.cells(copy, cells)));
            }
            return message.toByteArray();
        }
    }

    int bytes();

    /** The number of the block's last write, or 0 if it is blank. */
    int write(byte[] cells);

    /** Throws an {@link IllegalStateException} if the cells hold no message. */
    byte[] message(int write, byte[] cells);

    /** The message of a block of a memory, checked and without its checksum. */
    default byte[] payload(int block, int write, byte[] cells) {
        byte[] message = message(write, cells);
        int length = message.length - 4;
        CRC32C crc = new CRC32C();
        crc.update(littleEndian(new byte[9]).putLong(block).put((byte) write).array());
        crc.update(message, 0, length);
        require((int) crc.getValue() == littleEndian(message).getInt(length), "the checksum of block " + block);
        return Arrays.copyOf(message, length);
    }

    default byte[] cells(int block, byte[] memory) {
        return Arrays.copyOfRange(memory, block * bytes(), (block + 1) * bytes());
    }

    static ByteBuffer littleEndian(byte[] bytes) {
        return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }

    static void require(boolean holds, String what) {
        if (!holds) {
            throw new IllegalStateException("wrong: " + what);
        }
    }
}
