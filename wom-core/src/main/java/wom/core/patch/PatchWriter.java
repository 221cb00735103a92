package wom.core.patch;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import wom.core.util.Work;

/**
 * Makes the patch from one version to the next. A patch from nothing is a compressed image.
 *
 * <p>A patch is a list of parts. Each has some {@link Edit}s, and then all their new bytes, compressed with pieces of
 * the old image as the dictionary. So time and memory follow the size of the change, and not that of the image.
 */
public final class PatchWriter {
    private static final int PART_BYTES = 4 << 20;
    private static final int PART_EDITS = 1 << 16;

    /**
     * The shortest run that becomes a copy. A copy costs about five bytes, for which the compressor would repeat some
     * kilobytes, so only long runs pay. Large images take shorter ones to save time, and tiny ones try very short runs,
     * since they may then need no compressor at all.
     */
    private static final int RUN = 4096;

    private static final int LARGE_RUN = 256;
    private static final int TINY_RUN = 8;
    private static final int LARGE_IMAGE_BYTES = 4 << 20;
    private static final int TINY_IMAGE_BYTES = 64 << 10;

    /** More new bytes than this are compressed the quick way. */
    private static final int THOROUGH_BYTES = 8 << 20;

    /** A part's dictionary may be so many times as long as its new bytes, within these bounds. */
    private static final int DICTIONARY_FACTOR = 64;

    private static final int MIN_DICTIONARY_BYTES = 256 << 10;
    private static final int MAX_DICTIONARY_BYTES = 6 << 20;

    /** Fewer new bytes cannot make up for the compressor's own framing. */
    private static final int MIN_PACKED_BYTES = 24;

    private final byte[] old;
    private final byte[] next;

    private final boolean compressed;

    private PatchWriter(byte[] old, byte[] next, boolean compressed) {
        this.compressed = compressed;
        this.old = old;
        this.next = next;
    }

    /** The parts of the patch. They are kept apart, so that no array has to hold them all. */
    public static List<byte[]> between(byte[] old, byte[] next) {
        return between(old, next, true);
    }

    /** The same, if need be with all new bytes as they are. */
    public static List<byte[]> between(byte[] old, byte[] next, boolean compressed) {
        PatchWriter writer = new PatchWriter(old, next, compressed);
        List<byte[]> patch = writer.parts(next.length > LARGE_IMAGE_BYTES || !compressed ? LARGE_RUN : RUN);
        if (old.length == 0 || next.length > TINY_IMAGE_BYTES) {
            return patch;
        }
        List<byte[]> fine = writer.parts(TINY_RUN);
        return length(fine) < length(patch) ? fine : patch;
    }

    /** The length of all parts together. */
    public static long length(List<byte[]> parts) {
        return parts.stream().mapToLong(part -> part.length).sum();
    }

    private List<byte[]> parts(int minRun) {
        List<Edit> edits = new Matcher(old, next, minRun, PART_BYTES).edits();
        boolean quick = edits.stream().mapToLong(Edit::fresh).sum() > THOROUGH_BYTES;
        List<byte[]> parts = new ArrayList<>();
        for (int from = 0, to; from < edits.size(); from = to) {
            int fresh = 0;
            for (to = from;
                    to < edits.size()
                            && to - from < PART_EDITS
                            && fresh + edits.get(to).fresh() <= PART_BYTES;
                    to++) {
                fresh += edits.get(to).fresh();
            }
            Work.checkInterrupt();
            parts.add(part(edits.subList(from, to), fresh, quick));
        }
        return parts;
    }

    private byte[] part(List<Edit> edits, int freshBytes, boolean quick) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteBuffer fresh = ByteBuffer.allocate(freshBytes);
        Varints.write(out, edits.size());
        for (Edit edit : edits) {
            Varints.write(out, edit.fresh());
            Varints.write(out, edit.copied());
            if (edit.copied() > 0) {
                Varints.writeSigned(out, edit.shift());
            }
            fresh.put(next, edit.at(), edit.fresh());
        }
        boolean isLong = freshBytes >= PART_BYTES / 4;
        boolean unrelated = isLong && edits.stream().noneMatch(Edit::similar);
        if (compressed && freshBytes >= MIN_PACKED_BYTES && !(unrelated && Lzma.looksRandom(fresh.array()))) {
            byte[] packed = packed(unrelated ? List.of() : dictionary(edits, freshBytes), fresh.array(), quick);
            if (packed.length <= freshBytes) {
                out.writeBytes(packed);
                return out.toByteArray();
            }
        }
        out.write(PatchReader.STORED);
        out.writeBytes(fresh.array());
        return out.toByteArray();
    }

    /** Differences suit code that moved, and the bytes themselves suit most else. The shorter is kept. */
    private byte[] packed(List<Span> spans, byte[] fresh, boolean quick) {
        ByteArrayOutputStream ranges = new ByteArrayOutputStream();
        ByteArrayOutputStream joined = new ByteArrayOutputStream();
        Varints.write(ranges, spans.size());
        int end = 0;
        for (Span span : spans) {
            Varints.write(ranges, span.from - end);
            Varints.write(ranges, span.to - span.from);
            joined.write(old, span.from, span.to - span.from);
            end = span.to;
        }
        byte[] dictionary = joined.toByteArray();
        ByteArrayOutputStream direct = new ByteArrayOutputStream();
        direct.write(PatchReader.LZMA2);
        direct.writeBytes(ranges.toByteArray());
        direct.writeBytes(Lzma.compress(dictionary, fresh, quick, true));
        byte[] form = dictionary.length == 0 ? fresh : Differences.of(dictionary, fresh);
        if (form.length >= fresh.length) {
            return direct.toByteArray();
        }
        ByteArrayOutputStream differences = new ByteArrayOutputStream();
        differences.write(PatchReader.DIFFERENCES);
        differences.writeBytes(ranges.toByteArray());
        Varints.write(differences, form.length);
        differences.writeBytes(Lzma.compress(dictionary, form, quick, false));
        return (differences.size() < direct.size() ? differences : direct).toByteArray();
    }

    private record Span(int from, int to) {}

    /** All of the old image if that is affordable, and otherwise the surroundings of the bytes that were replaced. */
    private List<Span> dictionary(List<Edit> edits, int freshBytes) {
        int budget = Math.max(MIN_DICTIONARY_BYTES, Math.min(MAX_DICTIONARY_BYTES, DICTIONARY_FACTOR * freshBytes));
        if (old.length <= budget) {
            return old.length == 0 ? List.of() : List.of(new Span(0, old.length));
        }
        List<Edit> worthwhile = edits.stream()
                .filter(edit -> edit.fresh() >= MIN_PACKED_BYTES && edit.expected() < old.length)
                .sorted(Comparator.comparingInt(Edit::expected))
                .toList();
        int margin = (budget - freshBytes) / 2 / Math.max(1, worthwhile.size());
        List<Span> spans = new ArrayList<>();
        for (Edit edit : worthwhile) {
            int from = Math.max(0, edit.expected() - margin);
            int to = Math.min(old.length, edit.expected() + edit.fresh() + margin);
            if (!spans.isEmpty() && spans.get(spans.size() - 1).to >= from) {
                Span before = spans.remove(spans.size() - 1);
                spans.add(new Span(before.from, Math.max(before.to, to)));
            } else {
                spans.add(new Span(from, to));
            }
        }
        return spans;
    }
}
