package wom.job.verify;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import wom.core.DamagedDataException;
import wom.core.RefusedInputException;
import wom.job.DumpInfo;
import wom.job.DumpInfo.Verdict;
import wom.job.Fault;
import wom.job.input.TreeWalk;
import wom.job.input.TreeWalk.Entry;
import wom.job.spark.Chip;
import wom.job.spark.Cluster;
import wom.job.spark.Findings;
import wom.job.spark.Problems;
import wom.store.Location;
import wom.store.Location.Kind;
import wom.store.Location.Status;
import wom.store.Memory;
import wom.store.Outputs;
import wom.store.Snapshot;
import wom.store.Store;
import wom.store.StoredCells;
import wom.store.StoredImage;

/**
 * Lists a directory of dumps, and has the executors judge them. A first round compares each with its memory's newest
 * cells. Only then is it known which hold an earlier write, and a second round compares those with that write. So both
 * read the store's rows in order, and a task is never sent a memory's whole history. The second round also
 * looks for what is wrong with some damaged dumps.
 */
final class DumpJob {
    /** So many codes are tried on a dump that its own code does not decode. */
    private static final int MAX_OTHER_CODES = 4;

    /**
     * So many damaged dumps are searched for the cause. One wrong option can spoil them all, and each takes seconds.
     */
    private static final int MAX_SEARCHED = 20;

    private final Cluster cluster;
    private final Store store;
    private final Snapshot snapshot;
    private final VerifySettings options;
    private final List<Fault> faults;
    private final List<String> notes;

    /** The length of each dump that names a memory; −1 if it is not a regular file. */
    private final Map<String, Long> lengths = new HashMap<>();

    private final Set<String> searched = new HashSet<>();
    private final List<String> others = new ArrayList<>();
    private final List<DumpInfo> verdicts = new ArrayList<>();

    /** Adds to the faults and the notes. */
    DumpJob(
            Cluster cluster,
            Store store,
            Snapshot snapshot,
            VerifySettings options,
            List<Fault> faults,
            List<String> notes) {
        this.cluster = cluster;
        this.store = store;
        this.snapshot = snapshot;
        this.options = options;
        this.faults = faults;
        this.notes = notes;
    }

    /** The verdicts, by name. */
    List<DumpInfo> run(Location directory) throws IOException {
        list(directory);
        Map<String, Integer> wanted = new HashMap<>();
        List<String> without = new ArrayList<>();
        for (Memory memory : snapshot.memories()) {
            Long length = lengths.get(memory.name());
            if (length == null && !options.selection.leavesOut(memory.name() + Chip.SUFFIX)) {
                without.add("not judged: memory '" + memory.name() + "' has no dump in " + directory);
            } else if (length != null && length < 0) {
                verdicts.add(new DumpInfo(
                        memory.name(), Verdict.DAMAGED, null, newest(memory), null, null, "not a regular file"));
            } else if (length != null) {
                obstacle(memory).ifPresentOrElse(faults::add, () -> wanted.put(memory.name(), newest(memory)));
            }
        }
        notes.addAll(Problems.lines(without).lines().toList());

        DumpTask task =
                new DumpTask(store.root().uri(), directory.uri(), Chip.of(options.erased, options.offset), codes());
        Map<String, Integer> earlier = new HashMap<>();
        List<DumpInfo> damaged = new ArrayList<>();
        for (DumpTask.Judged judged : round("judging dumps", wanted, task, directory)) {
            if (judged.again()) {
                earlier.put(
                        judged.dump().memory(),
                        Objects.requireNonNull(judged.dump().write()));
            } else if (judged.dump().verdict() == Verdict.DAMAGED) {
                damaged.add(judged.dump());
            } else {
                accept(judged);
            }
        }
        for (String name : List.copyOf(earlier.keySet())) {
            if (snapshot.memory(name)
                    .orElseThrow()
                    .write(earlier.getOrDefault(name, 0))
                    .isEmpty()) {
                faults.add(Findings.fault(
                        Fault.Kind.MANIFEST,
                        name,
                        "no sound manifest holds write " + earlier.remove(name) + ", which its dump claims"));
            }
        }
        earlier.putAll(chooseToSearch(damaged));
        round("looking closer", earlier, task, directory).forEach(this::accept);
        verdicts.sort(Comparator.comparing(DumpInfo::memory));
        return List.copyOf(verdicts);
    }

    /** The first few by name, with their memories' newest writes. The verdicts on the others stand. */
    private Map<String, Integer> chooseToSearch(List<DumpInfo> damaged) {
        damaged.sort(Comparator.comparing(DumpInfo::memory));
        Map<String, Integer> chosen = new HashMap<>();
        for (DumpInfo dump : damaged) {
            if (chosen.size() < MAX_SEARCHED) {
                chosen.put(dump.memory(), Objects.requireNonNull(dump.newestWrite()));
            } else {
                verdicts.add(dump);
            }
        }
        if (damaged.size() > MAX_SEARCHED) {
            notes.add("only the first " + MAX_SEARCHED
                    + " damaged dumps were searched for a cause such as a wrong offset:"
                    + " wom status does that for any other");
        }
        searched.addAll(chosen.keySet());
        return chosen;
    }

