package wom.core.journal;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import wom.core.DamagedDataException;
import wom.core.ImageHeader;
import wom.core.WomException;
import wom.core.block.Wear;
import wom.core.memory.Condition;
import wom.core.memory.Image;
import wom.core.memory.OpenMemory;
import wom.core.patch.PatchReader;
import wom.core.util.Work;

/** What a journal holds: its newest whole version, and the records that make it up. For one thread. */
public final class Contents implements OpenMemory {
    /** Cells of which nothing decodes can be a first write that was cut short, up to so many times. */
    private static final int MAX_FIRST_CUTS = 3;

    private record Live(int serial, List<Integer> slots, RecordHeader header) {}

    final Scan scan;
    final Bank bank;
    final Cuts cuts;

    /** The newest snapshot, and the patches after it. */
    private final List<Live> chain = new ArrayList<>();

    private final Optional<String> failure;
    private byte @Nullable [] image;

    Contents(Scan scan, Bank bank) throws IOException {
        this.scan = scan;
        this.bank = bank;
        this.failure = scan.firstFailure();
        try {
            findNewest();
            this.cuts = new Cuts(scan, serial(), chain.isEmpty() ? List.of() : newest().slots);
        } catch (DamagedDataException e) {
            throw explain(e);
        }
    }

    private WomException explain(DamagedDataException failure) throws IOException {
        boolean ours = scan.slots().stream().anyMatch(slot -> slot.state() == Slot.State.SOUND);
        String kind = ours ? "damaged cells: " : "damaged cells, or the wrong code file: ";
        return scan.source.explain(new DamagedDataException(kind + failure.getMessage(), failure));
    }

    /** Finds the newest whole record, and those that it builds on. */
    private void findNewest() throws IOException {
        for (int serial : scan.serials()) {
            if (scan.whole(serial).isPresent()) {
                follow(serial);
                return;
            }
        }
        int mostSpent = Math.min(
                MAX_FIRST_CUTS, scan.journal.code().writes() - (scan.serials().isEmpty() ? 1 : 0));
        if (bank.mark() > 0 || scan.slots().stream().anyMatch(slot -> slot.write() > Math.max(1, mostSpent))) {
            throw new DamagedDataException("no record of the journal is whole" + cause());
        }
        for (int serial : scan.serials()) {
            if (!mayBeFirstVersion(serial)) {
                throw new DamagedDataException(
                        "no record of the journal is whole, yet it has taken more than one version" + cause());
            }
        }
    }

    /** Whether a record that is not whole can be a try at version 1. Its header says so, if that is there. */
    private boolean mayBeFirstVersion(int serial) throws IOException {
        for (int block = 0; block < scan.blocks(); block++) {
            Slot slot = scan.slots().get(block);
            byte[] piece = slot.serial() == serial && slot.first() ? slot.piece() : null;
            if (piece != null && piece.length >= scan.journal.tagBytes() + RecordHeader.MAX_BYTES) {
                return RecordHeader.read(scan.open(List.of(block)), serial).extra() == serial - 1;
            }
        }
        // After a cut that tore blocks, serial numbers leap. Those blocks are still torn, or were written again.
        boolean leapt = scan.serials().size() <= MAX_FIRST_CUTS
                && scan.slots().stream().anyMatch(slot -> slot.state() == Slot.State.TORN || slot.write() > 1);
        int spent = scan.slots().stream().mapToInt(Slot::write).sum();
        return serial <= MAX_FIRST_CUTS * (leapt ? spent + 1 : 1);
    }

    private void follow(int newest) throws IOException {
        for (int serial = newest; ; ) {
            List<Integer> slots = scan.whole(serial)
                    .orElseThrow(() -> new DamagedDataException("the journal has lost a record that its newest version"
                            + " builds on" + cause() + ". That is damage, or a write that was not safe was cut short"));
            RecordHeader header = RecordHeader.read(scan.open(slots), serial);
            chain.add(new Live(serial, slots, header));
            if (header.method() != RecordHeader.Method.PATCH) {
                Collections.reverse(chain);
                return;
            }
            serial -= header.back();
        }
    }

    private String cause() {
        return failure.map(reason -> ": " + reason)
                .orElse(bank.otherIsCut() ? ": the other bank has no whole mark" : "");
    }

    private Live newest() {
        return chain.get(chain.size() - 1);
    }

    @Override
    public int writesUsed() {
        return chain.isEmpty()
                ? 0
                : bank.versionsBefore() + newest().serial - newest().header.extra();
    }

    /** The serial number of that version's record, or 0. */
    int serial() {
        return chain.isEmpty() ? 0 : newest().serial;
    }

    @Override
    public Optional<ImageHeader> header() {
        return chain.isEmpty()
                ? Optional.empty()
                : Optional.of(
                        new ImageHeader(newest().header.kind(), newest().header.length()));
    }

    /** Whether there are cells that no whole write accounts for. */
    public boolean isCutShort() {
        return cuts.shown() || bank.otherIsCut();
    }

