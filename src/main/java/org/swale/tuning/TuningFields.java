package org.swale.tuning;

import java.util.Arrays;

/** Reads the words and numbers of tuning tables. Each method throws {@link IllegalArgumentException} at a bad one. */
public final class TuningFields {
    private TuningFields() {}

    /** The choice whose {@code toString} is the word. */
    public static <T> T parse(T[] choices, String word) {
        for (T choice : choices) {
            if (choice.toString().equals(word)) {
                return choice;
            }
        }
        throw new IllegalArgumentException("'" + brief(word) + "' is not one of " + Arrays.toString(choices));
    }

    static double speed(String word) {
        try {
            double speed = Double.parseDouble(word);
            if (speed > 0 && speed < 1e9) {
                return speed;
            }
        } catch (NumberFormatException notANumber) {
            // Refused below.
        }
        throw new IllegalArgumentException("'" + brief(word) + "' is not a speed");
    }

    /** A line's tab-separated fields, of which there must be this many. */
    static String[] fields(String line, int count) {
        String[] fields = line.split("\t", -1);
        if (fields.length != count) {
            throw new IllegalArgumentException("there are " + fields.length + " fields, not " + count);
        }
        Arrays.setAll(fields, i -> fields[i].strip());
        return fields;
    }

    /** Any text as one field. */
    static String field(String text) {
        char[] letters = text.toCharArray();
        for (int i = 0; i < letters.length; i++) {
            letters[i] = Character.isISOControl(letters[i]) ? ' ' : letters[i];
        }
        return new String(letters).strip();
    }

    private static String brief(String word) {
        return word.length() > 40 ? word.substring(0, 40) + "..." : word;
    }
}