    private void accept(DumpTask.Judged judged) {
        if (judged.fault() != null) {
            faults.add(judged.fault());
        } else {
            verdicts.add(judged.dump());
        }
    }

    private void list(Location directory) throws IOException {
        Optional<Status> status = directory.status();
        if (status.isEmpty() || status.get().kind() != Kind.DIRECTORY) {
            throw new RefusedInputException(
                    directory + (status.isEmpty() ? ": no such directory" : " is not a directory of dumps"));
        }
        TreeWalk.walk(directory, this::visit);
        if (lengths.isEmpty() && verdicts.isEmpty()) {
            throw new RefusedInputException(directory + " holds no dump: that of a memory is named NAME" + Chip.SUFFIX
                    + ", whatever its format");
        } else if (!others.isEmpty()) {
            notes.add("not judged, as the name of a dump ends in " + Chip.SUFFIX + ": "
                    + Problems.some(others.stream().sorted().toList()));
        }
    }

    private List<String> visit(Location directory, String prefix, List<Entry> entries) throws IOException {
        List<String> below = new ArrayList<>();
        for (Entry entry : entries) {
            if (Outputs.isLeftover(entry.name())) {
                continue;
            }
            if (entry.kind() != Kind.DIRECTORY || entry.link()) {
                add(entry, prefix + entry.name());
            } else if (!directory.child(entry.name()).isWithin(store.root())) {
                below.add(entry.name());
            }
        }
        return below;
    }

    private void add(Entry entry, String path) {
        if (options.selection.leavesOut(path)) {
            return;
        } else if (!path.endsWith(Chip.SUFFIX)) {
            others.add(path);
            return;
        }
        String name = path.substring(0, path.length() - Chip.SUFFIX.length());
        snapshot.memory(name)
                .ifPresentOrElse(
                        memory -> lengths.put(memory.name(), entry.kind() == Kind.FILE ? entry.length() : -1),
                        () -> verdicts.add(new DumpInfo(
                                name, Verdict.UNKNOWN, null, null, null, null, "the store has no such memory")));
    }

    private static int newest(Memory memory) {
        return memory.isBlank() ? 0 : memory.last().write();
    }

    /** The damage to the store that keeps a memory's dump from being judged. */
    private Optional<Fault> obstacle(Memory memory) {
        if (snapshot.mayBeOutdated(memory)) {
            return Optional.of(Findings.fault(
                    Fault.Kind.MANIFEST,
                    memory.name(),
                    "its dump is not judged, as a damaged manifest may have held its newest write"));
        }
        try {
            store.code(memory.code());
            return memory.isBlank() ? Optional.empty() : Findings.codeFault(store, memory.last());
        } catch (DamagedDataException e) {
            return Optional.of(Findings.fault(Fault.Kind.CODE, memory.name(), String.valueOf(e.getMessage())));
        }
    }

    private Map<Long, List<String>> codes() {
        Map<Long, List<String>> byLength = new HashMap<>();
        for (String path :
                snapshot.memories().stream().map(Memory::code).distinct().toList()) {
            try {
                List<String> alike =
                        byLength.computeIfAbsent(store.code(path).cellBytes(), length -> new ArrayList<>());
                if (alike.size() < MAX_OTHER_CODES) {
                    alike.add(path);
                }
            } catch (DamagedDataException e) {
                // That is a fault of the memories that have this code.
            }
        }
        return byLength;
    }

    /** Compares the dumps of some memories with one write of each. */
    private List<DumpTask.Judged> round(String phase, Map<String, Integer> writes, DumpTask task, Location directory)
            throws IOException {
        List<DumpTask.Item> items = new ArrayList<>();
        for (StoredImage image : snapshot.images().stream()
                .sorted(Snapshot.inReadingOrder(image -> image))
                .toList()) {
            if (writes.getOrDefault(image.memory(), 0) == image.write()) {
                items.add(item(image.memory(), image.write()));
            }
        }
        writes.forEach((name, write) -> {
            if (write == 0) {
                items.add(item(name, 0));
            }
        });
        return cluster.mapImages(snapshot, phase, items, DumpTask.Item::bytes, directory.secondsPerFile(), task);
    }

    private DumpTask.Item item(String name, int write) {
        Memory memory = snapshot.memory(name).orElseThrow();
        StoredCells newest = StoredCells.of(memory, newest(memory));
        StoredCells cells = write == newest(memory) ? newest : StoredCells.of(memory, write);
        return new DumpTask.Item(
                name,
                lengths.getOrDefault(name, 0L),
                memory.keptFrom(),
                write,
                cells,
                newest(memory),
                newest,
                searched.contains(name));
    }
}
