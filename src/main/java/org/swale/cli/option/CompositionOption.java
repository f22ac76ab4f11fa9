package org.swale.cli.option;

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
    private Switch value = Switch.ON;

    boolean isOn() {
        return value == Switch.ON;
    }
}
