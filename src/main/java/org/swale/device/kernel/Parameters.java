package org.swale.device.kernel;

import java.util.Collections;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** Values for a kernel's tunables, written {@code columns=4 lanes=32}. Only plain words can be either. */
public record Parameters(Map<String, String> values) {
    private static final Pattern WORD = Pattern.compile("[a-z0-9_]+");

    public static final Parameters NONE = new Parameters(Map.of());

    public Parameters {
        values.forEach((name, value) -> {
            if (!WORD.matcher(name).matches() || !WORD.matcher(value).matches()) {
                throw new IllegalArgumentException("'" + name + "=" + value + "' is not a kernel parameter");
            }
        });
        values = Collections.unmodifiableMap(new TreeMap<>(values));
    }

    /** Reads the form that {@link #toString} writes. */
    public static Parameters parse(String text) {
        Map<String, String> values = new TreeMap<>();
        for (String setting : text.split("[ ,]+", -1)) {
            int equals = setting.indexOf('=');
            if (!setting.isEmpty()) {
                values.put(setting.substring(0, Math.max(equals, 0)), setting.substring(equals + 1));
            }
        }
        return new Parameters(values);
    }

    public String text(String name) {
        String value = values.get(name);
        if (value == null) {
            throw new IllegalArgumentException("no kernel parameter '" + name + "'");
        }
        return value;
    }

    public int number(String name) {
        return Integer.parseInt(text(name));
    }

    public Parameters with(String name, Object value) {
        Map<String, String> changed = new TreeMap<>(values);
        changed.put(name, value.toString());
        return new Parameters(changed);
    }

    @Override
    public String toString() {
        StringJoiner text = new StringJoiner(" ");
        values.forEach((name, value) -> text.add(name + "=" + value));
        return text.toString();
    }
}
