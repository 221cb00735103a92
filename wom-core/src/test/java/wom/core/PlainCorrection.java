package wom.core;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** A block with error correction, read exactly as docs/spec/correction.md words it. Places count cells. */
final class PlainCorrection implements PlainBlock {
    /** Its start counts bytes. */
    private record Region(PlainBlock family, int copies, int start) {
        int end() {
            return start + copies * family.bytes();
        }

        byte[] message(int write, byte[] block) {
            ByteArrayOutputStream message = new ByteArrayOutputStream();
            byte[] own = Arrays.copyOfRange(block, start, end());
            for (int copy = 0; copy < copies; copy++) {
                message.writeBytes(family.message(write, family.cells(copy, own)));
            }
            return message.toByteArray();
        }
    }

    private record Piece(int start, int cells, int bits, boolean copiesFirst, PlainBch bch) {
        int checkBits() {
            return (copiesFirst ? 1 : 0) + bch.parityBits();
        }
    }

    private record Chunk(int start, int dataBits, PlainBch bch) {
        int end() {
            return start + dataBits + wholeBytes(bch.parityBits());
        }
    }

    private final int levels;
    private final int cellsPerByte;
    private final int planes;
    private final int slotPlanes;
    private final int errors;
    private final int sector;
    private final int bytes;
    private final Map<Integer, PlainBch> codes = new HashMap<>();
    private final List<Region> regions = new ArrayList<>();
    private final List<List<Chunk>> slots = new ArrayList<>();

    PlainCorrection(String codeFile) throws IOException {
        ObjectNode code = (ObjectNode) new ObjectMapper().readTree(codeFile);
        JsonNode correction = code.get("correction");
        levels = code.get("levels").asInt();
        cellsPerByte = levels == 2 ? 8 : 1;
        planes = 32 - Integer.numberOfLeadingZeros(levels - 1);
        slotPlanes = 31 - Integer.numberOfLeadingZeros(levels);
        errors = correction.get("errors").asInt();
        sector = correction.get("sector_bytes").asInt() * cellsPerByte;
        bytes = correction.get("block_bytes").asInt();
        Region last = new Region(
                PlainBlock.ofFamily(codeFile), correction.get("copies").asInt(), 0);
        regions.add(last);
        for (JsonNode own : correction.get("parity")) {
            ObjectNode keys = code.deepCopy().retain("family", "levels", "writes");
            keys.setAll((ObjectNode) own);
            last = new Region(
                    PlainBlock.ofFamily(keys.toString()), own.get("copies").asInt(), last.end());
            regions.add(last);
        }
        int slotBits =
                1 + planes * pieces(last).stream().mapToInt(Piece::checkBits).sum();
        for (int at = last.end() * cellsPerByte;
                slots.size() < code.get("writes").asInt(); ) {
            List<Chunk> slot = new ArrayList<>();
            for (int left = wholeBytes(slotBits); left > 0; ) {
                Chunk chunk = chunk(at, wholeBytes((left + slotPlanes - 1) / slotPlanes));
                slot.add(chunk);
                left -= slotPlanes * chunk.dataBits;
                at = chunk.end();
            }
            slots.add(slot);
        }
    }

    private List<Piece> pieces(Region region) {
        List<Piece> pieces = new ArrayList<>();
        for (int at = region.start * cellsPerByte; at < region.end() * cellsPerByte; at = sectorEnd(at)) {
            int cells = Math.min(sectorEnd(at), region.end() * cellsPerByte) - at;
            int bits = wholeBytes(cells);
            int m = smallestDegree();
            while (1 << m < bits) {
                m++;
            }
            pieces.add(new Piece(at, cells, bits, bits == 1 << m, bch(m)));
        }
        return pieces;
    }

    private Chunk chunk(int start, int mostBits) {
        for (int m = smallestDegree(); ; m++) {
            int p = bch(m).parityBits();
            int bits = Math.min(mostBits, (sectorEnd(start) - start) / 8 * 8 - wholeBytes(p));
            if (bits <= 0) {
                return chunk(sectorEnd(start), mostBits);
            }
            if (bits + p < 1 << m) {
                return new Chunk(start, bits, bch(m));
            }
        }
    }

