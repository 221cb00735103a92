package wom.job.write;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import wom.core.MemoryFullException;
import wom.core.Planner;
import wom.core.WomCode;
import wom.core.block.StoredSizes;
import wom.core.catalog.CodeFile;
import wom.core.internal.Internals;
import wom.core.journal.Journal;
import wom.core.journal.Workload;
import wom.core.plan.JournalPlanner;
import wom.job.input.Source;
import wom.job.input.SourceReader;
import wom.job.spark.Cluster;

/**
 * Plans the codes of the memories that a run starts. Memories of like size share one, since planning takes a moment.
 */
final class NewCodes {
    /** Up to so many sizes in one run, each gets exactly the code that the planner gives for it. */
    private static final int MAX_EXACT_SIZES = 64;

    /** Beyond that, sizes are rounded up to so many binary digits, which adds less than 1/64. */
    private static final int SIZE_DIGITS = 7;

    /** A journal takes seconds to plan, and its best plan changes little with the size. */
    private static final int MAX_EXACT_JOURNALS = 4;

    private static final int JOURNAL_DIGITS = 3;

    private final Cluster cluster;
    private final OptionalLong capacity;
    private final double secondsPerImage;
    private final Refusals refusals;

    NewCodes(Cluster cluster, OptionalLong capacity, double secondsPerImage, Refusals refusals) {
        this.refusals = refusals;
        this.cluster = cluster;
        this.capacity = capacity;
        this.secondsPerImage = secondsPerImage;
    }

    /** The first writes of these images, by rising size. Those that no code can hold are refused. */
    List<NextWrite> firstWrites(Planner planner, List<Source> images) throws IOException {
        boolean compressed = planner.isJournal() && capacity.isEmpty();
        List<Source> sources = new ArrayList<>();
        for (Source source : images) {
            if (compressed && source.bytes() > Journal.MAX_IMAGE_BYTES) {
                refuse(source, "a journal takes images of at most 256 MiB");
            } else {
                sources.add(source);
            }
        }
        boolean packs = Internals.choices(planner).compresses();
        List<Long> sizes = compressed && packs
                ? cluster.map("measuring", sources, Source::bytes, secondsPerImage, NewCodes::snapshotBytes)
                : sources.stream().map(this::size).toList();
        boolean exact = sizes.stream().distinct().count() <= (compressed ? MAX_EXACT_JOURNALS : MAX_EXACT_SIZES);
        Map<Long, WomCode> codes = new HashMap<>();
        // Finding that a size does not fit takes as long as planning it.
        Map<Long, MemoryFullException> tooLarge = new HashMap<>();
        List<NextWrite> writes = new ArrayList<>();
        for (int i : IntStream.range(0, sizes.size())
                .boxed()
                .sorted(Comparator.comparing(sizes::get))
                .toList()) {
            long size = sizes.get(i);
            Source source = sources.get(i);
            LongFunction<WomCode> plan = bytes -> {
                MemoryFullException known = tooLarge.get(bytes);
                if (known != null) {
                    throw known;
                }
                try {
                    return codes.computeIfAbsent(
                            bytes,
                            key -> compressed ? journal(planner, key, size < source.bytes()) : planner.plan(key));
                } catch (MemoryFullException e) {
                    tooLarge.put(bytes, e);
                    throw e;
                }
            };
            try {
                writes.add(new NextWrite(
                        source,
                        roundedIfItFits(size, exact ? 63 : compressed ? JOURNAL_DIGITS : SIZE_DIGITS, plan),
                        null));
            } catch (MemoryFullException e) {
                refuse(source, String.valueOf(e.getMessage()));
            }
        }
        return writes;
    }

    private void refuse(Source source, String why) {
        refusals.full(source.memory(), "memory '" + source.memory() + "': " + why);
    }

    private static WomCode roundedIfItFits(long size, int digits, LongFunction<WomCode> plan) {
        try {
            return plan.apply(roundUp(size, digits));
        } catch (MemoryFullException e) {
            return plan.apply(size);
        }
    }

    /** A capacity counts the data of an image with addresses. */
    private long size(Source source) {
        return capacity.isEmpty()
                ? source.bytes()
                : capacity.getAsLong() + StoredSizes.overhead(source.format(), capacity.getAsLong());
    }

    private static long roundUp(long size, int digits) {
        long step = Math.max(1, Long.highestOneBit(size) >> (digits - 1));
        return (size + step - 1) / step * step;
    }

    private static WomCode journal(Planner planner, long snapshotBytes, boolean compresses) {
        Workload workload = Workload.assumed(snapshotBytes);
        CodeFile file =
                new JournalPlanner(Internals.choices(planner), compresses ? workload.growing() : workload).plan();
        return Internals.code(file.reloaded());
    }

    private static List<Long> snapshotBytes(List<Source> sources, Configuration conf) throws IOException {
        List<Long> sizes = new ArrayList<>();
        try (SourceReader images = new SourceReader(conf)) {
            for (Source source : sources) {

                sizes.add(
                        Workload.measured(List.of(images.image(source).whole())).firstSnapshot());
            }
        }
        return sizes;
    }
}
