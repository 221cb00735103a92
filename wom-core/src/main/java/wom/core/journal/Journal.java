package wom.core.journal;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import wom.core.DamagedDataException;
import wom.core.ImageHeader;
import wom.core.ProgramLimit;
import wom.core.RefusedInputException;
import wom.core.block.Block;
import wom.core.block.Buffers;
import wom.core.block.Wear;
import wom.core.correction.WrongCells;
import wom.core.family.BlockCode;
import wom.core.family.Framing;
import wom.core.family.Layout;
import wom.core.io.JsonFields;
import wom.core.memory.Blocks;
import wom.core.memory.Image;
import wom.core.memory.Scheme;

/**
 * A log of snapshots and patches, laid over the blocks of any code.
 *
 * <p>Each write of a block is a <em>slot</em>, and a record fills some slots. A slot's message is a tag, a piece of the
 * record and the checksum. The tag holds the record's serial number, and says whether this is its first piece. So the
 * blocks alone tell which records are whole, wherever they lie.
 *
 * @param layout the blocks
 * @param atomic whether a write must never overwrite the version before
 * @param usualPatchBytes the size of a patch that the plan expected, for estimates while the memory holds none
 * @param limit the program limit that the blocks are laid out for, and that writes keep after a cut too
 * @param device what the device that owns it needs; with banks, the blocks are those of each
 */