    private int smallestDegree() {
        return Math.max(3, 32 - Integer.numberOfLeadingZeros(2 * errors + 1));
    }

    @Override
    public int bytes() {
        return bytes;
    }

    @Override
    public int write(byte[] block) {
        for (int write = slots.size(); write > 0; write--) {
            Chunk first = slots.get(write - 1).get(0);
            if (IntStream.range(first.start, first.end())
                            .filter(i -> level(block, i) > 0)
                            .count()
                    > errors) {
                return write;
            }
        }
        return 0;
    }

    @Override
    public byte[] message(int write, byte[] block) {
        return regions.get(0).message(write, asWritten(write, block));
    }

    /** The block with every wrong cell put right. */
    byte[] asWritten(int write, byte[] block) {
        byte[] right = new byte[bytes];
        int full = (1 << slotPlanes) - 1;
        for (List<Chunk> slot : slots.subList(0, write - 1)) {
            slot.forEach(chunk -> IntStream.range(chunk.start, chunk.end()).forEach(i -> add(right, i, full)));
        }
        BitSet parity = readSlot(slots.get(write - 1), block, right);
        for (int r = regions.size() - 1; r >= 0; r--) {
            correct(regions.get(r), parity, block, right);
            parity = r > 0 ? BitSet.valueOf(regions.get(r).message(write, right)) : parity;
        }
        return right;
    }

    private BitSet readSlot(List<Chunk> slot, byte[] block, byte[] right) {
        BitSet all = new BitSet();
        int length = 0;
        for (Chunk chunk : slot) {
            for (int k = 0; k < slotPlanes; k++, length += chunk.dataBits) {
                int count = chunk.dataBits;
                int p = chunk.bch.parityBits();
                BitSet data = plane(block, k, chunk.start, count);
                chunk.bch.correct(data, count, plane(block, k, chunk.start + count, p), 0, count + p);
                put(right, k, chunk.start, data);
                put(right, k, chunk.start + count, chunk.bch.parity(data, count));
                int at = length;
                data.stream().forEach(i -> all.set(at + i));
            }
        }
        PlainBlock.require(all.get(0), "the first bit of a slot");
        return all.get(1, length);
    }

    private void correct(Region region, BitSet parity, byte[] block, byte[] right) {
        int at = 0;
        for (Piece piece : pieces(region)) {
            for (int k = 0; k < planes; k++, at += piece.checkBits()) {
                BitSet data = plane(block, k, piece.start, piece.cells);
                int known = piece.copiesFirst ? 1 : 0;
                data.set(0, piece.copiesFirst ? parity.get(at) : data.get(0));
                piece.bch.correct(data, piece.bits, parity.get(at + known, at + piece.checkBits()), known, piece.cells);
                put(right, k, piece.start, data);
            }
        }
        PlainBlock.require(parity.length() <= at, "the zeros after a region's parity");
    }

    private BitSet plane(byte[] block, int k, int start, int count) {
        BitSet bits = new BitSet();
        IntStream.range(0, count).forEach(i -> bits.set(i, (level(block, start + i) >> k & 1) == 1));
        return bits;
    }

    private void put(byte[] block, int k, int start, BitSet bits) {
        bits.stream().forEach(i -> add(block, start + i, 1 << k));
    }

    private int level(byte[] block, int cell) {
        return levels == 2 ? block[cell / 8] >> cell % 8 & 1 : block[cell] & 0xFF;
    }

    private void add(byte[] block, int cell, int level) {
        block[cell / cellsPerByte] |= (byte) (level << cell % cellsPerByte);
    }

    private int sectorEnd(int cell) {
        return (cell / sector + 1) * sector;
    }

    private PlainBch bch(int m) {
        return codes.computeIfAbsent(m, degree -> new PlainBch(degree, errors));
    }

    private static int wholeBytes(int bits) {
        return (bits + 7) / 8 * 8;
    }
}
