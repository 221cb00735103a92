package wom;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import wom.core.Family;
import wom.core.WomCode;
import wom.job.WomStore;

/** The layers that docs/design.md draws. A class may use its own part and the layers below, and nothing else. */
class LayersTest {
    /**
     * From the bottom up, with the parts of a layer side by side. A part is a package, or some classes of one:
     * {@code wom.core} and {@code wom.job} are the API, so their names cannot move, and they belong to several layers.
     */
    private static final List<List<String>> LAYERS = List.of(
            List.of("core\\.\\w+Exception"),
            List.of("core.util"),
            List.of("core.io", "core.gf2"),
            List.of("core.image", "core.gfq"),
            List.of("core\\.(BlockIndex|Correction|Effort|Erased|Family|ImageHeader|ProgramLimit|Rates|Transitions)"),
            List.of("core.family", "core.dump"),
            List.of("core\\.hash\\.(?!HashConstruction)\\w+", "core.polar.common"),
            List.of("core.hash.binary", "core.hash.multilevel", "core.polar.format1", "core.polar.format2"),
            List.of("core.hash.multilevel.planner", "core.polar.format3"),
            // The way into each family. A family that has only one package needs no other line here.
            Stream.concat(
                            Stream.of("core\\.hash\\.HashConstruction"),
                            Stream.of(Family.values())
                                    .filter(family -> family != Family.HASH)
                                    .map(family -> "core." + family))
                    .toList(),
            List.of("core.correction"),
            List.of("core.block", "core.patch"),
            List.of("core.memory"),
            List.of("core.journal"),
            List.of("core.catalog"),
            List.of("core.device"),
            List.of("core.plan", "core.cells"),
            List.of("core\\.(CellFiles|CellReport|Concatenation|MemoryStatus|PaperParameters|Planner|WomCode)"),
            List.of("core.internal"),
            List.of("job\\.\\w+Exception"),
            List.of("store"),
            List.of("job\\.(\\w+Result|\\w+Info|Fault|Inspection|ProgressListener)"),
            List.of("job.spark"),
            List.of("job.input"),
            List.of("job.read", "job.verify"),
            List.of("job.write", "job.maintain"),
            List.of("job\\.(\\w+Options|WomStore)"),
            List.of("options"),
            List.of("cli", "sql"));

    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("wom");

    private record Part(int layer, String pattern) {
        static Part of(String className) {
            String name = className.replaceFirst("^wom\\.", "").replaceFirst("(\\.[A-Z]\\w*).*", "$1");
            for (int layer = 0; layer < LAYERS.size(); layer++) {
                for (String pattern : LAYERS.get(layer)) {
                    if (name.matches(pattern)
                            || name.substring(0, name.lastIndexOf('.')).equals(pattern)) {
                        return new Part(layer, pattern);
                    }
                }
            }
            throw new AssertionError(className + " is in no layer");
        }
    }

    private static boolean isAllowed(String from, String to) {
        return !to.startsWith("wom.")
                || Part.of(from).equals(Part.of(to))
                || Part.of(to).layer() < Part.of(from).layer();
    }

    @Test
    void dependenciesPointDown() {
        assertTrue(CLASSES.contain(WomCode.class) && CLASSES.contain(WomStore.class));
        assertEquals(
                List.of(),
                CLASSES.stream()
                        .filter(type -> !type.getName().endsWith("package-info"))
                        .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
                        .filter(use -> !isAllowed(
                                use.getOriginClass().getName(),
                                use.getTargetClass().getBaseComponentType().getName()))
                        .map(use -> use.getDescription())
                        .toList());
    }

    /** A constant is copied into the class that uses it, so only the source shows that dependency. */
    @Test
    void importsPointDown() throws IOException {
        Pattern imports = Pattern.compile("^import (?:static )?([\\w.]+);", Pattern.MULTILINE);
        List<String> upward = new ArrayList<>();
        for (String module : List.of("wom-core", "spark-job")) {
            Path root = Path.of("..", module, "src", "main", "java");
            try (Stream<Path> files = Files.walk(root)) {
                for (Path file : files.filter(path -> path.toString().matches(".*/\\w+\\.java"))
                        .toList()) {
                    String from = root.relativize(file)
                            .toString()
                            .replace(".java", "")
                            .replace('/', '.');
                    imports.matcher(Files.readString(file))
                            .results()
                            .filter(found -> !isAllowed(from, found.group(1)))
                            .forEach(found -> upward.add(from + " imports " + found.group(1)));
                }
            }
        }
        assertEquals(List.of(), upward);
    }

    @Test
    void theArithmeticKnowsNoFiles() {
        noClasses()
                .that()
                .resideInAnyPackage("wom.core.gf2", "wom.core.gfq", "wom.core.util")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("com.fasterxml..", "java.nio.file..", "wom.core.io")
                .check(CLASSES);
    }
}
