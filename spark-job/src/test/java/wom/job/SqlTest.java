package wom.job;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import wom.core.Concatenation;

/** Runs the queries of docs/spec/store.md on a store in which a dead run has left whole files and half a file. */
class SqlTest extends StoreFixture {
    private final List<String> committed = new ArrayList<>();

    @BeforeEach
    void writeTwiceAndDie() throws IOException {
        write(Map.of("a", random(1, 300_000), "b", random(2, 10)), THREE.withPartitions(2));
        write(Map.of("a", random(3, 300_000)), NEXT.withPartitions(2));
        int parts = storeFiles(".parquet").size();
        FlakyFileSystem.onChange = (step, path) -> {
            if (path.contains("/manifests/")) {
                throw new IOException("dead");
            }
        };
        assertFails(
                UnknownOutcomeException.class,
                () -> write(flaky(root), input(Map.of("b", random(4, 10))), NEXT),
                "dead");
        put(Path.of(storeFiles(".parquet").get(parts) + ".tmp"), new byte[100]);
        for (MemoryInfo memory : store.inspect().memories()) {
            long blocks = memory.code().concatenation().blocks();
            memory.images()
                    .forEach(image ->
                            committed.add(image.memory() + image.write() + " " + blocks + " " + image.weight()));
        }
        assertEquals(3, committed.size());
    }

    @Test
    void sparkSeesOnlyCommittedWrites() throws IOException {
        List<Row> rows = List.of();
        for (String statement : example(0)) {
            rows = spark().sql(statement).collectAsList();
        }
        assertEquals(committed, lines(rows));

        Path moved = Files.move(root, dir.resolve("moved [1] {a,b} 5%41*"));
        at(moved).blocks().createOrReplaceTempView("blocks");
        assertEquals(committed, lines(spark().sql(example(0).get(2)).collectAsList()));
    }

    @Test
    void duckDbSeesOnlyCommittedWritesAndTheSameCells() throws IOException, SQLException {
        try (Connection duck = DuckDb.connect();
                Statement sql = duck.createStatement()) {
            sql.execute(example(1).get(0));
            List<String> lines = new ArrayList<>();
            try (ResultSet rows = sql.executeQuery(example(1).get(1))) {
                while (rows.next()) {
                    lines.add(rows.getString(1) + rows.getInt(2) + " " + rows.getLong(3) + " " + rows.getLong(4));
                }
            }
            assertEquals(committed, lines);

            Concatenation code = store.inspect().memories().get(0).code().concatenation();
            ByteArrayOutputStream codeword = new ByteArrayOutputStream();
            try (ResultSet rows = sql.executeQuery("SELECT cells, index_a, index_b"
                    + " FROM read_parquet(getvariable('files')) WHERE memory = 'a' AND write = 2 ORDER BY block")) {
                while (rows.next()) {
                    codeword.write(rows.getBytes(1));
                    assertTrue(rows.getBytes(2).length > 0);
                    assertArrayEquals(code.index(2, rows.getBytes(1)).a(), rows.getBytes(2));
                    assertArrayEquals(code.index(2, rows.getBytes(1)).b(), rows.getBytes(3));
                }
            }
            assertArrayEquals(export(store, "a", ExportOptions.defaults()), codeword.toByteArray());
        }
    }

    private static List<String> lines(List<Row> rows) {
        return rows.stream()
                .map(row -> row.getString(0) + row.getInt(1) + " " + row.getLong(2) + " " + row.getLong(3))
                .toList();
    }

    private List<String> example(int number) throws IOException {
        String text = Pattern.compile("```sql\n(.*?);\n```", Pattern.DOTALL)
                .matcher(Files.readString(Path.of("../docs/spec/store.md")))
                .results()
                .toList()
                .get(number)
                .group(1);
        return Arrays.asList(text.replace("/data/store", root.toString()).split(";"));
    }
}
