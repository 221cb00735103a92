package wom.core.journal;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import wom.core.Correction;
import wom.core.DamagedDataException;
import wom.core.Effort;
import wom.core.Family;
import wom.core.MemoryFullException;
import wom.core.Planner;
import wom.core.ProgramLimit;
import wom.core.Rates;
import wom.core.WomCode;
import wom.core.correction.Faults;
import wom.core.image.ImageFormat;

/**
 * Plays whole lives of small journals, cuts their writes in rows of up to three, and checks every state. bench/cuts
 * runs it. A cut leaves the first cells of a write by address, the last, or any; with levels a cell may stop part of
 * the way.
 */
public final class RandomCuts {
    private static final int LONGEST_ROW = 3;

    /** The images whose writes were cut short in this life. */
    private final List<byte[]> abandoned = new ArrayList<>();

    private final WomCode code;
    private final int imageBytes;
    private final Random random;
    private byte[] cells;
    private Contents found;
    private byte[] held;

    /** Hears each state of the cells and the one before. */
    BiConsumer<byte[], byte[]> observer = (before, after) -> {};

    long cuts;
    long nearStart;
    long nearEnd;
    long wholeWrites;
    long lives;
    long inTornBlocks;

    /** Writes that were refused, since they fit only where one of their cells would complete an abandoned record. */
    long heldBack;

    long revived;
    long lost;
    long failed;

    RandomCuts(WomCode code, int imageBytes, long seed) {
        this.code = code;
        this.imageBytes = imageBytes;
        this.random = new Random(seed);
    }

    /** The arguments are the number of cuts and a seed. */
    public static void main(String[] args) throws IOException {
        long total = args.length > 0 ? Long.parseLong(args[0]) : 100_000;
        long seed = args.length > 1 ? Long.parseLong(args[1]) : 1;
        Planner polar = Planner.forWrites(4).withFamily(Family.POLAR).withRates(Rates.MAX);
        Planner sector = Planner.forMemory(1024).withAtomicJournal().withFamily(Family.POLAR);
        Map<String, WomCode> codes = new LinkedHashMap<>();
        codes.put("as planned for 1 KiB", sector.plan(16));
        codes.put(
                "the same, limit 2/4",
                sector.withProgramLimit(new ProgramLimit(2, 4)).plan(16));
        codes.put("polar", Journals.journal(polar, 80, 12, true));
        codes.put("polar, not atomic", Journals.journal(polar, 80, 12, false));
        codes.put("hash", Journals.journal(Planner.forWrites(3), 128, 12, true));
        codes.put("hash, one write", Journals.journal(Planner.forWrites(1), 24, 40, true));
        codes.put("spread", Journals.journal(Planner.forWrites(2).withFamily(Family.SPREAD), 64, 16, true));
        codes.put(
                "4 levels",
                Journals.journal(Planner.forWrites(2).withLevels(4).withEffort(Effort.FAST), 200, 12, true));
        codes.put("polar, 6 levels", Journals.journal(polar.withLevels(6), 400, 12, true));
        codes.put(
                "polar, correcting 2/128",
                Journals.journal(polar.withCorrection(new Correction(2, 128)), 128, 12, true));
        System.out.println("| Journal | Cuts | Within 3 cells of the start | Of the end | Of writes into torn blocks |"
                + " Whole writes | Lives | Held back | Revived | Lost | Next write failed |");
        System.out.println("|---" + "|--:".repeat(10) + "|");
        long faults = 0;
        for (Map.Entry<String, WomCode> entry : codes.entrySet()) {
            RandomCuts run = new RandomCuts(entry.getValue(), 16, seed);
            while (run.cuts * codes.size() < total) {
                run.life();
            }
            System.out.println(LongStream.of(
                            run.cuts,
                            run.nearStart,
                            run.nearEnd,
                            run.inTornBlocks,
                            run.wholeWrites,
                            run.lives,
                            run.heldBack,
                            run.revived,
                            run.lost,
                            run.failed)
                    .mapToObj(Long::toString)
                    .collect(Collectors.joining(" | ", "| " + entry.getKey() + " | ", " |")));
            faults += run.faults();
        }
        System.exit(faults == 0 ? 0 : 1);
    }

    long faults() {
        return revived + lost + failed;
    }

    /** From blank cells until the journal is full, or the first fault. */
    void life() throws IOException {
        lives++;
        abandoned.clear();
        cells = code.blank();
        found = Journals.contents(code, cells);
        held = new byte[0];
        long known = faults();
        try {
            while (faults() == known) {
                for (int row = random.nextInt(LONGEST_ROW + 1); row > 0 && faults() == known; row--) {
                    write(true);
                }
                write(false);
            }
        } catch (MemoryFullException e) {
            boolean hasRoom = code.status(cells).room() >= imageBytes;
            heldBack += hasRoom && found.isCutShort() ? 1 : 0;
            failed += hasRoom && !found.isCutShort() ? 1 : 0;
        } catch (DamagedDataException e) {
            lost++;
        }
    }

    private void write(boolean mayBeCut) throws IOException {
        byte[] image = image();
        Append append = new Append(found, ImageFormat.RAW, image);
        byte[] written = Journals.apply(code, append, cells);
        boolean unchanged = Arrays.equals(cells, written);
        boolean isCut = mayBeCut && append.isSafe() && !unchanged;
        byte[] before = cells;
        cells = isCut ? cut(written) : written;
        observer.accept(before, cells);
        found = Journals.contents(code, cells);
        if (isCut) {
            inTornBlocks += append.keepsClearOfCuts() ? 0 : 1;
            abandoned.add(image);
            byte[] read = found.bytes();
            if (!Arrays.equals(held, read) && !Arrays.equals(image, read)) {
                boolean wasTried = abandoned.stream().anyMatch(tried -> Arrays.equals(tried, read));
                revived += wasTried ? 1 : 0;
                lost += wasTried ? 0 : 1;
            }
        } else {
            wholeWrites++;
            boolean sound = Arrays.equals(image, found.bytes()) && (unchanged || !found.isCutShort());
            failed += sound && Faults.rises(code, before, cells) ? 0 : 1;
        }
        held = found.bytes();
    }

    /** A new image, the old one with a byte changed, the old one again, or the one that was last abandoned. */
    private byte[] image() {
        byte[] image = new byte[imageBytes];
        random.nextBytes(image);
        int kind = held.length == 0 ? 0 : random.nextInt(8);
        if (kind >= 4 && kind < 7) {
            image = held.clone();
            image[random.nextInt(image.length)] += (byte) (kind - 4);
        }
        return kind == 7 && !abandoned.isEmpty() ? abandoned.get(abandoned.size() - 1) : image;
    }

    private byte[] cut(byte[] written) {
        List<Integer> steps = Journals.steps(code, cells, written);
        int order = random.nextInt(4);
        if (order == 0) {
            Collections.reverse(steps);
        } else if (order == 1) {
            Collections.shuffle(steps, random);
        }
        int few = 1 + random.nextInt(1 + random.nextInt(3));
        int count = switch (random.nextInt(3)) {
            case 0 -> Math.min(few, steps.size() - 1);
            case 1 -> Math.max(0, steps.size() - few);
            default -> random.nextInt(steps.size());
        };
        cuts++;
        nearStart += count <= 3 ? 1 : 0;
        nearEnd += count >= steps.size() - 3 ? 1 : 0;
        return Journals.raised(code, cells, steps.subList(0, count));
    }
}
