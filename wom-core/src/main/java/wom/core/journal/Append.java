package wom.core.journal;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import wom.core.DamagedDataException;
import wom.core.ImageHeader;
import wom.core.MemoryFullException;
import wom.core.block.Block;
import wom.core.block.Buffers;
import wom.core.block.Wear;
import wom.core.correction.WrongCells;
import wom.core.family.Framing;
import wom.core.family.Layout;
import wom.core.image.ImageFormat;
import wom.core.memory.Blocks;
import wom.core.memory.Condition;
import wom.core.memory.Write;
import wom.core.patch.PatchWriter;

/** The next write of a journal: its record, and the blocks that change. Each of those can be written on any thread. */
public final class Append implements Write {

    private final Contents old;
    private final Journal journal;
    private final int serial;
    private final int version;

    /** Null if nothing is written. */
    private final Tape.@Nullable Place place;

    /** The record in chunks, by the position at which each starts. */
    private final NavigableMap<Long, byte[]> record = new TreeMap<>();

    /** For each block of the record, the position at which its piece starts. */
    private final Map<Integer, Long> pieces = new TreeMap<>();

    private final Detours detours;

    private final int receiptBytes;
    private long recordBytes;
    private int lastBlock;
    private @Nullable List<byte[]> snapshot;

    /**
     * Packs an image and finds its place. The image must not change afterwards.
     *
     * @throws MemoryFullException if it fits nowhere
     */
    Append(Contents old, ImageFormat kind, byte[] image) throws IOException {
        this.old = old;
        this.journal = old.scan.journal;
        this.detours = new Detours(journal, old.cuts);
        this.serial = old.cuts.nextSerial();
        this.receiptBytes = old.cuts.needsReceipt() ? Cuts.RECEIPT_BYTES : 0;
        boolean same = old.header().equals(Optional.of(new ImageHeader(kind, image.length)))
                && Arrays.equals(old.bytes(), image);
        this.version = old.writesUsed() + (same ? 0 : 1);
        // After a cut even the same image gets a record, so that the memory no longer shows that cut.
        if (same && !old.cuts.shown()) {
            this.place = null;
            return;
        }
        int checksum = RecordHeader.checksum(image);
        BiFunction<RecordHeader.Method, List<byte[]>, List<byte[]>> framed = (method, body) -> {
            RecordHeader header = new RecordHeader(
                    method,
                    kind,
                    serial - (version - old.bank.versionsBefore()),
                    image.length,
                    checksum,
                    serial - old.serial());
            return Stream.concat(Stream.of(new byte[journal.tagBytes()], header.toBytes()), body.stream())
                    .toList();
        };
        List<byte[]> patch = old.writesUsed() == 0
                ? null
                : framed.apply(
                        RecordHeader.Method.PATCH,
                        PatchWriter.between(old.bytes(), image, journal.device().compressed()));
        this.place = findPlace(patch, () -> snapshot(image, framed))
                .filter(chosen -> !same || chosen.safe())
                .orElse(null);
        if (place == null && !same) {
            throw new MemoryFullException("the journal is full after " + old.writesUsed() + " versions: this one takes "
                    + (patch == null ? "" : length(patch) + " bytes as a patch or ")
                    + length(snapshot(image, framed)) + " bytes whole, and the most that fits is "
                    + (hasSerial() ? old.tape(detours::spent).room() : 0)
                    + (!detours.any() || patch == null
                            ? ""
                            : ". More may fit once the cut is cleared, by writing the image that it holds"));
        }
    }

    /** Cuts use up serial numbers, and in a long row of them faster than slots. */
    private boolean hasSerial() {
        return 2L * serial + 1 < 1L << Byte.SIZE * journal.tagBytes();
    }

    private long length(List<byte[]> chunks) {
        return PatchWriter.length(chunks) + receiptBytes;
    }

    /** Finds the record's place and lays it there, again after each detour. */
    private Optional<Tape.Place> findPlace(@Nullable List<byte[]> patch, Supplier<List<byte[]>> whole)
            throws IOException {
        Optional<Tape.Place> found = Optional.empty();
        for (boolean open = hasSerial(); open; open = found.isPresent() && divert()) {
            Tape tape = old.tape(detours::spent);
            found = tape.choose(patch == null ? Long.MAX_VALUE : length(patch), () -> length(whole.get()));
            found.ifPresent(next -> lay(next, next.snapshot() || patch == null ? whole.get() : patch, tape));
        }
        return found;
    }

    /** Tries the suspect blocks of the record, and says whether one of them must be written in another way. */
    private boolean divert() throws IOException {
        long bytes = journal.code().bytes();
        long work = 0;
        for (int block : pieces.keySet()) {
            if (old.cuts.use(block) == Tape.Use.SUSPECT && (work += bytes * bytes) <= Detours.MOST_WORK) {
                int write = detours.spent(block) + 1;
                Buffers buffers = old.scan.readAgain(block);
                byte[] message = buffers.message(write);
                fill(block, message);
                if (detours.divert(
                        block,
                        buffers.cells(),
                        open(block, buffers).write(write, message).cells())) {
                    return true;
                }
            }
        }
        return false;
    }

