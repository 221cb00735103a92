package wom.job;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.hadoop.fs.FileUtil;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import wom.core.Planner;
import wom.core.WomException;

/** A run that loses its race commits on top of the winner, unless that has changed what it read. */
class SideBySideTest extends StoreFixture {
    private static final Map<String, byte[]> OLD =
            Map.of("a", random(1, 90), "b", random(2, 90), "same", random(3, 90));
    private static final Map<String, byte[]> MINE =
            Map.of("a", random(4, 90), "same", OLD.get("same"), "new/x", random(5, 200));
    private static final String READY = "checking input";

    /** All have encoded before any commits, and the first of them makes the store. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void eightWritersOfDifferentMemoriesAllCommitAndEncodeOnce(boolean objectStore) throws IOException {
        FlakyFileSystem.objectStore = objectStore;
        CyclicBarrier together = new CyclicBarrier(8);
        List<CompletableFuture<WriteResult>> writers = new ArrayList<>();
        tiny(8).forEach((name, image) -> {
            Path input = input(Map.of(name, image));
            AtomicBoolean met = new AtomicBoolean();
            WomStore waiting = (objectStore ? flaky(root) : store).withProgress((phase, done, total) -> {
                assertFalse(met.get() && phase.equals("encoding"));
                if (phase.equals(READY) && done == total && !met.getAndSet(true)) {
                    assertDoesNotThrow(() -> together.await(1, TimeUnit.MINUTES));
                }
            });
            writers.add(CompletableFuture.supplyAsync(
                    () -> write(waiting, input, THREE.withCapacity(500)), job -> new Thread(job).start()));
        });
        // A slow rival may add claims as quickly as the winner deletes them, and the tests allow only two attempts.
        writers.forEach(writer -> assertEquals(
                List.of(),
                writer.join().notes().stream()
                        .filter(note -> !note.startsWith("completed commit"))
                        .filter(note -> !note.matches("could not tidy .*\\.claims after 2 attempts: it is still there"))
                        .toList()));
        assertEquals(8, store.inspect().commits());
        assertVerifies(store);
        assertReads(store, tiny(8));
        assertEquals(8, root.resolve("runs").toFile().list().length);
        assertEquals(
                1,
                files(root).stream()
                        .filter(file -> file.toString().contains("/code-"))
                        .count());
        assertTrue(Files.readString(root.resolve("manifests/00000008.json")).contains("\"format\" : 1,"));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "encoding|a|changed memory 'a'", "checking input|a|changed memory 'a'",
                        "checking input|same|changed memory 'same'",
                "checking input|new/x|made memory 'new/x'", "checking input|new|beside 'new/x'",
                        "checking input|new/x/y|beside 'new/x'",
                "checking input|erase|changed memory 'same'", "checking input|remove|removed memory 'same'",
                        "checking input|planner|code options"
            })
    void aTrueConflictChangesNothing(String when, String what, String reason) throws IOException {
        write(OLD, THREE);
        AtomicReference<Inspection> after = new AtomicReference<>();
        WomStore late = once(when, () -> {
            switch (what) {
                case "erase" -> store.erase(List.of("same"));
                case "remove" -> store.remove(List.of("same"));
                case "planner" -> write(Map.of("other", random(6, 9)), TWO);
                default -> write(Map.of(what, random(6, 90)), NEXT);
            }
            after.set(store.inspect());
        });
        assertFails(ConflictException.class, () -> write(late, input(MINE), NEXT), reason, "changed nothing");
        assertEquals(after.get(), store.inspect());
        assertEquals(2, root.resolve("runs").toFile().list().length);
    }

    @Test
    void aWriteThatPlansNothingKeepsTheRivalsCodeOptions() {
        write(OLD, THREE);
        write(once(READY, () -> write(Map.of("other", random(6, 9)), TWO)), input(Map.of("a", random(4, 90))), NEXT);
        assertEquals(
                Planner.forWrites(2).toJson(), store.planner().orElseThrow().toJson());
    }

    /** The new memory was to share the code file of the one that is removed. The ten commits include a checkpoint. */
    @Test
    void aRunOutlivesAVacuumThatFreesItsCode() throws IOException {
        write(tiny(9), THREE);
        Map<String, byte[]> mine = Map.of("new", random(4, 20));
        write(
                once(READY, () -> {
                    tiny(9).keySet().forEach(name -> store.remove(List.of(name)));
                    store.vacuum(VacuumOptions.keeping(1));
                    assertFalse(root.resolve("runs").toFile().list((runs, name) -> name.startsWith("00000001-")).length
                            > 0);
                }),
                input(mine),
                NEXT);
        assertVerifies(store);
        assertReads(store, mine);
    }

