package wom.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import wom.core.MemoryFullException;
import wom.core.RefusedInputException;
import wom.core.block.StoredSizes;
import wom.core.cells.ImageFile;
import wom.core.cells.InputImage;
import wom.core.io.InputFile;
import wom.core.journal.Journal;
import wom.core.journal.Workload;
import wom.core.plan.CodeOptions;
import wom.core.plan.OptionValues;
import wom.core.util.Limits;
import wom.options.WriteOption;

/** The options of {@code plan} that say what the memory must hold. */
@SuppressWarnings("NullAway.Init")
final class PlanImages {
    private static final long DEFAULT_IMAGE_BYTES = 16L << 20;

    /** The most data that an image with addresses can have. */
    private static final long MAX_ADDRESSED_BYTES = 128L << 20;

    @Option(
            names = "--image",
            paramLabel = "FILE",
            description = "Size the memory for this image. Repeat it for successive versions.")
    List<Path> files = List.of();

    @Option(
            names = "--image-size",
            paramLabel = "SIZE",
            converter = Size.class,
            description =
                    "In place of --image: what the first write must hold, as in 4096, 4KiB or 1GiB (default: 16MiB).")
    @Nullable
    Long size;

    boolean anyGiven() {
        return size != null || !files.isEmpty();
    }

    /** The sizes that the user means, before any room for addresses. */
    List<Long> sizes(Console console, OptionValues given) throws IOException {
        checkOneKind();
        List<Long> sizes = new ArrayList<>();
        for (Path path : files) {
            try (InputFile file = InputFile.of(FileChecks.readable(path))) {
                sizes.add(open(file, console, given, Limits.MAX_IMAGE_BYTES)
                        .header()
                        .length());
            }
        }
        return !sizes.isEmpty()
                ? sizes
                : List.of(size != null ? size : given.has(CodeOptions.MEMORY_SIZE) ? 0 : DEFAULT_IMAGE_BYTES);
    }

    /** The changes that a journal is planned for. Without any image it is one of an eighth of the memory. */
    Workload workload(Console console, OptionValues given, boolean compressed) {
        long memoryBytes = given.get(CodeOptions.MEMORY_SIZE).orElseThrow();
        checkOneKind();
        if (files.isEmpty()) {
            return Workload.assumed(size != null ? size : Math.min(Journal.MAX_IMAGE_BYTES, memoryBytes / 8));
        }
        return Workload.measured(
                () -> files.stream().map(path -> read(path, console, given)).iterator(), compressed);
    }

    private byte[] read(Path path, Console console, OptionValues given) {
        try (InputFile file = InputFile.of(FileChecks.readable(path))) {
            InputImage image = open(file, console, given, Journal.MAX_IMAGE_BYTES);
            try {
                Journal.checkSize(image);
            } catch (MemoryFullException e) {
                throw new MemoryFullException(path + ": " + e.getMessage(), e);
            }
            return image.whole();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private InputImage open(InputFile file, Console console, OptionValues given, long limit) throws IOException {
        InputImage image = new InputImage(
                new ImageFile(file, given.get(WriteOption.FORMAT).orElse(null), WriteOption.accepted(given)),
                null,
                limit);
        image.notes().forEach(console::note);
        return image;
    }

    private void checkOneKind() {
        if (size != null && !files.isEmpty()) {
            throw new RefusedInputException("--image takes the place of --image-size: give one of them");
        }
    }

    /** The sizes to plan for. A size in bytes may mean the data of a HEX file, whose address is stored too. */
    List<Long> needs(List<Long> sizes, OptionValues given) {
        boolean addressed = size != null && size > 0 && size <= MAX_ADDRESSED_BYTES;
        return addressed
                ? List.of(sizes.get(0)
                        + StoredSizes.overhead(given.get(WriteOption.FORMAT).orElse(null), sizes.get(0)))
                : sizes;
    }
}