public record Journal(
        Layout layout, boolean atomic, int usualPatchBytes, Optional<ProgramLimit> limit, DeviceRules device)
        implements Scheme {
    /** The key of a code file that describes the journal. */
    public static final String KEY = "journal";

    /** The largest image. */
    public static final int MAX_IMAGE_BYTES = 256 << 20;

    /** The most blocks. */
    public static final int MAX_BLOCKS = 1 << 20;

    /** One that was not planned for a device. */
    public Journal(Layout layout, boolean atomic, int usualPatchBytes, Optional<ProgramLimit> limit) {
        this(layout, atomic, usualPatchBytes, limit, DeviceRules.NONE);
    }

    /** Loads the keys of an untrusted code file that requires these features. */
    public static Journal load(
            Layout layout, Optional<ProgramLimit> limit, JsonFields codeFile, List<String> features) {
        JsonFields fields = codeFile.object(KEY);
        if (layout.blocks() > MAX_BLOCKS) {
            throw new RefusedInputException("a journal has at most " + MAX_BLOCKS + " blocks");
        }
        if (!fields.node("atomic").isBoolean()) {
            throw new RefusedInputException("\"atomic\" must be true or false");
        }
        return new Journal(
                layout,
                fields.node("atomic").asBoolean(),
                fields.integer("patch_bytes", 1, Integer.MAX_VALUE),
                limit,
                DeviceRules.load(fields, features, layout));
    }

    @Override
    public long bytes() {
        return device.hasBanks() ? 2L * device.bankBytes() : layout.bytes();
    }

    @Override
    public List<String> features() {
        List<String> features = new ArrayList<>(limit.isEmpty() ? List.of(KEY) : List.of(KEY, Units.KEY));
        features.addAll(device.features());
        return features;
    }

    @Override
    public void describe(ObjectNode codeFile) {
        device.describe(codeFile.putObject(KEY).put("atomic", atomic).put("patch_bytes", usualPatchBytes));
        limit.ifPresent(kept -> Units.describe(kept, code(), codeFile));
    }

    @Override
    public void checkAddress(long address) {
        limit.map(kept -> new Units(kept, address)).ifPresent(units -> {
            units.check(layout);
            device.checkUnits(units, layout.bytes());
        });
    }

    /** Any block may hold the newest record, so this decodes them all. */
    @Override
    public Contents open(Blocks blocks) throws IOException {
        Bank bank = Bank.newer(blocks, device.bankBytes());
        return new Contents(new Scan(this, bank.blocks(blocks)), bank);
    }

    @Override
    public Contents open(Blocks blocks, int writesUsed, ImageHeader header) throws IOException {
        Contents contents = open(blocks);
        if (contents.isCutShort()) {
            throw new DamagedDataException("the journal has a record that is not whole");
        }
        if (contents.writesUsed() != writesUsed || !contents.header().equals(Optional.of(header))) {
            throw new DamagedDataException("the journal decodes, but not to the image that was committed");
        }
        return contents;
    }

    @Override
    public long mostImageBytes() {
        return MAX_IMAGE_BYTES;
    }

    /** Whether there is room is known only when the image is packed. */
    @Override
    public boolean mayHold(int write, long imageBytes) {
        return true;
    }

    @Override
    public OptionalInt tightWrite(long imageBytes) {
        return OptionalInt.empty();
    }

    @Override
    public int writeOfBlock(int write, byte[] cells) {
        return Math.max(1, Block.writeNumber(code(), cells));
    }

    @Override
    public ByteBuffer payload(long block, int writeOfBlock, byte[] message, ImageHeader header) {
        return ByteBuffer.wrap(message, 0, message.length - Framing.CHECKSUM_BYTES);
    }

    /** Throws {@link MemoryFullException} for an image that no journal takes. */
    public static void checkSize(Image image) {
        image.checkFits(MAX_IMAGE_BYTES, "a journal takes at most 256 MiB");
    }

    /** The length of a tag. Every record uses up a slot, so there are no more serial numbers than slots. */
    public static int tagBytes(long blocks, int writes) {
        return (Long.SIZE - Long.numberOfLeadingZeros(2 * blocks * writes + 1) + 7) / 8;
    }

    /** That length in this journal. */
    public int tagBytes() {
        return tagBytes(layout.blocks(), code().writes());
    }

    BlockCode code() {
        return layout.block();
    }

    /** The bytes of a record that a slot holds, for each write of a block from the first on. */
    public int[] slotBytes() {
        return IntStream.rangeClosed(1, code().writes())
                .map(write -> code().messageBytes(write) - tagBytes() - Framing.CHECKSUM_BYTES)
                .toArray();
    }

    /** Decodes one block, whose cells have 0 for erased. Blocks are independent, so any thread may do this. */
    Slot inspect(long number, Buffers buffers) {
        byte[] cells = buffers.cells();
        try {
            Block block = new Block(code(), number, buffers);
            int write = block.writeNumber();
            if (write == 0) {
                return new Slot(Slot.State.BLANK, 0, 0, false, null, block.wrong());
            }
            byte[] message = block.read(write);
            long tag = Slot.number(message, tagBytes());
            byte[] piece = Arrays.copyOfRange(message, tagBytes(), message.length - Framing.CHECKSUM_BYTES);
            return new Slot(Slot.State.SOUND, write, (int) (tag / 2), tag % 2 == 1, piece, block.wrong());
        } catch (DamagedDataException e) {
            return isRetired(cells)
                    ? new Slot(Slot.State.RETIRED, code().writes(), 0, false, null, WrongCells.NONE)
                    : new Slot(Slot.State.TORN, writeAfterCut(number, cells), 0, false, null, WrongCells.NONE);
        }
    }

    /** Why a block does not decode. */
    Optional<String> failure(long number, byte[] cells) {
        try {
            Block block = new Block(code(), number, cells);
            block.check(block.writeNumber());
            return Optional.empty();
        } catch (DamagedDataException e) {
            return Optional.ofNullable(e.getMessage());
        }
    }

    /**
     * The first write whose limits cells of unknown history keep, or the last if there is none. A few cells of the next
     * write's parity could pass for wrong cells, but they would use up margin, so that write counts as spent too.
     */
    int writeAfterCut(long number, byte[] cells) {
        int limit = Wear.none(code()).limit();
        int[] left = IntStream.rangeClosed(0, code().writes())
                .map(write -> write == 0
                        ? Integer.MAX_VALUE
                        : Block.afterCut(code(), number, cells, write)
                                .map(block -> block.wrong().most())
                                .orElse(Integer.MAX_VALUE))
                .toArray();
        return IntStream.range(1, code().writes())
                .filter(write -> left[write] <= limit && left[write] <= left[write + 1])
                .findFirst()
                .orElse(code().writes());
    }

    /** A retired block is not taken for a new cut. */
    private boolean isRetired(byte[] cells) {
        byte[] raised = Block.retired(code(), cells);
        int limit = Wear.none(code()).limit();
        return limit == 0
                ? Arrays.equals(cells, raised)
                : WrongCells.between(cells, raised, code(), 0).most() <= 2 * limit;
    }
}
