package org.swale;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.library.GeneralCodingRules;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The layers of docs/developers/architecture.md. */
class ArchitectureTest {
    /** The product's classes: those that have a source file under src/main. */
    static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(location -> Files.exists(Path.of(
                    "src/main/java",
                    location.asURI()
                            .toString()
                            .replaceAll(".*/(org/swale/[^$.]*).*", "$1.java")
                            .replace(':', '_'))))
            .importPackages("org.swale");

    /** From the top down. A package may use its own row and those below. */
    private static final List<List<String>> ROWS = List.of(
            List.of("cli", "cluster", "bench"),
            List.of(""),
            List.of("search", "pairs", "longpair", "tuning"),
            List.of("schedule", "bound"),
            List.of("device.backend"),
            List.of("device.family", "device.check"),
            List.of("device"),
            List.of("io", "report", "database"),
            List.of("sequence", "scoring", "alignment"),
            List.of("support"));

    private static int row(String packageName) {
        String name = packageName.replaceFirst("org\\.swale\\.?", "");
        for (int row = 0; row < ROWS.size(); row++) {
            if (ROWS.get(row).stream().anyMatch(member -> name.equals(member) || name.startsWith(member + "."))) {
                return row;
            }
        }
        throw new AssertionError(packageName + " is in no layer");
    }

    @Test
    void noPackageUsesALayerAboveIt() {
        assertThat(PRODUCT).isNotEmpty();
        assertThat(PRODUCT.stream().flatMap(type -> type.getDirectDependenciesFromSelf().stream()))
                .filteredOn(use -> use.getTargetClass().getPackageName().startsWith("org.swale")
                        && row(use.getTargetClass().getPackageName())
                                < row(use.getOriginClass().getPackageName()))
                .isEmpty();
    }

    @Test
    void packagesFormNoCycle() {
        slices().matching("org.(**)").should().beFreeOfCycles().check(PRODUCT);
    }

    @Test
    void driversNameNoBackEnd() {
        noClasses()
                .that()
                .resideInAnyPackage(
                        "..swale.search..",
                        "..swale.pairs..",
                        "..swale.longpair..",
                        "..swale.tuning..",
                        "..swale.schedule..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("..device.backend.*..")
                .check(PRODUCT);
    }

    @ParameterizedTest
    @CsvSource({
        "org.jocl, device.backend.opencl",
        "jcuda, device.backend.cuda",
        "com.aparapi, device.backend.aparapi",
        "org.apache.spark, cluster",
        "org.apache.hadoop, cluster",
        "picocli, cli",
        "jdk.incubator.vector, device.backend.java"
    })
    void eachLibraryStaysInItsOwnPackage(String library, String home) {
        noClasses()
                .that()
                .resideOutsideOfPackage("org.swale." + home + "..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage(library + "..")
                .check(PRODUCT);
    }

    /** Whatever these commands can do, a program can, because they have nothing else to do it with. */
    @Test
    void theJobCommandsUseOnlyTheFrontDoor() {
        Pattern jobCommands = Pattern.compile(
                "org\\.swale\\.cli\\.(option\\..*|command\\.(Search|Align|AllPairs|Pair|MakeDb)Command.*)");
        Set<String> optionValues = Set.of("ScoringChoice", "Bounds", "Matrices", "Cluster");
        List<JavaClass> commands = PRODUCT.stream()
                .filter(type -> jobCommands.matcher(type.getName()).matches())
                .toList();
        assertThat(commands).hasSizeGreaterThan(10);
        assertThat(commands.stream().flatMap(type -> type.getDirectDependenciesFromSelf().stream()))
                .filteredOn(use -> {
                    JavaClass used = use.getTargetClass().getBaseComponentType();
                    return used.getName().matches("org\\.swale\\.(?!cli\\.|support\\.).*")
                            && !optionValues.contains(used.getSimpleName())
                            && !PublicApiTest.isApi(used.reflect());
                })
                .isEmpty();
        assertThat(commands.stream().flatMap(type -> type.getMethodCallsFromSelf().stream()))
                .noneMatch(call -> Set.of("engine", "reader").contains(call.getName()));
    }

    @Test
    void executorsNeverReadACommandLine() {
        noClasses()
                .that()
                .resideInAPackage("org.swale.cluster..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("org.swale.cli.command..", "org.swale.cli.option..")
                .check(PRODUCT);
    }

    @Test
    void theLibraryNeverPrintsOrExits() {
        noClasses()
                .that()
                .resideOutsideOfPackages("org.swale.cli..", "org.swale.cluster..")
                .should(GeneralCodingRules.ACCESS_STANDARD_STREAMS)
                .orShould()
                .callMethod(System.class, "exit", int.class)
                .check(PRODUCT);
    }
}
