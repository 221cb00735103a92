package wom.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The jobs on a real standalone cluster: a master, two workers and their executors, each in its own JVM. */
@Tag(Services.TAG)
class ClusterIT {
    private static final Path CLUSTER = Shell.ROOT.resolve("submit/cluster");

    @TempDir
    static Path state;

    private static String master;

    @TempDir
    Path dir;

    @BeforeAll
    static void start() throws Exception {
        Shell shell = new Shell(state);
        master = shell.run(CLUSTER, "start", "--dir", state, "--port", 0)
                .succeedsQuietly()
                .out()
                .strip();
        assertTrue(master.startsWith("spark://127.0.0.1:"), master);
        shell.run(CLUSTER, "status", "--dir", state).exits(0).prints(master);
        shell.run(CLUSTER, "start", "--dir", state).exits(2).complains("already");
    }

    @AfterAll
    static void stop() throws Exception {
        Shell shell = new Shell(state);
        shell.run(CLUSTER, "stop", "--dir", state).exits(0);
        shell.run(CLUSTER, "status", "--dir", state).exits(4);
    }

    private Outcome submit(String deployMode, int cores, String command) throws Exception {
        String options = "--master " + master + " --deploy-mode " + deployMode + " --driver-memory 600m"
                + " --total-executor-cores " + cores
                + " --conf 'spark.executor.extraJavaOptions=%1$s' --driver-java-options '%1$s'"
                        .formatted(Shell.QUICK_START);
        return new Shell(dir)
                .set("SPARK_SUBMIT_OPTS", Shell.QUICK_START)
                .run("bash", "-c", "\"$0\" " + options + " -- " + command, Shell.WOM);
    }

    /** The other tests of it run on this Spark locally, and on a cluster of Spark 3.5. */
    @Test
    void theDataSourceReadsAndWrites() throws Exception {
        Services.frameSuite(Services.SPARK_4, master, "FrameSqlTest").prints("passed on Spark 4.");
    }

    @Test
    void jobsRunInBothDeployModesAndTheirExitCodesComeThrough() throws Exception {
        Path image = Samples.random(dir.resolve("in/a.bin"), 20_000, 1);
        submit("cluster", 2, "write store in --writes 2 --partitions 2")
                .succeedsQuietly()
                .prints("a.bin: write 1");
        submit("client", 1, "read store --out back").succeedsQuietly();
        assertEquals(-1, Files.mismatch(image, dir.resolve("back/a.bin")));

        Samples.random(image, 20_000, 2);
        for (String deployMode : List.of("client", "cluster")) {
            Outcome verify = submit(deployMode, 1, "verify store --against in --json")
                    .exits(1)
                    .complains("failed");
            assertEquals(
                    "a.bin", verify.json().get("faults").get(0).get("memory").asText());
        }
    }
}
