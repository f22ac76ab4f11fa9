package org.swale.cluster;

import java.io.Serializable;
import org.apache.spark.util.SerializableConfiguration;

/**
 * What every task of one command needs. Executors work out scoring, statistics and limits from the command line again,
 * with the driver's code, so every option means the same on both.
 *
 * @param cores an executor's, or 0 if only it knows
 */
record TaskConfig(String id, Arguments arguments, int cores, SerializableConfiguration hadoop)
        implements Serializable {}
