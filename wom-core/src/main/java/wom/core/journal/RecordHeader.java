package wom.core.journal;

import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.zip.CRC32C;
import wom.core.DamagedDataException;
import wom.core.RefusedInputException;
import wom.core.block.ImageKinds;
import wom.core.image.ImageFormat;
import wom.core.patch.Varints;

/**
 * The start of a record, after the number of its slots.
 *
 * @param method what follows
 * @param kind the format that the image was stored from
 * @param extra how many serial numbers before this record gave no new version, because their writes were cut short
 * @param length the length of the image
 * @param checksum its CRC-32C
 * @param back for a patch, how many serial numbers before it the record of the old version lies
 */
record RecordHeader(Method method, ImageFormat kind, int extra, int length, int checksum, int back) {
    /** About the length of a header, for estimates. */
    static final int USUAL_BYTES = 10;

    /** The length of the longest. */
    static final int MAX_BYTES = 1 + 4 + 5 + 4 + 4;

    private static final int METHOD_BITS = 2;

    /** A method's number is its place here. */
    enum Method {
        /** The image itself. */
        PLAIN,
        /** A patch from nothing. */
        SNAPSHOT,
        /** A patch from an earlier version. */
        PATCH
    }

    /** The length of the shortest header for an image of this length. */
    static int leastBytes(long length) {
        return new RecordHeader(Method.PLAIN, ImageFormat.RAW, 0, (int) length, 0, 0).toBytes().length;
    }

    static int checksum(byte[] image) {
        CRC32C crc = new CRC32C();
        crc.update(image);
        return (int) crc.getValue();
    }

    byte[] toBytes() {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        Varints.write(out, ImageKinds.number(kind) << METHOD_BITS | method.ordinal());
        Varints.write(out, extra);
        Varints.write(out, length);
        out.writeBytes(ByteBuffer.allocate(Integer.BYTES)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(checksum)
                .array());
        if (method == Method.PATCH) {
            Varints.write(out, back);
        }
        return out.toByteArray();
    }

    /** Reads the untrusted header of the record with this serial number. */
    static RecordHeader read(InputStream in, int serial) throws IOException {
        try {
            long type = Varints.read(in, Integer.MAX_VALUE, "a type");
            int number = (int) type & (1 << METHOD_BITS) - 1;
            if (number >= Method.values().length) {
                throw new RefusedInputException(
                        "a record of the journal has type " + type + ", which needs a newer release");
            }
            Method method = Method.values()[number];
            int extra = (int) Varints.read(in, serial - 1, "a number of lost writes");
            int length = (int) Varints.read(in, Journal.MAX_IMAGE_BYTES, "an image size");
            int checksum = Integer.reverseBytes(new DataInputStream(in).readInt());
            int back = method == Method.PATCH ? (int) Varints.read(in, serial - 1, "an earlier record") : 0;
            if (method == Method.PATCH && back == 0) {
                throw new DamagedDataException("a patch of the journal refers to itself");
            }
            return new RecordHeader(method, ImageKinds.of(type >>> METHOD_BITS), extra, length, checksum, back);
        } catch (EOFException e) {
            throw new DamagedDataException("a record of the journal ends within its header", e);
        }
    }
}