    /** A release that knows no leases deletes a directory once its number is taken, and may be slow about it. */
    @ParameterizedTest
    @ValueSource(strings = {"before rename", "after rename"})
    void aRunWhoseFilesAreDeletedUnderItCommitsWholeOrNotAtAll(String when) throws IOException {
        write(OLD, THREE);
        Path input = input(MINE);
        WomStore late = flaky(root).withProgress((phase, done, total) -> {
            if (phase.equals(READY) && names(store).contains("b")) {
                store.remove(List.of("b"));
                FlakyFileSystem.onChange = (step, path) -> {
                    if (step.equals(when) && path.matches(".*/00000003-.*parquet")) {
                        String id = path.replaceFirst(".*/00000003-(\\w+)/.*", "$1");
                        FileUtil.fullyDelete(root.resolve("runs/00000002-" + id).toFile());
                    }
                };
            }
        });
        if (when.startsWith("before")) {
            assertFails(
                    ConflictException.class,
                    () -> write(late, input, NEXT.withPartitions(1)),
                    "deleted",
                    "changed nothing");
            assertReads(store, Map.of("a", OLD.get("a"), "same", OLD.get("same")));
        } else {
            write(late, input, NEXT.withPartitions(1));
            assertReads(store, MINE);
        }
        assertVerifies(store);
    }

    /** From the first step of its second attempt on, nothing more reaches the disk. */
    @Test
    void aCrashAtAnyStepOfARetryLosesNothingAndARerunClearsUp() throws IOException {
        write(OLD, THREE);
        FlakyFileSystem.objectStore = true;
        Path input = input(Map.of("a", MINE.get("a")));
        Set<Integer> outcomes = new HashSet<>();
        for (int failing = 0; ; failing++) {
            Path copy = copyOfStore();
            AtomicInteger countdown = new AtomicInteger(failing);
            WomStore dying = flaky(copy).withProgress((phase, done, total) -> {
                if (phase.equals(READY) && names(at(copy)).contains("b")) {
                    at(copy).remove(List.of("b"));
                    AtomicBoolean retrying = new AtomicBoolean();
                    FlakyFileSystem.onChange = (step, path) -> {
                        retrying.compareAndSet(false, path.contains("/00000003"));
                        if (retrying.get() && step.startsWith("before") && countdown.getAndDecrement() <= 0) {
                            throw new IOException("killed");
                        }
                    };
                }
            });
            try {
                write(dying, input, NEXT.withPartitions(1));
            } catch (WomException e) {
                assertTrue(e.getMessage().contains("killed"), e::getMessage);
                assertTrue(e instanceof UnknownOutcomeException
                        || at(copy).inspect().commits() == 2);
            }
            if (countdown.get() >= 0) {
                break;
            }
            FlakyFileSystem.onChange = (step, path) -> {};
            outcomes.add(at(copy).inspect().commits());
            write(flaky(copy), input, NEXT);
            assertEquals(
                    List.of(),
                    at(copy).verify(VerifyOptions.defaults().withAgainst(input.toString()))
                            .faults());
            assertEquals(3, at(copy).inspect().commits());
            assertEquals(3, copy.resolve("runs").toFile().list().length, "step " + failing);
        }
        assertEquals(Set.of(2, 3), outcomes);
    }

    @Test
    void aDeadRunThatIsNeverRepeatedIsFreedWhenItsLeaseEnds() throws IOException {
        write(OLD, THREE);
        Path died = fresh();
        write(once(READY, () -> assertDoesNotThrow(() -> copy(root, died))), input(MINE), NEXT.withPartitions(1));
        root = died;
        at(root).erase(List.of("b"));
        assertEquals(
                1,
                storeFiles(".parquet").stream()
                        .filter(file -> file.toString().contains("/00000002-"))
                        .count());
        Path lease = storeFiles(".lease").get(0);
        Files.writeString(lease, Files.readString(lease).replaceFirst("\"until\":\\d+", "\"until\":1"));
        at(root).remove(List.of("b"));
        assertEquals(3, root.resolve("runs").toFile().list().length);
    }
}
