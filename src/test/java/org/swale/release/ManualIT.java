package org.swale.release;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.swale.testing.Programs;

/** Runs the manual's sh and java blocks against the release, each page in a folder of its own. */
class ManualIT {
    private static final String IMPORTS = Stream.of(
                    "java.nio.file",
                    "java.util",
                    "java.util.stream",
                    "org.swale",
                    "org.swale.alignment",
                    "org.swale.database",
                    "org.swale.io",
                    "org.swale.pairs",
                    "org.swale.scoring",
                    "org.swale.search",
                    "org.swale.sequence",
                    "org.swale.support")
            .map(name -> "import " + name + ".*;")
            .collect(Collectors.joining());

    @TempDir
    Path folder;

    static List<Page> pages() throws IOException {
        return Page.all();
    }

    @ParameterizedTest
    @MethodSource("pages")
    void everyExampleRuns(Page page) throws IOException {
        Release.furnish(folder);
        for (String block : page.blocks("sh")) {
            Programs.Result result = Release.shell(folder, "set -o pipefail\n" + block);
            assertThat(result.status()).as("%s%s", block, result.err()).isZero();
            assertThat(result.err()).as(block).doesNotContain("WARNING", "Exception");
        }
        for (String block : page.blocks("java")) {
            Programs.Result result =
                    Release.shell(folder, "\"$JAVA_HOME/bin/java\" -cp \".:$RELEASE/lib/*\" " + compile(block));
            assertThat(result.status()).as("%s%s", block, result.err()).isZero();
        }
    }

    /** Compiles a whole class as it stands, or statements inside a main method. Returns the class's name. */
    private String compile(String block) throws IOException {
        Matcher declared = Pattern.compile("^public (?:final )?class (\\w+)", Pattern.MULTILINE)
                .matcher(block);
        boolean whole = declared.find();
        String name = whole ? declared.group(1) : "Example";
        Map<Boolean, String> lines = block.lines()
                .collect(Collectors.partitioningBy(line -> line.startsWith("import "), Collectors.joining("\n")));
        Path source = Files.writeString(
                folder.resolve(name + ".java"),
                whole
                        ? block
                        : IMPORTS + lines.get(true)
                                + "\nclass Example { public static void main(String[] args) throws Exception {\n"
                                + lines.get(false) + "\n}}");
        ByteArrayOutputStream messages = new ByteArrayOutputStream();
        int status = javax.tools.ToolProvider.getSystemJavaCompiler()
                .run(
                        null,
                        messages,
                        messages,
                        "-encoding",
                        "UTF-8",
                        "-cp",
                        Release.ROOT + "/lib/swale.jar",
                        source.toString());
        assertThat(status).as(messages.toString(StandardCharsets.UTF_8)).isZero();
        return name;
    }

    @ParameterizedTest
    @MethodSource("pages")
    void everyLinkLeadsToAFile(Page page) {
        assertThat(Pattern.compile("]\\(([^)#:]+)(?:#[^)]*)?\\)")
                        .matcher(page.text())
                        .results()
                        .map(link -> page.file().resolveSibling(link.group(1))))
                .allMatch(Files::exists);
    }

    @Test
    void theBlocksAreFound() {
        assertThat(new Page(Path.of("README.md")).blocks("sh")).anyMatch(block -> block.contains("swale search"));
        assertThat(new Page(Path.of("docs/library.md")).blocks("java")).isNotEmpty();
    }
}
