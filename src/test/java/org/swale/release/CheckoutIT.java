package org.swale.release;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.swale.testing.Programs;

class CheckoutIT {
    @Test
    void aCheckoutBuildsOnFirstUseAndAgainOnlyWhenASourceChanges(@TempDir Path folder) throws IOException {
        Path checkout = Files.createDirectory(folder.resolve("my checkout"));
        Programs.run("sh", "-c", "tar -c --exclude=./target --exclude=./.git . | tar -x -C \"$0\"", checkout)
                .success();
        Release.furnish(folder);
        Release.shell(
                        folder,
                        "mkdir links; ln -s '../my checkout/bin/swale' links/first; ln -s \"$PWD/links/first\" link")
                .success();

        Programs.Result both =
                Release.shell(folder, "./link --version >version & ./link" + Release.SEARCH + "; wait $!");
        assertThat(both.success()).isEqualTo(Release.hits());
        assertThat(both.err().lines()).singleElement().asString().startsWith("swale: building");
        assertThat(folder.resolve("version")).hasContent("swale " + Release.VERSION);

        // From here on Maven is a stand-in that fails, which shows whether the launcher called it.
        Release.shell(folder, "printf '#!/bin/sh\\necho it broke; exit 1\\n' >links/mvn; chmod +x links/mvn")
                .success();
        String run = "PATH=$PWD/links:$PATH ./link --version";
        assertThat(Release.shell(folder, run)).isEqualTo(new Programs.Result(0, "swale " + Release.VERSION + "\n", ""));
        Files.writeString(checkout.resolve("opencl/lanes.h"), "\n", StandardOpenOption.APPEND);
        for (int attempt = 0; attempt < 2; attempt++) {
            Programs.Result changed = Release.shell(folder, run);
            assertThat(changed.status()).isEqualTo(1);
            assertThat(changed.out()).isEmpty();
            assertThat(changed.err()).contains("swale: building", "it broke", "the build failed");
        }
    }
}
