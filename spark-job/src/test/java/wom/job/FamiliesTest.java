package wom.job;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import wom.core.Family;
import wom.core.Planner;
import wom.core.WomCode;

class FamiliesTest extends StoreFixture {
    @ParameterizedTest
    @CsvSource({"SPREAD,2,2", "POLAR,2,3", "POLAR,10,2", "HASH,8,2", "HASH,3,2", "HASH,2,1"})
    void everyKindOfCodeGoesThroughAStore(Family family, int levels, int writes) throws IOException {
        Planner planner = Planner.forWrites(writes).withFamily(family).withLevels(levels);
        WomCode code = planner.plan(5000);
        byte[] cells = code.blank();
        for (int write = 1; write <= writes; write++) {
            Map<String, byte[]> files = Map.of("a", random(write, 5000), "b", random(-write, 5000));
            write(files, NEXT.withPlanner(planner));
            assertReads(store, files);
            cells = code.encode(cells, files.get("a"));
        }
        assertVerifies(store);
        assertArrayEquals(cells, export(store, "a", ExportOptions.defaults()));
        assertEquals(
                1,
                files(root).stream()
                        .filter(file -> file.toString().contains("/code-"))
                        .count());
    }
}
