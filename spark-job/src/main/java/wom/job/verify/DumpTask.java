package wom.job.verify;

import java.io.IOException;
import java.io.Serializable;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;
import wom.core.DamagedDataException;
import wom.core.RefusedInputException;
import wom.core.WomCode;
import wom.core.block.Wear;
import wom.core.cells.CellCoder;
import wom.core.cells.Device;
import wom.core.cells.Outcome;
import wom.core.cells.Settings;
import wom.core.internal.Internals;
import wom.core.io.Failures;
import wom.core.io.InputFile;
import wom.core.memory.Blocks;
import wom.core.memory.Condition;
import wom.job.DumpInfo;
import wom.job.DumpInfo.Verdict;
import wom.job.Fault;
import wom.job.spark.Chip;
import wom.job.spark.Cluster;
import wom.store.CellReader;
import wom.store.Location;
import wom.store.Parallel;
import wom.store.StorageException;
import wom.store.Store;
import wom.store.StoredCells;

/**
 * Judges dumps. Each is first decoded by itself, as {@code wom status} does, which tells the write that it claims to
 * hold. Then its cells are compared with the stored cells of that write.
 *
 * @param codes some of the store's codes by the length of their cell files, with which to try a dump that its own fails
 */
record DumpTask(URI root, URI directory, Chip chip, Map<Long, List<String>> codes)
        implements Cluster.Task<DumpTask.Item, List<DumpTask.Judged>> {
    /** A task fetches up to so many dumps side by side, as a small file costs little but waiting. */
    private static final int BATCH_FILES = 512;

    private static final int BATCH_BYTES = 16 << 20;

    /**
     * A dump, and what its memory holds.
     *
     * @param write the kept write to compare it with, or 0 if the memory is blank
     * @param cells the cells after that write
     * @param newest those after the newest
     * @param search whether to spend seconds on finding out why it does not decode
     */
    record Item(
            String memory,
            long bytes,
            int keptFrom,
            int write,
            StoredCells cells,
            int newestWrite,
            StoredCells newest,
            boolean search)
            implements Serializable {}

    /**
     * What became of an item.
     *
     * @param again whether the dump claims to hold an earlier write, and has yet to be compared with that one
     * @param fault damage to the store that kept the dump from being compared; it then has no verdict
     */
    record Judged(DumpInfo dump, boolean again, @Nullable Fault fault) implements Serializable {}

    @Override
    public List<Judged> run(List<Item> items, Configuration conf) throws IOException {
        Store store = new Store(Location.at(root, conf));
        Location dumps = Location.at(directory, conf);
        if (dumps.status().isEmpty()) {
            throw new IOException("an executor cannot see " + dumps + ": all of them must share its file system");
        }
        List<Judged> results = new ArrayList<>();
        try (CellReader reader = new CellReader(store)) {
            while (results.size() < items.size()) {
                List<DumpFile> files = nextBatch(items.subList(results.size(), items.size()), dumps);
                Parallel.map(files, DumpFile::fetch);
                for (DumpFile file : files) {
                    results.add(judge(items.get(results.size()), file, store, reader));
                }
            }
        }
        return results;
    }

    private static List<DumpFile> nextBatch(List<Item> items, Location dumps) {
        List<DumpFile> files = new ArrayList<>();
        long bytes = 0;
        for (Item item : items.subList(0, Math.min(BATCH_FILES, items.size()))) {
            if (bytes < BATCH_BYTES) {
                files.add(new DumpFile(dumps.child(item.memory() + Chip.SUFFIX), item.bytes()));
                bytes += item.bytes();
            }
        }
        return files;
    }

    private Judged judge(Item item, DumpFile file, Store store, CellReader reader) throws IOException {
        WomCode code = store.checkedCode(item.cells().code());
        try (file) {
            Outcome status = null;
            try (CellCoder dump = open(item, file, code)) {
                status = item.search() ? dump.status() : dump.statusWithoutSearch();
                return compare(item, status, new CellMatch(Internals.file(code).layout(), dump.blocks()), reader);
            } catch (DamagedDataException e) {
                return status == null ? undecodable(item, file, store, e) : uncompared(item, status, e);
            } catch (RefusedInputException e) {
                return undecodable(item, file, store, e);
            } catch (IOException e) {
                // Once the dump has decoded, it is the store that cannot be read.
                if (status != null) {
                    throw e;
                }
                return unreadable(item, e);
            }
        }
    }

    private static Judged uncompared(Item item, Outcome status, DamagedDataException damage) {
        String message = "its dump decodes, but cannot be compared with the store: " + damage.getMessage();
        Fault fault = new Fault(Fault.Kind.IMAGE, item.memory(), item.write(), null, null, message);
        return new Judged(verdict(item, Verdict.DIFFERENT, status, "").dump(), false, fault);
    }

    private CellCoder open(Item item, DumpFile file, WomCode code) throws IOException {
        Device device = new Device(chip.erased(code), chip.offset(code), 1, 1);
        Settings settings = new Settings(Internals.file(code), device, 0, false, false, (done, total) -> {});
        return new CellCoder(settings, InputFile.of(item.memory() + Chip.SUFFIX, file.position(0)));
    }

    private static Judged compare(Item item, Outcome status, CellMatch match, CellReader reader) throws IOException {
        Condition state = status.condition();
        int write = state.writesUsed();
        boolean cut = state.cutShort();
        Verdict upToDate = state.wear().total() == 0 ? Verdict.CURRENT : Verdict.CORRECTABLE;
        if (write == 0) {
            return verdict(
                    item, cut ? Verdict.DAMAGED : item.newestWrite() == 0 ? upToDate : Verdict.BLANK, status, "");
        } else if (write > item.newestWrite()) {
            return verdict(
                    item,
                    Verdict.DIFFERENT,
                    status,
                    "the memory has not come so far: the chip is another memory's, or from before an erase, or its"
                            + " device has written it");
        } else if (write < item.keptFrom()) {
            return verdict(item, Verdict.DIFFERENT, status, "a vacuum has freed that write, so it cannot be compared");
        } else if (write != item.write()) {
            return new Judged(verdict(item, Verdict.DIFFERENT, status, "").dump(), true, null);
        }
        Blocks stored = item.cells().through(reader);
        if (write == item.newestWrite() && match.equalTo(stored)) {
            return verdict(item, upToDate, status, "");
        } else if (write < item.newestWrite()
                && (match.equalTo(stored) || match.between(stored, item.newest().through(reader)))) {
            return verdict(item, Verdict.STALE, status, "");
        }
        return cut
                ? verdict(item, Verdict.DAMAGED, status, "")
                : verdict(
                        item,
                        Verdict.DIFFERENT,
                        status,
                        "not the cells of that write: the chip is another memory's, or from before an erase");
    }

    private static Judged verdict(Item item, Verdict verdict, Outcome status, String reason) {
        Wear wear = status.condition().wear();
        String message = Stream.concat(Stream.of(reason), status.notes().stream())
                .filter(line -> !line.isEmpty())
                .map(line -> withoutName(item, line))
                .collect(Collectors.joining(". "));
        Integer margin = wear.limit() == 0 ? null : wear.margin();
        return new Judged(
                new DumpInfo(
                        item.memory(),
                        verdict,
                        status.condition().writesUsed(),
                        item.newestWrite(),
                        wear.total(),
                        margin,
                        message),
                false,
                null);
    }

    /** A chip that was swapped with one of another code is sound, and only looks damaged. */
    private Judged undecodable(Item item, DumpFile file, Store store, Exception failure) throws IOException {
        // The dump of a whole chip does not show how long its memory is.
        long length = codes.containsKey(item.bytes())
                ? item.bytes()
                : store.checkedCode(item.cells().code()).cellBytes();
        for (String other : codes.getOrDefault(length, List.of())) {
            if (other.equals(item.cells().code())) {
                continue;
            }
            try (CellCoder dump = open(item, file, store.checkedCode(other))) {
                Outcome status = dump.statusWithoutSearch();
                if (status.condition().writesUsed() > 0 && !status.condition().cutShort()) {
                    return verdict(
                            item,
                            Verdict.DIFFERENT,
                            status,
                            "it decodes only with the code of other memories, " + other);
                }
            } catch (DamagedDataException | RefusedInputException notThatCodeEither) {
                // The failure with its own code is the one to report.
            }
        }
        return damaged(item, String.valueOf(failure.getMessage()));
    }

    /** A server that fails says nothing about the chip. */
    private Judged unreadable(Item item, IOException failure) throws IOException {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof StorageException outage
                    && !directory.getScheme().equals("file")) {
                throw outage;
            }
        }
        return damaged(item, "the file cannot be read: " + Failures.cause(failure));
    }

    private static Judged damaged(Item item, String why) {
        return new Judged(
                new DumpInfo(
                        item.memory(), Verdict.DAMAGED, null, item.newestWrite(), null, null, withoutName(item, why)),
                false,
                null);
    }

    private static String withoutName(Item item, String message) {
        String name = item.memory() + Chip.SUFFIX + ": ";
        return message.startsWith(name) ? message.substring(name.length()) : message;
    }
}
