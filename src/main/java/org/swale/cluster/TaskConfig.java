package org.swale.cluster;

import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.util.SerializableConfiguration;
import org.jspecify.annotations.Nullable;
import org.swale.Settings;
import org.swale.support.CacheFolder;
import org.swale.support.SwaleException;

/**
 * What every task of one job needs, whatever the job.
 *
 * @param kernelBinary the content of the settings' kernel binary, since executors may not reach the driver's file
 * @param cores an executor's cores, or 0 if only the executor knows them
 */
@SuppressWarnings("ArrayRecordComponent") // nobody writes to the binary
record TaskConfig(
        String id, Settings settings, byte @Nullable [] kernelBinary, int cores, SerializableConfiguration hadoop)
        implements Serializable {
    static TaskConfig of(String id, Settings settings, int cores, Configuration hadoop) {
        Path binary = settings.binaryFile();
        try {
            byte[] content = binary == null ? null : Files.readAllBytes(binary);
            return new TaskConfig(id, settings.cluster(null), content, cores, new SerializableConfiguration(hadoop));
        } catch (IOException failure) {
            throw SwaleException.of(String.valueOf(binary), failure);
        }
    }

    /** The settings for this executor, which gets its own copy of any kernel binary. */
    Settings localSettings() {
        Path binary = settings.binaryFile();
        if (binary == null || kernelBinary == null) {
            return settings;
        }
        Path copy = CacheFolder.temporary().resolve(binary.getFileName());
        try {
            return settings.kernelBinary(Files.write(copy, kernelBinary));
        } catch (IOException failure) {
            throw SwaleException.of(copy, failure);
        }
    }
}
