package wom.cli;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.File;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import wom.job.FrameSuite;

/** The jars and the local Maven runs that the integration tests share. */
final class Services {
    /** Marks the tests that only the Maven profile of this name runs. */
    static final String TAG = "services";

    static final Path JAVA = Path.of(System.getProperty("java.home"), "bin", "java");
    static final Path SPARK_3 = Shell.TARGET.resolve("spark35");
    static final Path SPARK_4 = Shell.TARGET.resolve("spark");

    private static final Set<String> FETCHED = new HashSet<>();

    private Services() {}

    /** Has Maven copy the jars that a pom under src/test lists. Tests run in two JVMs, which take turns here. */
    static synchronized void fetch(String directory) throws IOException, InterruptedException {
        if (!FETCHED.add(directory)) {
            return;
        }
        try (FileChannel turn = FileChannel.open(Shell.TARGET.resolve("fetch.lock"), CREATE, WRITE)) {
            turn.lock();
            Outcome fetch = new Shell(Shell.TARGET)
                    .run(
                            System.getProperty("wom.maven"),
                            "--batch-mode",
                            "--quiet",
                            "-Dmaven.repo.local=" + System.getProperty("wom.repository"),
                            "--file",
                            Shell.ROOT.resolve("spark-job/src/test/" + directory + "/pom.xml"));
            assertEquals(0, fetch.exitCode(), fetch::toString);
        }
    }

    /** One set of the jars of src/test/services/pom.xml. */
    static List<Path> jars(String set) throws IOException, InterruptedException {
        fetch("services");
        return list(Shell.TARGET.resolve("services").resolve(set));
    }

    /** Makes a SPARK_HOME with more jars, as a cluster's administrator would. */
    static Path sparkWith(Path spark, String set) throws IOException, InterruptedException {
        Path home = Shell.TARGET.resolve("services/spark-with-" + set);
        Path directory = Files.createDirectories(home.resolve("jars"));
        for (Path old : list(directory)) {
            Files.delete(old);
        }
        for (Path jar : Stream.concat(list(spark.resolve("jars")).stream(), jars(set).stream())
                .toList()) {
            Files.createSymbolicLink(directory.resolve(jar.getFileName()), jar);
        }
        return home;
    }

    /** The command that runs a test's class in a JVM of its own, in which Spark can start. */
    static Object[] java(String classPath, Class<?> main, Object... arguments) {
        return java(classPath, main.getName(), arguments);
    }

    /** The same for the name of a class, or the path of a source file. */
    static Object[] java(String classPath, String main, Object... arguments) {
        List<Object> command = new ArrayList<>(List.of(JAVA, "-Xmx1g", "-cp", classPath));
        command.addAll(List.of(Shell.QUICK_START.split(" ")));
        ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
                .filter(option -> option.startsWith("--add-opens"))
                .forEach(command::add);
        command.add(main);
        command.addAll(List.of(arguments));
        return command.toArray();
    }

    /** Runs these tests of the data source with the job jar, on a cluster of this Spark. */
    static Outcome frameSuite(Path spark, String master, String... names) throws IOException, InterruptedException {
        String tests = Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                .filter(entry -> entry.matches(".*/(test-classes|(junit-[jp]|opentest4j)[^/]*)"))
                .collect(Collectors.joining(File.pathSeparator));
        Path jar = Shell.TARGET.resolve("wom.jar");
        String classPath = String.join(File.pathSeparator, spark + "/jars/*", jar.toString(), tests);
        Outcome outcome = new Shell(Shell.TARGET.getParent())
                .set("SPARK_LOCAL_IP", "127.0.0.1")
                .run(java(
                        classPath,
                        FrameSuite.class,
                        Stream.concat(Stream.of(master, jar, tests, Shell.QUICK_START), Stream.of(names))
                                .toArray()));
        assertEquals(0, outcome.exitCode(), outcome::toString);
        return outcome;
    }

    /** Waits until a server logs its port, after these words and before a full stop. */
    static String awaitPort(Process server, Path log, String words) throws IOException, InterruptedException {
        Pattern line = Pattern.compile(words + "(\\d+)\\.");
        for (int i = 0; i < 3600 && server.isAlive(); i++) {
            Optional<String> port = line.matcher(Files.readString(log))
                    .results()
                    .map(found -> found.group(1))
                    .findAny();
            if (port.isPresent()) {
                return port.get();
            }
            Thread.sleep(50);
        }
        throw new AssertionError("the server did not start: " + Files.readString(log));
    }

    private static List<Path> list(Path directory) throws IOException {
        try (Stream<Path> files = Files.list(directory)) {
            return files.toList();
        }
    }
}
