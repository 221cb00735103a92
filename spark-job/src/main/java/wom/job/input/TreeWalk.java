package wom.job.input;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Queue;
import wom.store.Location;
import wom.store.Location.Kind;
import wom.store.Location.Status;
import wom.store.Parallel;

/** Lists a tree of directories, many of them side by side, as a listing spends most of its time waiting. */
public final class TreeWalk {
    private static final int BATCH = 64;

    /** A directory entry, without its location, in as little heap as will do. */
    public record Entry(String name, Kind kind, boolean link, boolean utf8, long length, long stamp) {
        static Entry of(Status status) {
            Location location = status.location();
            String name = location.name();
            // Bytes that are not UTF-8 decode to U+FFFD, and so to the name of another file.
            boolean utf8 = name.indexOf('\uFFFD') < 0
                    || location.parent().child(name).uri().equals(location.uri());
            return new Entry(name, status.kind(), status.link(), utf8, status.length(), status.stamp());
        }
    }

    /** Takes the listings one at a time, on the caller's thread. */
    public interface Visitor {
        /**
         * Takes a directory's entries by name, and what their paths start with. Gives the names of those to go into.
         */
        List<String> visit(Location directory, String prefix, List<Entry> entries) throws IOException;
    }

    private record Folder(Location location, String prefix) {}

    private TreeWalk() {}

    /** Visits the root, and then the directories below it, level by level. */
    public static void walk(Location root, Visitor visitor) throws IOException {
        Queue<Folder> unlisted = new ArrayDeque<>(List.of(new Folder(root, "")));
        while (!unlisted.isEmpty()) {
            List<Folder> batch = new ArrayList<>();
            while (batch.size() < BATCH && !unlisted.isEmpty()) {
                batch.add(unlisted.remove());
            }
            Iterator<List<Entry>> listings = Parallel.map(
                            batch, folder -> folder.location().list(Entry::of))
                    .iterator();
            for (Folder folder : batch) {
                List<Entry> entries = listings.next();
                entries.sort(Comparator.comparing(Entry::name));
                for (String name : visitor.visit(folder.location(), folder.prefix(), entries)) {
                    unlisted.add(new Folder(folder.location().child(name), folder.prefix() + name + "/"));
                }
            }
        }
    }
}
