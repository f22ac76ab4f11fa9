package org.swale.release;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.swale.testing.Devices;
import org.swale.testing.Programs;

/** The release's jar for {@code spark-submit}, with nothing else of Swale's on the class path. */
class SparkJarIT {
    private static final Pattern NOT_SPARKS =
            Pattern.compile("(swale|picocli|jocl|jna|jcuda|aparapi|jfreechart|batik)-.*");

    @Test
    void sparkSubmitRunsTheMainJobOnOpenCl(@TempDir Path folder) throws IOException {
        Devices.openCl();
        String spark = Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator))
                .filter(entry -> entry.endsWith(".jar")
                        && !NOT_SPARKS.matcher(new File(entry).getName()).matches())
                .collect(Collectors.joining(File.pathSeparator));
        Programs.Result result = Release.shell(
                Release.furnish(folder),
                Map.of("SPARK_JARS", spark, "SPARK_LOCAL_IP", "127.0.0.1"),
                "\"$JAVA_HOME/bin/java\" -XX:TieredStopAtLevel=1 -cp \"$SPARK_JARS\" org.apache.spark.deploy.SparkSubmit"
                        + " --master 'local[2]' --conf spark.ui.enabled=false \"$RELEASE/spark/swale.jar\""
                        + Release.SEARCH + " --device opencl");
        assertThat(result.success()).isEqualTo(Release.hits());
        assertThat(folder.toFile().list()).containsExactlyInAnyOrder("bin", "testdata");
    }
}
