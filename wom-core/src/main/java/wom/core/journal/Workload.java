package wom.core.journal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.LongSummaryStatistics;
import wom.core.RefusedInputException;
import wom.core.patch.PatchWriter;

/**
 * The sizes of the records that a journal is expected to get, and how many of them fit.
 *
 * @param samples the versions that were measured
 * @param imageBytes the largest of them
 * @param firstSnapshot the size of the first, compressed
 * @param lastSnapshot that of the last, which all later ones are taken to have
 * @param patches the sizes of the patches between them, which are taken to repeat
 * @param mayGrow whether these are images like firmware, whose later versions are often larger and change more
 */
public record Workload(
        int samples, long imageBytes, long firstSnapshot, long lastSnapshot, List<Long> patches, boolean mayGrow) {
    /** Without two samples, a patch is taken to have this share of a snapshot, but at least so many bytes. */
    public static final double ASSUMED_SHARE = 0.05;

    public static final int ASSUMED_BYTES = 256;

    /** A replay scales a larger memory down to about so many blocks. */
    private static final int REPLAY_BLOCKS = 512;

    /** For images of this size that do not compress. */
    public static Workload assumed(long imageBytes) {
        checkSize(imageBytes);
        return new Workload(0, imageBytes, imageBytes, imageBytes, assumedPatch(imageBytes), false);
    }

    /** Measures successive versions, and holds no more than two at a time. */
    public static Workload measured(Iterable<byte[]> versions) {
        return measured(versions, true);
    }

    /** The same for a journal that may or may not compress. */
    public static Workload measured(Iterable<byte[]> versions, boolean compressed) {
        List<Long> patches = new ArrayList<>();
        LongSummaryStatistics lengths = new LongSummaryStatistics();
        byte[] last = null;
        long first = 0;
        for (byte[] version : versions) {
            checkSize(version.length);
            if (last == null) {
                first = snapshot(version, compressed);
            } else if (!Arrays.equals(last, version)) {
                patches.add(PatchWriter.length(PatchWriter.between(last, version, compressed)));
            }
            lengths.accept(version.length);
            last = version;
        }
        if (last == null) {
            throw new RefusedInputException("a plan needs at least one image");
        }
        long lastSnapshot = patches.isEmpty() ? first : snapshot(last, compressed);
        boolean mayGrow = lengths.getMin() < lengths.getMax() || lastSnapshot < last.length;
        return new Workload(
                patches.size() + 1,
                lengths.getMax(),
                first,
                lastSnapshot,
                patches.isEmpty() ? assumedPatch(first) : patches,
                mayGrow);
    }

    private static void checkSize(long bytes) {
        if (bytes < 0 || bytes > Journal.MAX_IMAGE_BYTES) {
            throw new RefusedInputException(
                    "an image in a journal has from 0 bytes to 256 MiB, not " + bytes + " bytes");
        }
    }

    private static long snapshot(byte[] image, boolean compressed) {
        return Math.min(image.length, PatchWriter.length(PatchWriter.between(new byte[0], image, compressed)));
    }

    private static List<Long> assumedPatch(long snapshot) {
        return List.of(Math.min(snapshot, Math.max(ASSUMED_BYTES, Math.round(ASSUMED_SHARE * snapshot))));
    }

    /** The same with snapshots and patches that are larger by these factors. */
    public Workload scaled(double snapshots, double changes) {
        return new Workload(
                samples,
                Math.round(imageBytes * snapshots),
                Math.round(firstSnapshot * snapshots),
                Math.round(lastSnapshot * snapshots),
                patches.stream().map(patch -> Math.round(patch * changes)).toList(),
                mayGrow);
    }

    /** The same for images that may grow. */
    public Workload growing() {
        return new Workload(samples, imageBytes, firstSnapshot, lastSnapshot, patches, true);
    }

    /** The mean size of a patch. */
    public long meanPatch() {
        return Math.round(patches.stream().mapToLong(Long::longValue).average().orElseThrow());
    }

    /** The mean size of a patch's record, for the code file. */
    public int usualRecordBytes() {
        return (int) Math.min(meanPatch(), lastSnapshot) + RecordHeader.USUAL_BYTES;
    }

    /** The versions that a journal takes between two erases. */
    public long versions(Journal journal) {
        return versions(journal.layout().blocks(), journal.slotBytes(), journal.atomic(), journal.device());
    }

    /** The same for so many blocks with slots of these sizes. */
    public long versions(long blocks, int[] slotBytes, boolean atomic, DeviceRules device) {
        // The records of banks are so short that a single byte can decide how many slots they take.
        int header = Journal.tagBytes(blocks, slotBytes.length)
                + (device.hasBanks() ? RecordHeader.leastBytes(imageBytes) : RecordHeader.USUAL_BYTES);
        // A part of a large memory behaves like the whole. Patches shrink with it only while they span several slots.
        double shrink = Math.max(1, (double) blocks / REPLAY_BLOCKS);
        double patchShrink = Math.max(1, Math.min(shrink, meanPatch() / (4.0 * slotBytes[0])));
        double snapshotShrink = Math.max(patchShrink, Math.min(shrink, lastSnapshot / (4.0 * slotBytes[0])));
        int replayed = Tape.blank((int) Math.min(blocks, REPLAY_BLOCKS), slotBytes, atomic)
                .fill(
                        version -> header + (long) (patch(version) / patchShrink),
                        version -> header + (long) (snapshot(version) / snapshotShrink));
        return replayed == 0 ? 0 : 1 + Math.round((replayed - 1) * shrink / patchShrink);
    }

    /** The versions that plain cells of this size take as one snapshot and its patches, with no byte wasted. */
    public long versionsInPlainLog(long bytes) {
        return firstSnapshot > bytes
                ? 0
                : 1 + (bytes - firstSnapshot) / Math.max(1, Math.min(meanPatch(), lastSnapshot));
    }

    private long patch(int version) {
        return patches.get(Math.floorMod(version - 1, patches.size()));
    }

    private long snapshot(int version) {
        return firstSnapshot + (lastSnapshot - firstSnapshot) * Math.min(version, patches.size()) / patches.size();
    }
}
