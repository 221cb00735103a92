package wom.job;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.PrintWriter;
import java.util.stream.Stream;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;
import org.junit.platform.launcher.listeners.SummaryGeneratingListener;
import org.junit.platform.launcher.listeners.TestExecutionSummary;

/** Runs the portable tests of the data source as a program, on whatever Spark is on its class path. */
public final class FrameSuite {
    private FrameSuite() {}

    /**
     * Takes the master's URL, what the executors need on their class path beside Spark and the job jar, their Java
     * options, and the names of some tests in this package.
     */
    public static void main(String[] args) {
        System.setProperty("wom.master", args[0]);
        System.setProperty("spark.jars", args[1]);
        System.setProperty("spark.executor.extraClassPath", args[2]);
        System.setProperty("spark.executor.extraJavaOptions", args[3]);
        System.setProperty("spark.task.maxFailures", "2");
        SummaryGeneratingListener listener = new SummaryGeneratingListener();
        LauncherFactory.create()
                .execute(
                        LauncherDiscoveryRequestBuilder.request()
                                .selectors(Stream.of(args)
                                        .skip(4)
                                        .map(name -> DiscoverySelectors.selectClass("wom.job." + name))
                                        .toList())
                                .build(),
                        listener);
        TestExecutionSummary summary = listener.getSummary();
        summary.printFailuresTo(new PrintWriter(System.out, true, UTF_8), 12);
        boolean passed =
                summary.getTestsFoundCount() > 0 && summary.getTestsSucceededCount() == summary.getTestsFoundCount();
        System.out.println((passed ? "passed" : "failed") + " on Spark "
                + StoreFixture.spark().version() + ": " + summary.getTestsSucceededCount() + " of "
                + summary.getTestsFoundCount() + " tests");
        StoreFixture.spark().stop();
    }
}
