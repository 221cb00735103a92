package wom.cli;

import org.apache.spark.SparkConf;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** A session for all tests of a class. The commands join it, which spares each of them its own. */
final class SharedSpark implements BeforeAllCallback, AfterAllCallback {
    @Override
    public void beforeAll(ExtensionContext context) {
        SparkSession.builder()
                .config(Session.withDefaults(new SparkConf().set("spark.log.level", "OFF")))
                .getOrCreate();
    }

    @Override
    public void afterAll(ExtensionContext context) {
        SparkSession.active().stop();
    }
}
