package wom.job.verify;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import wom.core.Concatenation;
import wom.core.DamagedDataException;
import wom.core.block.Block;
import wom.core.block.Buffers;
import wom.core.memory.Scheme;
import wom.job.Fault.Kind;
import wom.job.input.Source;
import wom.job.input.SourceReader;
import wom.job.spark.Findings;
import wom.store.BlockRow;
import wom.store.CellReader;
import wom.store.Digest;
import wom.store.Names;
import wom.store.Store;
import wom.store.StoredImage;

/** Checks the rows of one piece against the code, the write before, the manifest and, if there is one, a file. */
final class PieceCheck {
    private final VerifyTask.Span span;
    private final StoredImage image;
    private final @Nullable Concatenation usableCode;
    private final @Nullable Scheme scheme;
    private final CellReader before;
    private final SourceReader files;
    private final VerifyTask.Tally findings;
    private final MessageDigest digest = Names.sha256();
    private final @Nullable Buffers buffers;
    private int decoded;
    private long weight;
    private boolean differs;

    PieceCheck(Store store, VerifyTask.Span span, CellReader before, SourceReader files, VerifyTask.Tally findings) {
        this.span = span;
        this.image = span.image();
        this.usableCode = span.hasCode() ? store.checkedCode(image.code()).concatenation() : null;
        this.scheme = span.hasCode() ? span.previous().scheme(store) : null;
        this.buffers = scheme == null ? null : new Buffers(scheme.layout().block());
        this.before = before;
        this.files = files;
        this.findings = findings;
    }

    /** Takes the rows in the order of their blocks. */
    void add(long block, BlockRow found) throws IOException {
        Concatenation code = usableCode;
        BlockRow row = code == null ? found : found.restored(code).orElse(found);
        if (code != null && row != found) {
            int wrong = code.correct(block, found.cells().clone());
            report(
                    Kind.CORRECTABLE,
                    block,
                    wrong + " wrong cell" + (wrong == 1 ? "" : "s") + ", which the code corrects");
        }
        byte[] cells = row.cells();
        if (code != null && cells.length != code.blockBytes()) {
            report(Kind.CELLS, block, "truncated or extended: " + cells.length + " bytes, not " + code.blockBytes());
            return;
        }
        long levels = code == null ? row.weight() : code.weight(cells);
        weight += levels;
        if (!row.isIntact()) {
            report(Kind.CELLS, block, "the row fails its checksum: cells were flipped, or swapped with another row's");
        } else if (levels != row.weight()) {
            report(Kind.CELLS, block, "the weight column says " + row.weight() + ", and the cells give " + levels);
        }
        if (code == null || scheme == null || buffers == null) {
            return;
        }
        checkRise(code, block, cells);
        int write = scheme.writeOfBlock(image.write(), cells);
        if (!hasIndex(code, write, row)) {
            report(Kind.INDEX, block, "the index columns differ from the index cells");
        }
        ByteBuffer share;
        try {
            byte[] message = new Block(scheme.layout().block(), block, cells, buffers).read(write);
            share = scheme.payload(block, write, message, image.header());
        } catch (DamagedDataException e) {
            Optional<String> limit = code.brokenLimit(write, cells);
            report(limit.isPresent() ? Kind.LIMIT : Kind.CHECKSUM, block, limit.orElse(String.valueOf(e.getMessage())));
            return;
        }
        decoded++;
        digest.update(share.duplicate());
        compare(block, code.imageOffset(write, block), share);
    }

    /** Cells that cannot be corrected have no index to compare, and fail a later check. */
    private static boolean hasIndex(Concatenation code, int write, BlockRow row) {
        try {
            return code.index(write, row.cells()).equals(row.index());
        } catch (DamagedDataException e) {
            return true;
        }
    }

    private void checkRise(Concatenation code, long block, byte[] cells) throws IOException {
        StoredImage previous = span.previous().writeOf(block).orElse(null);
        if (previous == null) {
            return;
        }
        byte[] earlier;
        try {
            earlier = before.uncheckedCells(previous, block);
        } catch (DamagedDataException reportedUnderThatWrite) {
            return;
        }
        code.firstFallenCell(earlier, cells)
                .ifPresent(cell -> report(
                        Kind.FALLEN_CELL,
                        block,
                        "cell " + cell + " fell below its level at write " + previous.write()));
    }

    /** Only a piece's first difference is a fault: another image would differ in every block. */
    private void compare(long block, long offset, ByteBuffer share) throws IOException {
        Source against = span.against();
        if (against != null && !differs) {
            int at = share.mismatch(files.read(against, offset, share.remaining()));
            differs = at >= 0;
            if (differs) {
                report(Kind.MISMATCH, block, "the image differs from the file at stored byte " + (offset + at));
            }
        }
    }

    /** Checks what the manifest says of the whole piece, if all of it was decoded. */
    void finish() {
        if (decoded < span.piece().blocks()) {
            return;
        }
        long first = span.piece().firstBlock();
        if (!Digest.of(digest).equals(span.piece().sha256())) {
            report(
                    Kind.IMAGE,
                    first,
                    "blocks " + first + " to " + (span.piece().endBlock() - 1)
                            + " decode, but not to the image that was committed");
        }
        if (weight != span.piece().weight()) {
            report(Kind.CELLS, first, "the piece from this block on has not the weight that the manifest gives");
        }
    }

    private void report(Kind kind, long block, String message) {
        findings.add(Findings.fault(kind, image, block, message));
    }
}
