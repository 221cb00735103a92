package wom.core.device;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.IntStream;
import wom.core.Effort;
import wom.core.Erased;
import wom.core.Family;
import wom.core.MemoryFullException;
import wom.core.Planner;
import wom.core.ProgramLimit;
import wom.core.Rates;
import wom.core.WomCode;
import wom.core.internal.Internals;
import wom.core.plan.Choices;
import wom.core.plan.CodeOptions;

/**
 * Java's side of device/test/run.
 *
 * <p>{@code make DIR SEED ROUNDS GOLDEN} plans seeded random codes, and writes each through a whole life, with some
 * cuts. It adds the golden samples that the C library must go on reading. {@code check DIR FILE...} decodes the
 * memories that the C library wrote, and writes on in some of them for C to read.
 */
public final class Lives {
    /** A life ends after so many writes, even if the memory is not full. */
    private static final int MOST_WRITES = 60;

    /** The logger of the warnings about cuts, which are expected here. */
    private static final Logger WARNINGS = Logger.getLogger("wom.core");

    /** The code file and the cells of each. */
    private static final String[][] GOLDEN = {
        {"hash/code", "hash/write-3"},
        {"polar/band-v1", "polar/band-v1"},
        {"polar/polar-v1", "polar/polar-v1"},
        {"journal/plain", "journal/plain"},
        {"journal/uncompressed", "journal/uncompressed"},
        {"journal/banks", "journal/banks"}
    };

    private final Random random;
    private final List<Cases.Planned> codes = new ArrayList<>();

    private Lives(long seed) {
        this.random = new Random(seed);
    }

    public static void main(String[] args) throws IOException {
        WARNINGS.setLevel(Level.OFF);
        Path directory = Path.of(args[1]);
        if (args[0].equals("make")) {
            new Lives(Long.parseLong(args[2])).make(directory, Integer.parseInt(args[3]), Path.of(args[4]));
        } else {
            new Lives(0).check(directory, List.of(args).subList(2, args.length));
        }
    }

    private void make(Path directory, int rounds, Path golden) throws IOException {
        // The tests of cuts take the first two, whose lives are short.
        add(Planner.forMemory(768).withBanks(2).withErased(Erased.ONES).withDevice(4096), 3, 24);
        add(
                Planner.forMemory(768)
                        .withBanks(2)
                        .withProgramLimit(new ProgramLimit(2, 4))
                        .withDevice(4096),
                0,
                40);
        for (int round = 0; round < rounds; round++) {
            planRound();
        }
        // Codes that were not planned for a device have longer words and blocks.
        add(Planner.forWrites(2), 0, 3000);
        add(Planner.forWrites(3).withFamily(Family.POLAR), 0, 1500);
        int planned = codes.size();
        List<byte[]> samples = new ArrayList<>();
        for (String[] names : GOLDEN) {
            WomCode code = WomCode.read(golden.resolve(names[0] + ".json"));
            // Some files have the cells after each write, one after the other.
            byte[] all = Files.readAllBytes(golden.resolve(names[1] + ".cells"));
            samples.add(
                    Cases.converted(code, Arrays.copyOfRange(all, all.length - (int) code.cellBytes(), all.length)));
            codes.add(new Cases.Planned(code, code.decode(samples.get(samples.size() - 1)).length));
        }
        Cases.writeCodes(directory, codes);
        try (OutputStream out = Cases.create(directory.resolve("java.states"))) {
            for (int number = 0; number < codes.size(); number++) {
                if (number < planned) {
                    live(number, out);
                } else {
                    Cases.State.of(number, codes.get(number).code(), samples.get(number - planned))
                            .write(out);
                }
            }
        }
    }

    private void planRound() {
        for (Family family : List.of(Family.HASH, Family.POLAR)) {
            int writes = between(family == Family.HASH ? 1 : 2, 6);
            Planner plain = Planner.forWrites(writes).withRates(random.nextBoolean() ? Rates.MAX : Rates.EQUAL);
            add(varied(plain.withFamily(family).withDevice(between(2048, 6000))), 0, between(1, 2500));
            Planner journal = Planner.forMemory(between(6000, 12000)).withFamily(family);
            journal = random.nextBoolean() ? journal.withJournal() : journal.withAtomicJournal();
            add(varied(journal.withDevice(between(13000, 20000))), between(2, 4), between(1500, 3000));
        }
        Planner small =
                Planner.forMemory(between(2000, 4000)).withFamily(Family.POLAR).withAtomicJournal();
        add(varied(small.withProgramLimit(new ProgramLimit(between(2, 4), 8)).withDevice(3000)), 2, between(50, 400));
        for (int i = 0; i < 2; i++) {
            Planner banks = Planner.forMemory(512L * between(3, 8)).withBanks(2).withDevice(between(4000, 12000));
            add(
                    varied(i == 0 ? banks : banks.withProgramLimit(new ProgramLimit(between(2, 8), 4))),
                    0,
                    between(1, 200));
        }
    }

    private Planner varied(Planner planner) {
        Effort effort = random.nextBoolean() ? Effort.FAST : Effort.BALANCED;
        return planner.withEffort(effort).withErased(random.nextBoolean() ? Erased.ONES : Erased.ZEROS);
    }

