package wom.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.net.URI;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.apache.parquet.io.DelegatingSeekableInputStream;
import org.apache.parquet.io.SeekableInputStream;
import org.jspecify.annotations.Nullable;
import wom.core.io.Draft;
import wom.core.io.FileDraft;
import wom.store.Location.Exclusion;
import wom.store.Location.Kind;
import wom.store.Location.Status;

/**
 * The local file system through NIO. Hadoop's own has no atomic create-if-absent, trips on ':' and forks a process for
 * each new file.
 *
 * <p>Java turns strings into file names by the locale, which under {@code LANG=C} loses every accent. A {@link Path}
 * keeps the raw bytes, though, and so does its URI. Names outside ASCII therefore go through URIs, as UTF-8.
 */
final class LocalLocation extends Location {
    /** Java reads into an array through a buffer of its own. One of this size stays in the cache. */
    private static final int READ_BYTES = 128 << 10;

    private final Path path;

    LocalLocation(Path path) {
        this.path = path;
    }

    static Location of(String text) {
        try {
            return new LocalLocation(Path.of(text).toAbsolutePath());
        } catch (InvalidPathException e) {
            return text.startsWith("/") ? of("/").child(text.replaceFirst("^/+", "")) : of("").child(text);
        }
    }

    private static boolean isAscii(String text) {
        return text.chars().allMatch(c -> c < 0x80);
    }

    private static String withSlash(URI uri) {
        return uri.toString().endsWith("/") ? uri.toString() : uri + "/";
    }

    @Override
    public URI uri() {
        return path.toUri();
    }

    @Override
    public String name() {
        String text = toString();
        return text.substring(text.lastIndexOf('/') + 1);
    }

    @Override
    public Location parent() {
        return new LocalLocation(Objects.requireNonNullElse(path.getParent(), path));
    }

    @Override
    public Location child(String relative) {
        if (isAscii(relative)) {
            return new LocalLocation(path.resolve(relative));
        }
        String escaped = HexFormat.of().withPrefix("%").formatHex(relative.getBytes(UTF_8));
        return new LocalLocation(Path.of(URI.create(withSlash(uri()) + escaped.replace("%2f", "/"))));
    }

    @Override
    public Optional<Status> status() throws IOException {
        try {
            BasicFileAttributes file = Files.readAttributes(path, BasicFileAttributes.class, NOFOLLOW_LINKS);
            boolean link = file.isSymbolicLink();
            if (link && Files.exists(path)) {
                file = Files.readAttributes(path, BasicFileAttributes.class);
            }
            Kind kind = file.isRegularFile() ? Kind.FILE : file.isDirectory() ? Kind.DIRECTORY : Kind.OTHER;
            return Optional.of(new Status(this, kind, link, file.size(), kind == Kind.FILE ? stamp(file) : 0));
        } catch (NoSuchFileException e) {
            return Optional.empty();
        }
    }

    /** The inode's change time also moves when a tool puts the modification time back. */
    private long stamp(BasicFileAttributes file) throws IOException {
        boolean unix = path.getFileSystem().supportedFileAttributeViews().contains("unix");
        FileTime time = unix ? (FileTime) Files.getAttribute(path, "unix:ctime") : file.lastModifiedTime();
        return time.to(TimeUnit.NANOSECONDS);
    }

    @Override
    public <T> List<T> list(Function<Status, @Nullable T> keep) throws IOException {
        List<T> entries = new ArrayList<>();
        try (DirectoryStream<Path> stream = Files.newDirectoryStream(path)) {
            for (Path entry : stream) {
                new LocalLocation(entry).status().map(keep).ifPresent(entries::add);
            }
        } catch (DirectoryIteratorException e) {
            throw new IOException(e.getCause());
        }
        return entries;
    }

    @Override
    long listedLength() {
        return 0;
    }

    @Override
    boolean isRemote() {
        return false;
    }

    @Override
    Retries retries() {
        return Retries.NONE;
    }

    @Override
    public double secondsPerFile() {
        return 1e-4;
    }

    /** Publishing is atomic where it can use a hard link. FAT and most mounts of object stores have none. */
    @Override
    Exclusion exclusion() throws IOException {
        Path file = Files.createFile(path.resolve(Names.unique() + ".tmp"));
        try {
            Files.deleteIfExists(Files.createLink(path.resolve(Names.unique() + ".tmp"), file));
            return Exclusion.ATOMIC;
        } catch (FileSystemException | UnsupportedOperationException noHardLinks) {
            return Exclusion.UNKNOWN;
        } finally {
            Files.deleteIfExists(file);
        }
    }

    @Override
    SeekableInputStream openOnce(boolean first) throws IOException {
        FileChannel channel = FileChannel.open(path);
        return new DelegatingSeekableInputStream(Channels.newInputStream(channel)) {
            @Override
            public int read(byte[] bytes, int offset, int count) throws IOException {
                return super.read(bytes, offset, Math.min(count, READ_BYTES));
            }

            @Override
            public long getPos() throws IOException {
                return channel.position();
            }

            @Override
            public void seek(long position) throws IOException {
                channel.position(position);
            }
        };
    }

    @Override
    Draft draft(Location scratch, Draft.IfExists taken, boolean durable) throws IOException {
        return FileDraft.start(((LocalLocation) scratch).path, path, taken, durable);
    }

    @Override
    public void makeDirectories() throws IOException {
        if (!Files.isDirectory(path)) {
            Files.createDirectories(path);
        }
    }

    @Override
    void syncDirectory() throws IOException {
        FileDraft.syncDirectory(path);
    }

    @Override
    public void delete() throws IOException {
        if (Files.isDirectory(path, NOFOLLOW_LINKS)) {
            try {
                for (Status entry : list()) {
                    entry.location().delete();
                }
            } catch (NoSuchFileException e) {
                return;
            }
        }
        Files.deleteIfExists(path);
    }

    @Override
    void move(Location target) throws IOException {
        Files.move(path, ((LocalLocation) target).path, StandardCopyOption.ATOMIC_MOVE);
    }

    @Override
    void deleteIfEmpty() throws IOException {
        try {
            Files.deleteIfExists(path);
        } catch (java.nio.file.DirectoryNotEmptyException ignored) {
            // It is in use.
        }
    }

    @Override
    boolean isSurelyAbsent() {
        return Files.notExists(path, NOFOLLOW_LINKS);
    }

    @Override
    String identity() throws IOException {
        return withSlash(real(path).toUri());
    }

    private static Path real(Path path) throws IOException {
        Path parent = path.getParent();
        return parent == null || Files.exists(path)
                ? path.toRealPath()
                : real(parent).resolve(path.getFileName()).normalize();
    }

    @Override
    public String toString() {
        String text = path.toString();
        return isAscii(text) ? text : uri().getPath().replaceFirst("/$", "");
    }
}
