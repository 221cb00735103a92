package wom.job.input;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import wom.core.image.Leniency;
import wom.core.io.Failures;
import wom.job.input.TreeWalk.Entry;
import wom.store.Location;
import wom.store.Location.Kind;
import wom.store.Location.Status;
import wom.store.Names;
import wom.store.Outputs;
import wom.store.StorageException;

/** One pass over the user's inputs, which hands each image file to a visitor, and records all that it passes over. */
final class InputWalk {
    /** An image file, in as little heap as will do. */
    record File(String memory, FileOrigin origin, long length, long stamp) {}

    final List<String> skipped = new ArrayList<>();
    final List<String> litter = new ArrayList<>();
    final List<String> problems = new ArrayList<>();

    private final Location store;
    private final Selection selection;
    private final Set<Leniency> accepted;
    private final Consumer<File> visitor;

    private long found;
    private long unselected;

    InputWalk(Location store, Selection selection, Set<Leniency> accepted, Consumer<File> visitor) {
        this.store = store;
        this.selection = selection;
        this.accepted = accepted;
        this.visitor = visitor;
    }

    /** A failure of a server is thrown. Anything that the user can mend is added to the problems. */
    void walk(Location root) throws StorageException {
        try {
            walkRoot(root);
        } catch (StorageException e) {
            throw e;
        } catch (IOException e) {
            problems.add("cannot read the input " + root + ": " + Failures.describe(e));
        }
    }

    /** Visits the files of an input again, and leaves it to the visitor to miss those that are gone. */
    void walkAgain(Location root, FileOrigin origin) throws IOException {
        try {
            if (origin.directory()) {
                walkTree(root, origin);
            } else {
                visit(root, Entry.of(root.requireFile()), origin, root.name());
            }
        } catch (FileNotFoundException | NoSuchFileException | NotDirectoryException e) {
            problems.add(Failures.describe(e));
        }
    }

    private void walkRoot(Location root) throws IOException {
        Optional<Status> status = root.status();
        long before = found + problems.size();
        long unselectedBefore = unselected;
        int skippedBefore = skipped.size();
        int litterBefore = litter.size();
        if (status.isEmpty()) {
            problems.add(root + ": no such file or directory"
                    + (root.toString().matches("(?s).*[*?\\[{].*")
                            ? ". A path is taken literally, and not as a glob: give the directory, and the pattern"
                                    + " with `withInclude`"
                            : ""));
        } else if (root.isWithin(store)) {
            problems.add(root + ": an input cannot be the store or lie inside it");
        } else if (status.get().kind() == Kind.DIRECTORY) {
            walkTree(root, new FileOrigin(root.uri(), true, accepted));
        } else {
            visit(root, Entry.of(status.get()), new FileOrigin(root.uri(), false, accepted), root.name());
        }
        if (found + problems.size() == before) {
            problems.add(root + " holds no image"
                    + (unselected > unselectedBefore ? " that `withInclude` and `withExclude` let through" : ""));
            problems.addAll(skipped.subList(skippedBefore, skipped.size()));
            litter.subList(litterBefore, litter.size())
                    .forEach(path -> problems.add("skipped " + path + ": not an image"));
        }
    }

    private void walkTree(Location root, FileOrigin origin) throws IOException {
        TreeWalk.walk(root, (directory, prefix, entries) -> visitAll(directory, entries, origin, prefix));
    }

    private List<String> visitAll(Location directory, List<Entry> entries, FileOrigin origin, String prefix)
            throws IOException {
        List<String> below = new ArrayList<>();
        if (entries.isEmpty() && !prefix.isEmpty()) {
            skip(directory, "an empty directory");
        }
        for (Entry entry : entries) {
            String name = prefix.isEmpty() ? entry.name() : prefix + entry.name();
            if (selection.isExcluded(name) || (entry.kind() != Kind.DIRECTORY && !selection.isIncluded(name))) {
                unselected++;
            } else if (selection.isLitter(entry.name())) {
                litter.add(directory.child(entry.name()).toString());
            } else if (visit(directory.child(entry.name()), entry, origin, name)) {
                below.add(entry.name());
            }
        }
        return below;
    }

    /** Says whether the entry is a directory to go into. */
    private boolean visit(Location location, Entry entry, FileOrigin origin, String name) throws IOException {
        if (entry.kind() == Kind.OTHER) {
            skip(location, entry.link() ? "a link that leads to no regular file" : "not a regular file");
        } else if (Outputs.isLeftover(entry.name())) {
            skip(location, "left by a read or an export that did not finish");
        } else if (!entry.utf8()) {
            problems.add(location + ": the name is not UTF-8: rename it");
        } else if (!Names.isMemory(name)) {
            problems.add(location + ": a memory cannot have this name: rename it");
        } else if (entry.kind() == Kind.FILE) {
            found++;
            visitor.accept(new File(name, origin, entry.length(), entry.stamp()));
        } else if (entry.link()) {
            skip(location, "a link to a directory, which is followed only where it is given as an input");
        } else if (location.isWithin(store)) {
            skip(location, "the store itself");
        } else {
            return true;
        }
        return false;
    }

    private void skip(Location location, String why) {
        skipped.add("skipped " + location + ": " + why);
    }
}