    /** What the user must be told of that. A damaged record looks just like one that was not programmed to its end. */
    @Override
    public Optional<String> cutNote() {
        return isCutShort()
                ? Optional.of("a write was cut short, or cells are damaged" + cause() + ". "
                        + (chain.isEmpty() ? "No version is whole" : "The newest whole version is " + writesUsed())
                        + "; if a later one was written to its end, it is lost")
                : Optional.empty();
    }

    /** The stored bytes of the image, or none if the memory is blank. The caller must not change them. */
    public byte[] bytes() throws IOException {
        if (image == null) {
            try {
                image = replay();
            } catch (DamagedDataException e) {
                throw explain(e);
            }
        }
        return image;
    }

    @Override
    public void probe() throws IOException {
        bytes();
    }

    @Override
    public InputStream image() throws IOException {
        return new ByteArrayInputStream(bytes());
    }

    @Override
    public InputStream range(long from, long to) throws IOException {
        return new ByteArrayInputStream(bytes(), (int) from, (int) (Math.min(to, bytes().length) - from));
    }

    @Override
    public Append next(Image next) throws IOException {
        Journal.checkSize(next);
        return new Append(this, next.header().format(), next.whole());
    }

    private byte[] replay() throws IOException {
        byte[] bytes = new byte[0];
        for (Live record : chain) {
            Work.checkInterrupt();
            InputStream body = scan.open(record.slots);
            RecordHeader header = RecordHeader.read(body, record.serial);
            bytes = header.method() == RecordHeader.Method.PLAIN
                    ? body.readNBytes(header.length())
                    : PatchReader.apply(bytes, body, header.length());
        }
        if (!chain.isEmpty()
                && (bytes.length != newest().header.length()
                        || RecordHeader.checksum(bytes) != newest().header.checksum())) {
            throw new DamagedDataException("version " + writesUsed() + " of the journal fails its checksum");
        }
        return bytes;
    }

    /** The blocks that the image is read from. */
    public BitSet liveBlocks() {
        BitSet blocks = new BitSet();
        chain.forEach(record -> record.slots.forEach(slot -> blocks.set(slot % scan.blocks())));
        return blocks;
    }

    /**
     * A new tape, given the spent writes of each block. One with more wrong cells than the code corrects could not be
     * read back.
     */
    Tape tape(IntUnaryOperator spent) {
        Journal journal = scan.journal;
        Tape tape = new Tape(scan.blocks(), journal.slotBytes(), journal.atomic());
        BitSet live = liveBlocks();
        int limit = Wear.none(journal.code()).limit();
        for (int block = live.nextClearBit(0); block < scan.blocks(); block = live.nextClearBit(block + 1)) {
            if (scan.slots().get(block).wrong().most() <= limit) {
                tape.addFree(block, spent.applyAsInt(block), cuts.use(block));
            }
        }
        chain.forEach(record -> tape.addLive(
                record.slots,
                record.header.method() != RecordHeader.Method.PATCH,
                slot -> spent.applyAsInt(slot % scan.blocks())));
        return tape;
    }

    @Override
    public Condition condition() throws IOException {
        probe();
        return condition(scan.wear());
    }

    Condition condition(Wear wear) {
        return condition(
                scan.journal,
                tape(cuts::spent),
                chain.stream().map(Live::slots).toList(),
                writesUsed(),
                wear,
                isCutShort());
    }

    /** The state of a journal that has taken no write. */
    public static Condition conditionOfBlank(Journal journal) {
        Tape tape = Tape.blank((int) journal.layout().blocks(), journal.slotBytes(), journal.atomic());
        return condition(journal, tape, List.of(), 0, Wear.none(journal.code()), false);
    }

    /** The state once this record is added to the tape. */
    Condition conditionAfter(Tape tape, Tape.Place place, int version, Wear wear) {
        tape.take(place);
        Stream<List<Integer>> older =
                place.snapshot() ? Stream.empty() : chain.stream().map(Live::slots);
        return condition(
                scan.journal,
                tape,
                Stream.concat(older, Stream.of(place.slots())).toList(),
                version,
                wear,
                bank.otherIsCut());
    }

    /**
     * The writes left are found by playing the live records again and again. Each is taken to half fill its last slot.
     */
    private static Condition condition(
            Journal journal, Tape tape, List<List<Integer>> records, int version, Wear wear, boolean cutShort) {
        long room = Math.min(Journal.MAX_IMAGE_BYTES, tape.room() - journal.tagBytes() - RecordHeader.MAX_BYTES);
        long[] sizes = records.stream()
                .mapToLong(slots -> tape.bytes(slots) - tape.bytes(slots.subList(slots.size() - 1, slots.size())) / 2)
                .toArray();
        long usual = journal.usualPatchBytes();
        long snapshot = sizes.length == 0 ? usual : sizes[0];
        int left = tape.fill(
                i -> sizes.length < 2 ? Math.min(usual, snapshot) : sizes[1 + i % (sizes.length - 1)], i -> snapshot);
        return new Condition(version, left, Math.max(0, room), wear, cutShort);
    }
}