    private List<byte[]> snapshot(byte[] image, BiFunction<RecordHeader.Method, List<byte[]>, List<byte[]>> framed) {
        if (snapshot == null) {
            List<byte[]> packed =
                    PatchWriter.between(new byte[0], image, journal.device().compressed());
            snapshot = PatchWriter.length(packed) < image.length
                    ? framed.apply(RecordHeader.Method.SNAPSHOT, packed)
                    : framed.apply(RecordHeader.Method.PLAIN, List.of(image));
        }
        return snapshot;
    }

    private void lay(Tape.Place chosen, List<byte[]> chunks, Tape tape) {
        record.clear();
        pieces.clear();
        recordBytes = 0;
        Slot.putNumber(chunks.get(0), journal.tagBytes(), chosen.slots().size());
        for (byte[] chunk : chunks) {
            record.put(recordBytes, chunk);
            recordBytes += chunk.length;
        }
        long position = 0;
        for (int slot : chosen.slots()) {
            lastBlock = slot % old.scan.blocks();
            pieces.put(lastBlock, position);
            position += tape.bytes(List.of(slot));
        }
    }

    /** The version that the memory then holds. It is the old one if the image is unchanged. */
    public int version() {
        return version;
    }

    /** The length of the record, or 0 if there is none. */
    public long recordBytes() {
        return place == null ? 0 : recordBytes;
    }

    /** Whether the record holds the whole image. */
    public boolean isSnapshot() {
        return place != null && place.snapshot();
    }

    /** Whether the old version stays readable until the new one is. */
    public boolean isSafe() {
        return place == null || place.safe();
    }

    @Override
    public Condition condition(Wear wear) {
        return place == null ? old.condition(wear) : old.conditionAfter(old.tape(detours::spent), place, version, wear);
    }

    /** Whether a cut of this write cannot complete one that was abandoned, whichever cells it leaves. */
    boolean keepsClearOfCuts() {
        return place == null || !place.risky();
    }

    @Override
    public List<String> notes() {
        if (!isSafe()) {
            return List.of(
                    "this write is not safe against a power cut: its snapshot overwrites the version before. Keep"
                            + " the image until the chip is programmed, or plan with `withAtomicJournal()`");
        }
        return keepsClearOfCuts()
                ? List.of()
                : List.of("this write needs blocks of one that was cut short. If it is cut short too, there is a"
                        + " slight chance that the abandoned image comes back");
    }

    @Override
    public Layout layout() {
        return journal.layout();
    }

    @Override
    public long start() {
        return old.bank.start();
    }

    @Override
    public Wear apply(Blocks blocks, Sink sink) throws IOException {
        return Write.super.apply(old.bank.blocks(blocks), sink);
    }

    @Override
    public long totalBytes() {
        return layout().bytes();
    }

    /** A settled block takes a write even if the record has no need of it, so that it decodes again. */
    @Override
    public int writeOf(long block) {
        boolean written =
                place != null && (pieces.containsKey((int) block) || old.cuts.use((int) block) == Tape.Use.MEND);
        return written ? detours.spent((int) block) + 1 : 0;
    }

    @Override
    public void fill(long block, byte[] message) {
        Long position = pieces.get((int) block);
        if (position == null) {
            return;
        }
        Slot.putNumber(message, journal.tagBytes(), 2L * serial + (position == 0 ? 1 : 0));
        ByteBuffer piece =
                ByteBuffer.wrap(message).position(journal.tagBytes()).limit(message.length - Framing.CHECKSUM_BYTES);
        for (Map.Entry<Long, byte[]> chunk :
                record.tailMap(record.floorKey(position)).entrySet()) {
            int from = (int) Math.min(chunk.getValue().length, Math.max(0, position - chunk.getKey()));
            piece.put(chunk.getValue(), from, Math.min(piece.remaining(), chunk.getValue().length - from));
        }
        if (receiptBytes > 0 && block == lastBlock) {
            piece.order(ByteOrder.LITTLE_ENDIAN)
                    .putInt(piece.limit() - receiptBytes, old.cuts.receipt(pieces.keySet()));
        }
    }

    @Override
    public Block open(long block, Buffers buffers) {
        int spent = detours.spent((int) block);
        return slot(block).state() == Slot.State.TORN || spent > slot(block).write()
                ? Block.afterCut(journal.code(), block, detours.start((int) block, buffers.cells()), spent)
                        .orElseThrow(
                                () -> new DamagedDataException("block " + block + " changed while it was being read"))
                : Write.super.open(block, buffers);
    }

    @Override
    public WrongCells keep(long block, Buffers buffers) {
        return slot(block).wrong();
    }

    private Slot slot(long block) {
        return old.scan.slots().get((int) block);
    }
}
