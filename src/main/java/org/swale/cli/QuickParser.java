package org.swale.cli;

import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringTokenizer;
import org.jspecify.annotations.Nullable;
import org.swale.cli.command.Subcommand;
import org.swale.support.Resources;

/**
 * Parses a plain, valid command line of {@code search}, {@code align} or {@code allpairs} without picocli, which takes
 * a quarter of a small job's time to read its annotations. Every other line, and so every error and all help, is left to picocli.
 *
 * <p>{@code options.txt} has a line for each command's class, each mixin's field and each option's names and field.
 * {@code QuickParserTest} generates that file from the annotations, and checks that picocli parses the same values.
 */
final class QuickParser {
    /** An option's field, and the command or mixin that has it. */
    private record Place(Object owner, String field) {}

    private final Map<String, Place> options = new HashMap<>();
    private final Set<String> required = new HashSet<>();
    private final Set<String> given = new HashSet<>();

    private QuickParser() {}

    /** The command with its options set, or empty if picocli must parse the line. */
    static Optional<Subcommand> parse(String[] arguments) {
        try {
            QuickParser parser = new QuickParser();
            Subcommand command = arguments.length == 0 ? null : parser.load(arguments[0]);
            return command != null && parser.setAll(arguments) ? Optional.of(command) : Optional.empty();
        } catch (NumberFormatException | InvalidPathException malformed) {
            return Optional.empty();
        } catch (ReflectiveOperationException outdated) {
            throw new LinkageError("options.txt does not match the commands", outdated);
        }
    }

    /** Makes a command and its mixins, and notes their options. */
    private @Nullable Subcommand load(String name) throws ReflectiveOperationException {
        String table = Resources.text("options.txt");
        int start = table.indexOf("command " + name + " org.");
        if (start < 0) {
            return null;
        }
        StringTokenizer words = new StringTokenizer(table.substring(start + "command ".length() + name.length()));
        Object command = make(Class.forName(words.nextToken()));
        Map<String, Object> owners = new HashMap<>(Map.of("this", command));
        for (String kind = words.nextToken(); !kind.equals("end"); kind = words.nextToken()) {
            Place place = new Place(owners.getOrDefault(words.nextToken(), command), words.nextToken());
            if (kind.equals("mixin")) {
                Field field = field(place);
                field.set(place.owner, make(field.getType()));
                owners.put(place.field, field.get(place.owner));
                continue;
            }
            for (String optionName : words.nextToken().split(",", -1)) {
                options.put(optionName, place);
            }
            if (kind.equals("required")) {
                required.add(key(place));
            }
        }
        return (Subcommand) command;
    }

    private boolean setAll(String[] arguments) throws ReflectiveOperationException {
        for (int i = 1; i < arguments.length; i++) {
            int equals = arguments[i].indexOf('=');
            Place place = options.get(equals < 0 ? arguments[i] : arguments[i].substring(0, equals));
            if (place == null || !given.add(key(place))) {
                return false;
            }
            Field field = field(place);
            Object value;
            if (field.getType() == boolean.class) {
                value = equals < 0 ? true : null;
            } else if (equals >= 0) {
                value = convert(arguments[i].substring(equals + 1), field.getType());
            } else {
                value = ++i < arguments.length ? convert(arguments[i], field.getType()) : null;
            }
            if (value == null) {
                return false;
            }
            field.set(place.owner, value);
        }
        return given.containsAll(required);
    }

    /** The value, or null if picocli might make something else of the text. */
    private static @Nullable Object convert(String text, Class<?> type) {
        boolean couldBeOption = text.length() > 1 && text.charAt(0) == '-' && !Character.isDigit(text.charAt(1));
        if (text.isEmpty() || couldBeOption) {
            return null;
        } else if (type == String.class) {
            return text;
        } else if (type == Integer.class || type == int.class) {
            return Integer.valueOf(text);
        } else if (type == Double.class || type == double.class) {
            return Double.valueOf(text);
        } else if (type == Path.class) {
            return Path.of(text);
        }
        for (Object constant : type.isEnum() ? type.getEnumConstants() : new Object[0]) {
            if (((Enum<?>) constant).name().equalsIgnoreCase(text)) {
                return constant;
            }
        }
        return null;
    }

    private static String key(Place place) {
        return place.owner.getClass().getName() + "." + place.field;
    }

    private static Field field(Place place) throws NoSuchFieldException {
        for (Class<?> type = place.owner.getClass(); type != null; type = type.getSuperclass()) {
            for (Field field : type.getDeclaredFields()) {
                if (field.getName().equals(place.field)) {
                    field.setAccessible(true);
                    return field;
                }
            }
        }
        throw new NoSuchFieldException(key(place));
    }

    private static Object make(Class<?> type) throws ReflectiveOperationException {
        Constructor<?> constructor = type.getDeclaredConstructor();
        constructor.setAccessible(true);
        return constructor.newInstance();
    }
}
