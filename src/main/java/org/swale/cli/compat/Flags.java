package org.swale.cli.compat;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.swale.support.UsageException;

/** Another program's command line. It is read without picocli, because pipelines start many short searches. */
final class Flags {
    /**
     * The flags that a command takes, each list with spaces between its names. It refuses all others.
     *
     * @param honoured those that mean what they mean to the other program
     * @param tuning those that only tune the other program's heuristics, and are accepted with no effect
     * @param switches those of either list that take no value
     */
    record Table(String honoured, String tuning, String switches) {
        boolean has(String flag) {
            return lists(honoured, flag) || lists(tuning, flag);
        }

        private static boolean lists(String names, String flag) {
            return List.of(names.split(" ", -1)).contains(flag);
        }
    }

    private final String program;
    private final Map<String, String> values = new HashMap<>();
    private final List<String> operands = new ArrayList<>();

    Flags(String program, Table table, List<String> arguments) {
        this.program = program;
        for (int i = 0; i < arguments.size(); i++) {
            String argument = arguments.get(i);
            if (!argument.startsWith("-") || argument.equals("-")) {
                operands.add(argument);
                continue;
            }
            int equals = argument.indexOf('=');
            String flag = equals < 0 ? argument : argument.substring(0, equals);
            if (!table.has(flag)) {
                throw refusal(flag);
            }
            String value = equals < 0 ? "" : argument.substring(equals + 1);
            if (equals < 0 && !Table.lists(table.switches(), flag)) {
                if (++i == arguments.size()) {
                    throw mistake(flag + " needs a value");
                }
                value = arguments.get(i);
            }
            if (values.put(flag, value) != null) {
                throw mistake(flag + " is given twice");
            }
        }
    }

    UsageException refusal(String what) {
        return mistake(what + " is not supported by Swale's " + program + ". See '" + program + " -h'.");
    }

    UsageException mistake(String message) {
        return new UsageException(program + ": " + message);
    }

    /** The arguments that belong to no flag. */
    List<String> operands() {
        return operands;
    }

    boolean has(String flag) {
        return values.containsKey(flag);
    }

    @Nullable
    String text(String flag) {
        return values.get(flag);
    }

    String text(String flag, String otherwise) {
        return values.getOrDefault(flag, otherwise);
    }

    /** The value in lower case, which must be one of these. The first is the default. */
    String choice(String flag, String... choices) {
        String value = text(flag, choices[0]).toLowerCase(Locale.ROOT);
        if (!List.of(choices).contains(value)) {
            throw mistake(flag + " takes one of " + String.join(", ", choices) + ", not '" + text(flag) + "'");
        }
        return value;
    }

    int whole(String flag, int least, int otherwise) {
        double value = number(flag, least, Integer.MAX_VALUE, otherwise);
        if (value != Math.rint(value)) {
            throw mistake(flag + " takes a whole number, not '" + text(flag) + "'");
        }
        return (int) value;
    }

    double positive(String flag, double otherwise) {
        return number(flag, 0, Double.POSITIVE_INFINITY, otherwise);
    }

    double number(String flag, double least, double most, double otherwise) {
        String text = text(flag);
        try {
            double value = text == null ? otherwise : new BigDecimal(text.strip()).doubleValue();
            if (text != null && (value < least || value > most)) {
                throw mistake(flag + " must be at " + (value < least ? "least " + (long) least : "most " + (long) most)
                        + ", not " + text);
            }
            return value;
        } catch (NumberFormatException notANumber) {
            throw mistake(flag + " takes a number, not '" + text + "'");
        }
    }
}
