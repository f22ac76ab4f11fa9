package org.swale.release;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DependentProjectIT {
    private static final String POM = """
            <project>
              <modelVersion>4.0.0</modelVersion>
              <groupId>example</groupId><artifactId>example</artifactId><version>1</version>
              <properties>
                <maven.compiler.source>17</maven.compiler.source><maven.compiler.target>17</maven.compiler.target>
              </properties>
              <dependencies>%s</dependencies>
            </project>
            """;

    @Test
    void theManualsFirstProgramRunsAsAMavenProjectWithNoFlagsAndNoSpark(@TempDir Path folder) throws IOException {
        Page manual = new Page(Path.of("docs/library.md"));
        Files.writeString(
                folder.resolve("pom.xml"), POM.formatted(manual.blocks("xml").get(0)));
        Files.writeString(
                Files.createDirectories(folder.resolve("src/main/java")).resolve("FindHits.java"),
                manual.blocks("java").get(0));
        // Swale is installed in a repository of the test's own, which borrows everything else from the user's.
        String script = """
                trap 'rm -r repository' EXIT
                mkdir -p repository/org "repository/org/swale/swale/$VERSION"
                for group in "$USERS"/* "$USERS"/org/*; do
                    link=repository${group#"$USERS"}; [ -e "$link" ] || ln -s "$group" "$link"
                done
                cp "$POM" "repository/org/swale/swale/$VERSION/swale-$VERSION.pom"
                cp "$PROJECT/target/swale-$VERSION.jar" "repository/org/swale/swale/$VERSION"
                plugins=org.apache.maven.plugins
                MAVEN_OPTS="${MAVEN_OPTS:-} -XX:TieredStopAtLevel=1" mvn -B -q -Dmaven.repo.local="$PWD/repository" \\
                    $plugins:maven-compiler-plugin:3.16.0:compile \\
                    $plugins:maven-dependency-plugin:3.11.0:build-classpath -Dmdep.outputFile=classpath >&2
                "$JAVA_HOME/bin/java" -cp "target/classes:$(cat classpath)" FindHits
                """;
        Map<String, String> places = Map.of(
                "VERSION",
                Release.VERSION,
                "POM",
                Path.of(System.getProperty("installedPom", "pom.xml"))
                        .toAbsolutePath()
                        .toString(),
                "PROJECT",
                Path.of("").toAbsolutePath().toString(),
                "USERS",
                System.getProperty("localRepository", System.getProperty("user.home") + "/.m2/repository"));
        List<String> best = Release.shell(Release.furnish(folder), places, script)
                .success()
                .lines()
                .toList();

        String[] first = Release.hits().split("\t");
        assertThat(best.get(0)).startsWith(first[0] + " " + first[1] + " ");
        assertThat(folder.resolve("classpath")).content().contains("jocl").doesNotContain("spark", "hadoop", "scala");
    }
}
