package wom.cli;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** Runs programs as a user's shell would, with none of the build's Spark settings. */
final class Shell {
    static final Path ROOT = Path.of(System.getProperty("wom.root")).normalize();
    static final Path WOM = ROOT.resolve("submit/wom");
    static final Path TARGET = ROOT.resolve("spark-job/target");

    /** Spark starts sooner without the optimizing compiler, but the kernels are slow: for small images only. */
    static final String CHECKED_START = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -Xms256m -XX:MetaspaceSize=200m";

    /** Sooner still, as the JVM takes the classes on trust. A test on each version of Spark has it check them. */
    static final String QUICK_START = CHECKED_START + " -XX:+UnlockDiagnosticVMOptions -XX:-BytecodeVerificationRemote";

    private final Path directory;
    private final Map<String, String> environment = new HashMap<>();

    Shell(Path directory) {
        this.directory = directory;
        set("JAVA_HOME", System.getProperty("java.home"));
        set("LC_ALL", "C");
    }

    Shell set(String variable, Object value) {
        environment.put(variable, value.toString());
        return this;
    }

    Outcome run(Object... command) throws IOException, InterruptedException {
        Path out = Files.createTempFile("wom", ".out");
        Path err = Files.createTempFile("wom", ".err");
        ProcessBuilder builder = new ProcessBuilder(Outcome.words(command))
                .directory(directory.toFile())
                .redirectOutput(out.toFile())
                .redirectError(err.toFile());
        builder.environment().keySet().removeIf(name -> name.startsWith("SPARK_") || name.endsWith("_OPTIONS"));
        builder.environment().putAll(environment);
        Process process = builder.start();
        try {
            assertTrue(process.waitFor(10, TimeUnit.MINUTES), () -> builder.command() + " did not end");
            return new Outcome(process.exitValue(), Files.readString(out), Files.readString(err));
        } finally {
            process.descendants().forEach(ProcessHandle::destroy);
            process.destroy();
            Files.delete(out);
            Files.delete(err);
        }
    }

    /** Runs the job jar as spark-submit does, with no help from submit/wom and no conf/. */
    Outcome sparkSubmit(Path sparkHome, String scalaVersion, String arguments)
            throws IOException, InterruptedException {
        String script = """
                export SPARK_HOME=$1 SPARK_SCALA_VERSION=$2 SPARK_LOCAL_IP=127.0.0.1
                { read -r; xargs -0 sh -c '"$@"; echo $? > exit-code' sh; } < <("$JAVA_HOME/bin/java" -cp "$1/jars/*" \\
                  org.apache.spark.launcher.Main org.apache.spark.deploy.SparkSubmit --master 'local[2]' "$3" $4)
                exit "$(cat exit-code)"
                """;
        return run("bash", "-c", script, "bash", sparkHome, scalaVersion, TARGET.resolve("wom.jar"), arguments);
    }
}
