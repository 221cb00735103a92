package wom.core;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static wom.core.PlainPatch.number;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.zip.CRC32C;
import wom.core.io.JsonFields;

/** Reads a journal exactly as docs/spec/journal.md words it. */
final class PlainJournal {
    record Reading(byte[] image, int version, boolean cut) {}

    /** The types of record and the methods that were met, so that a test can tell what it has covered. */
    final Set<String> seen = new TreeSet<>();

    private final PlainBlock block;
    private final int blocks;
    private final int tagBytes;
    private final int levels;
    private final int bankBytes;
    /** By how much a receipt may be off for each torn block. */
    private final int slack;
    /** A write leaves most blocks as they were, and the plain readers are slow. */
    private final Map<List<Object>, byte[]> payloads = new HashMap<>();

    PlainJournal(String codeFile) throws IOException {
        JsonFields code = JsonFields.parse(codeFile);
        block = PlainBlock.of(codeFile);
        blocks = code.node("blocks").asInt();
        levels = code.node("levels").asInt();
        bankBytes = code.node("journal").path("bank_bytes").asInt();
        JsonNode correction = code.has("correction") ? code.node("correction") : null;
        slack = correction == null
                ? 0
                : 2
                        * correction.get("errors").asInt()
                        * (levels - 1)
                        * (1
                                + (block.bytes() - 1)
                                        / correction.get("sector_bytes").asInt());
        tagBytes = (39 - Integer.numberOfLeadingZeros(2 * code.node("writes").asInt() * blocks + 1)) / 8;
    }

    Reading read(byte[] memory) throws IOException {
        if (bankBytes == 0) {
            return readBank(memory);
        }
        byte[] first = Arrays.copyOf(memory, bankBytes);
        byte[] second = Arrays.copyOfRange(memory, bankBytes, 2 * bankBytes);
        boolean inSecond = mark(second) > mark(first);
        byte[] shown = inSecond ? Arrays.copyOfRange(first, bankBytes - 8, bankBytes) : second;
        boolean cut =
                mark(inSecond ? first : second) == 0 && !BitSet.valueOf(shown).isEmpty();
        Reading own = readBank(inSecond ? second : first);
        int before = Math.max(1, Math.max(mark(first), mark(second))) - 1;
        return new Reading(own.image, before + own.version, own.cut || cut);
    }

    private int mark(byte[] bank) {
        ByteBuffer cells = PlainBlock.littleEndian(bank);
        int number = cells.getInt(bankBytes - 8);
        return number >= 1 && number <= 0x7F000000 && cells.getInt(bankBytes - 4) == ~number ? number : 0;
    }

    private Reading readBank(byte[] memory) throws IOException {
        TreeMap<Integer, byte[]> slots = new TreeMap<>();
        ByteBuffer torn = PlainBlock.littleEndian(new byte[8 * blocks]);
        int weight = 0;
        for (int b = 0; b < blocks; b++) {
            byte[] cells = block.cells(b, memory);
            int write = block.write(cells);
            try {
                if (write > 0) {
                    slots.put((write - 1) * blocks + b, payload(b, write, cells));
                }
            } catch (RuntimeException doesNotDecode) {
                torn.putInt(b).putInt(slack == 0 ? 0 : write);
                for (byte cell : cells) {
                    weight += levels == 2 ? Integer.bitCount(cell & 0xFF) : cell;
                }
            }
        }
        TreeMap<Integer, List<byte[]>> bySerial = new TreeMap<>();
        for (byte[] slot : slots.values()) {
            bySerial.computeIfAbsent(tag(ByteBuffer.wrap(slot)) / 2, serial -> new ArrayList<>())
                    .add(slot);
        }
        TreeMap<Integer, ByteBuffer> whole = new TreeMap<>();
        bySerial.tailMap(1).forEach((serial, own) -> {
            ByteArrayOutputStream joined = new ByteArrayOutputStream();
            own.forEach(slot -> joined.write(slot, tagBytes, slot.length - tagBytes));
            ByteBuffer record = PlainBlock.littleEndian(joined.toByteArray());
            if (own.get(0)[0] % 2 != 0 && tag(record) == own.size()) {
                whole.put(serial, record);
            }
        });
        CRC32C crc = new CRC32C();
        crc.update(torn.array(), 0, torn.position());
        ByteBuffer last = whole.lastEntry().getValue();
        long off = Math.abs((long) (last.getInt(last.limit() - 4) - (int) crc.getValue() - weight));
        boolean broken = torn.position() > 0 && off > (long) slack * torn.position() / 8;
        Reading newest = replay(whole, whole.lastKey());
        return new Reading(newest.image, newest.version, broken || bySerial.lastKey() > whole.lastKey());
    }

    private byte[] payload(int b, int write, byte[] cells) {
        return payloads.computeIfAbsent(List.of(b, BitSet.valueOf(cells)), key -> block.payload(b, write, cells));
    }

    private Reading replay(Map<Integer, ByteBuffer> whole, int serial) throws IOException {
        ByteBuffer record = whole.get(serial);
        int type = number(record) % 4;
        seen.add("type " + type);
        int version = serial - number(record);
        int length = number(record);
        int checksum = record.getInt();
        byte[] old = type == 2 ? replay(whole, serial - number(record)).image : new byte[0];
        byte[] image = type == 0 ? PlainPatch.take(record, length) : PlainPatch.apply(record, old, length, seen);
        CRC32C crc = new CRC32C();
        crc.update(image);
        assertEquals(checksum, (int) crc.getValue());
        record.limit(Math.max(record.position(), record.limit() - 4));
        assertEquals(new BitSet(), BitSet.valueOf(record), "zeros fill the last slot, but for a receipt");
        return new Reading(image, version, false);
    }

    private int tag(ByteBuffer in) {
        int tag = 0;
        for (int i = 0; i < tagBytes; i++) {
            tag |= (in.get() & 0xFF) << 8 * i;
        }
        return tag;
    }
}
