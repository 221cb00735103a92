package wom.core.device;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import wom.core.Erased;
import wom.core.MemoryFullException;
import wom.core.Planner;
import wom.core.WomCode;

/**
 * Makes the codes and the memories that bench/device measures. The arguments are the directory for them and, if there
 * is one, that of a series of firmware versions.
 */
public final class BenchCases {
    private static final int SAMPLES = 5;
    private static final int HASH_IMAGE_BYTES = 16 << 10;

    private BenchCases() {}

    public static void main(String[] args) throws IOException {
        Path directory = Path.of(args[0]);
        List<Cases.Planned> codes = new ArrayList<>();
        for (int[] use : new int[][] {{16, 6}, {64, 12}, {256, 12}}) {
            Planner planner = Planner.forMemory(8 << 10).withBanks(2).withDevice(use[1] << 10);
            codes.add(new Cases.Planned(planner.withErased(Erased.ONES).plan(use[0]), use[0]));
        }
        try (OutputStream out = Cases.create(directory.resolve("java.states"))) {
            Random random = new Random(1);
            List<byte[]> images =
                    Stream.generate(() -> new byte[HASH_IMAGE_BYTES]).limit(3).toList();
            images.forEach(random::nextBytes);
            live(
                    codes,
                    Planner.forWrites(3)
                            .withDevice(2 << 10)
                            .withErased(Erased.ONES)
                            .plan(HASH_IMAGE_BYTES),
                    images,
                    out);
            if (args.length > 1) {
                List<byte[]> series = series(Path.of(args[1]));
                Planner planner = Planner.forMemory(512 << 10)
                        .withJournal()
                        .withDevice(16 << 10)
                        .withErased(Erased.ONES);
                live(codes, planner.planForSamples(series.subList(0, Math.min(SAMPLES, series.size()))), series, out);
            }
        }
        Cases.writeCodes(directory, codes);
    }

    private static List<byte[]> series(Path directory) throws IOException {
        List<byte[]> versions = new ArrayList<>();
        try (Stream<Path> files = Files.list(directory)) {
            for (Path file : files.filter(Files::isRegularFile).sorted().toList()) {
                versions.add(Files.readAllBytes(file));
            }
        }
        return versions;
    }

    /** Adds the code, and writes the images until the memory is full. */
    private static void live(List<Cases.Planned> codes, WomCode code, List<byte[]> images, OutputStream out)
            throws IOException {
        codes.add(new Cases.Planned(code, images.get(0).length));
        byte[] cells = code.blank();
        for (byte[] image : images) {
            try {
                cells = code.encode(cells, image);
            } catch (MemoryFullException e) {
                return;
            }
            new Cases.State(codes.size() - 1, code.writesUsed(cells), true, Cases.converted(code, cells), image)
                    .write(out);
        }
    }
}
