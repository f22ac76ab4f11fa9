package org.swale.cli.option;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** {@code --comp-stats}, which searches and pairs share. */
final class CompositionOption {
    private enum Switch {
        ON,
        OFF
    }

    @Option(
            names = "--comp-stats",
            paramLabel = "on|off",
            description = "Corrects protein E-values and bit scores for biased composition. Default: on.")
    private @Nullable Switch value;

    boolean isGiven() {
        return value != null;
    }

    boolean isOn() {
        return value != Switch.OFF;
    }
}
