package wom.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One job jar and one store, under a plain spark-submit of Spark 3.5 and of Spark 4. */
class SparkVersionsIT {

    @TempDir
    Path dir;

    @Test
    void eachSparkContinuesTheStoreOfTheOther() throws Exception {
        Shell shell = new Shell(dir).set("SPARK_SUBMIT_OPTS", Shell.CHECKED_START);
        Services.fetch("spark35");

        Samples.random(dir.resolve("v1/a.bin"), 500, 1);
        Samples.random(dir.resolve("v2/a.bin"), 500, 2);
        Path last = Samples.random(dir.resolve("v3/a.bin"), 500, 3);
        assertQuiet(shell.sparkSubmit(Services.SPARK_3, "2.12", "write store v1 --writes 3"));
        assertQuiet(shell.sparkSubmit(Services.SPARK_4, "2.13", "write store v2"));
        shell.set("SPARK_HOME", Services.SPARK_3);
        shell.run(Shell.WOM, "write", "store", "v3").succeedsQuietly().prints("write 3");
        shell.run(Shell.WOM, "verify", "store", "--against", "v3").succeedsQuietly();
        shell.run(Shell.WOM, "read", "store", "--out", "back", "--verbose")
                .prints("Read 1")
                .complains("version 3.5.");
        assertEquals(-1, Files.mismatch(last, dir.resolve("back/a.bin")));
    }

    @Test
    @Tag(Services.TAG)
    void theDataSourcePassesItsTestsOnAClusterOfSpark3() throws Exception {
        Services.fetch("spark35");
        Shell shell = new Shell(dir).set("SPARK_HOME", Services.SPARK_3);
        Path cluster = Shell.ROOT.resolve("submit/cluster");
        try {
            Outcome started =
                    shell.run(cluster, "start", "--dir", dir, "--port", 0).exits(0);
            Services.frameSuite(
                            Services.SPARK_3,
                            started.out().strip(),
                            "FrameReadTest",
                            "FrameWriteTest",
                            "FrameSqlTest",
                            "FrameStreamTest")
                    .prints("passed on Spark 3.5.");
        } finally {
            shell.run(cluster, "stop", "--dir", dir).exits(0);
        }
    }

    private static void assertQuiet(Outcome outcome) {
        assertFalse(outcome.exits(0).prints("Wrote 1").err().contains(" INFO "), outcome::toString);
    }
}
