package org.swale.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.swale.cli.command.Subcommand;
import org.swale.support.Resources;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;

class QuickParserTest {
    private static final List<String> VALUES = List.of(
            "7",
            "-3",
            "0x1F",
            "010",
            "2.5",
            "1e-5",
            "inf",
            "NaN",
            "-",
            "--",
            "",
            "a=b",
            "dna",
            "PROTEIN",
            "off",
            "both",
            "repeats",
            "evalue",
            "-o",
            "--top",
            "-x",
            "'q'",
            "\"q\"",
            "${user.home}",
            "@file",
            "6 score",
            "true",
            "99999999999");

    private static CommandLine picocli(String command) {
        return Main.parser(command).getSubcommands().get(command);
    }

    /** The lines for a class's own options, and then for its mixins. */
    private static void describe(Class<?> owner, String name, StringBuilder table) {
        for (Class<?> type = owner; type != null; type = type.getSuperclass()) {
            for (Field field : type.getDeclaredFields()) {
                Option option = field.getAnnotation(Option.class);
                if (option != null
                        && option.converter().length == 0
                        && option.split().isEmpty()) {
                    assertThat(option.arity() + option.fallbackValue()).isEmpty();
                    table.append(String.join(
                            " ",
                            option.required() ? "required" : "option",
                            name,
                            field.getName(),
                            String.join(",", option.names()) + "\n"));
                } else if (field.isAnnotationPresent(Mixin.class)) {
                    table.append("mixin " + name + " " + field.getName() + "\n");
                    describe(field.getType(), field.getName(), table);
                }
            }
        }
    }

    @Test
    void theTableHasTheCommandsOptions() {
        StringBuilder table = new StringBuilder();
        for (String command : List.of("search", "align", "allpairs")) {
            Class<?> type = picocli(command).getCommand().getClass();
            table.append("command " + command + " " + type.getName() + "\n");
            describe(type, "this", table);
            table.append("end\n");
        }
        assertThat(Resources.text("options.txt")).isEqualTo(table.toString());
    }

    @ParameterizedTest
    @ValueSource(strings = {"search -q a -d b", "align -q a --target=b", "allpairs -i -", "align -q a"})
    void whateverItParsesPicocliParsesAlike(String start) {
        Random random = new Random(1);
        String command = start.split(" ")[0];
        List<OptionSpec> options = picocli(command).getCommandSpec().options();
        int parsed = 0;
        for (int turn = 0; turn < 1500; turn++) {
            List<String> words = new ArrayList<>(List.of(start.split(" ")));
            for (int more = 1 + random.nextInt(2); more > 0; more--) {
                String[] names = options.get(random.nextInt(options.size())).names();
                String name = names[random.nextInt(names.length)];
                String value = VALUES.get(random.nextInt(VALUES.size()));
                words.addAll(List.of(List.of(name), List.of(name, value), List.of(name + "=" + value))
                        .get(random.nextInt(3)));
            }
            String[] arguments = words.toArray(new String[0]);
            Optional<Subcommand> quick = QuickParser.parse(arguments);
            if (quick.isPresent()) {
                parsed++;
                Object full = Main.parser(command)
                        .parseArgs(arguments)
                        .subcommand()
                        .commandSpec()
                        .userObject();
                assertThat(quick.get())
                        .as("%s", words)
                        .usingRecursiveComparison()
                        .withEqualsForType(Double::equals, Double.class)
                        .isEqualTo(full);
            }
        }
        assertThat(parsed).isPositive();
    }
}