    /** With 0 writes, their number is left as the planner has it. */
    private void add(Planner planner, int writes, int imageBytes) {
        Choices choices = Internals.choices(planner);
        Planner chosen = writes == 0 ? planner : Internals.planner(choices.with(CodeOptions.WRITES, writes));
        codes.add(new Cases.Planned(chosen.plan(imageBytes), imageBytes));
    }

    private int between(int least, int most) {
        return least + random.nextInt(most - least + 1);
    }

    private void live(int number, OutputStream out) throws IOException {
        WomCode code = codes.get(number).code();
        byte[] cells = code.blank();
        Cases.State.of(number, code, cells).write(out);
        byte[] image = program(codes.get(number).imageBytes());
        for (int write = 1; write <= MOST_WRITES; write++) {
            byte[] next;
            try {
                image = code.isJournal()
                        ? changed(image)
                        : program(between(0, (int) code.imageBytes(Math.min(write, code.writes()))));
                next = code.encode(cells, image);
            } catch (MemoryFullException e) {
                return;
            }
            Cases.State cut = code.isJournal() && random.nextInt(6) == 0
                    ? Cases.State.of(number, code, between(cells, next))
                    : null;
            if (cut != null) {
                cut.write(out);
            }
            if (cut != null && cut.version() >= 0) {
                cells = Cases.converted(code, cut.cells());
            } else {
                cells = next;
                Cases.State.of(number, code, cells).write(out);
            }
        }
    }

    /** What a cut may leave. */
    private byte[] between(byte[] before, byte[] after) {
        byte[] cells = before.clone();
        int[] changed = IntStream.range(0, cells.length)
                .filter(i -> before[i] != after[i])
                .toArray();
        int end = between(0, changed.length);
        for (int i = 0; i < Math.min(changed.length, end + 8); i++) {
            cells[changed[i]] |= (byte) (after[changed[i]] & (i < end ? 0xFF : random.nextInt()));
        }
        return cells;
    }

    /** Bytes that compress about as well as machine code. */
    private byte[] program(int length) {
        byte[] bytes = new byte[length];
        for (int i = 0; i < length; ) {
            int back = i > 0 && random.nextInt(3) == 0 ? between(1, i) : 0;
            for (int end = Math.min(length, i + between(1, 12)); i < end; i++) {
                bytes[i] = back > 0 ? bytes[i - back] : (byte) (random.nextInt(256) & random.nextInt(256));
            }
        }
        return bytes;
    }

    /**
     * The next version has a few other bytes, or bytes that moved and some addresses that moved with them, or is noise.
     */
    private byte[] changed(byte[] old) {
        int kind = random.nextInt(12);
        if (kind == 0) {
            byte[] noise = new byte[old.length / 2 + 1];
            random.nextBytes(noise);
            return ByteBuffer.allocate(old.length)
                    .put(old, 0, Math.max(0, old.length - noise.length))
                    .put(noise, 0, Math.min(old.length, noise.length))
                    .array();
        }
        int at = between(0, old.length);
        int dropped = kind < 4 ? 0 : between(0, Math.min(60, old.length - at));
        byte[] added = program(kind < 4 ? 0 : between(1, Math.min(60, old.length / 4 + 1)));
        byte[] next = ByteBuffer.allocate(old.length - dropped + added.length)
                .put(old, 0, at)
                .put(added)
                .put(old, at + dropped, old.length - at - dropped)
                .array();
        for (int i = kind < 8 ? between(1, 3) : next.length / 12; i > 0; i--) {
            next[random.nextInt(next.length)] += 4;
        }
        return next;
    }

    private void check(Path directory, List<String> files) throws IOException {
        Map<Integer, WomCode> known = new HashMap<>();
        int count = 0;
        try (OutputStream out = Cases.create(directory.resolve("mixed.states"))) {
            for (String file : files) {
                try (InputStream in = new BufferedInputStream(Files.newInputStream(directory.resolve(file)))) {
                    for (Cases.State state; (state = Cases.State.read(in)) != null; count++) {
                        if (!known.containsKey(state.code())) {
                            known.put(state.code(), WomCode.read(directory.resolve(state.code() + ".json")));
                        }
                        check(known.get(state.code()), state, file + ", state " + count, out);
                    }
                }
            }
        }
        if (count == 0) {
            throw new AssertionError("the C library wrote nothing");
        }
        System.out.println("Java read " + count + " memories that C wrote");
    }

    private void check(WomCode code, Cases.State claimed, String name, OutputStream out) throws IOException {
        byte[] cells = Cases.converted(code, claimed.cells());
        Cases.State read = Cases.State.of(claimed.code(), code, cells);
        if (read.version() != claimed.version()
                || !Arrays.equals(read.image(), claimed.image())
                || (claimed.clean() && !read.clean())) {
            throw new AssertionError(name + ": C gives " + claimed + ", and Java " + read);
        }
        if (read.version() > 0 && read.image().length > 0 && random.nextInt(8) == 0) {
            try {
                Cases.State.of(claimed.code(), code, code.encode(cells, changed(read.image())))
                        .write(out);
            } catch (MemoryFullException bankIsFull) {
                // Only the device erases a bank.
            }
        }
    }
}
