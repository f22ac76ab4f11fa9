package org.swale.scoring;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.swale.support.SwaleException;

/** The words of a small text file of scores, line by line, without blank lines and {@code #} comments. */
final class ScoreFile {
    private static final int MAX_BYTES = 64 << 20;

    /** A number with a decimal comma, such as -1,5. */
    private static final String COMMA_NUMBER = "[-+\u2212]?\\d+,\\d+";

    /**
     * A line that has words.
     *
     * @param bareComma whether it is only two whole numbers with a comma between them, which could be one number too
     */
    record Line(String file, int lineNumber, List<String> words, boolean bareComma) {
        Line(String file, int lineNumber, List<String> words) {
            this(file, lineNumber, words, false);
        }

        /** The line with its comma read as a decimal comma, if it is bare. */
        Line asOneNumber() {
            return bareComma ? new Line(file, lineNumber, List.of(String.join(".", words))) : this;
        }

        SwaleException fault(String cause) {
            return new SwaleException(file + ", line " + lineNumber + ": " + cause);
        }

        /** A word that must be a whole number within {@link Scoring#MAX_COST}, such as 2 or 2.0. */
        int integer(int index) {
            double value = number(index);
            if (value != Math.rint(value)) {
                throw fault(quoted(index) + " is not a whole number.");
            }
            return (int) value;
        }

        /** A word that must be a number within {@link Scoring#MAX_COST}, and may have decimals. */
        double number(int index) {
            String word = words.get(index).replace('\u2212', '-');
            try {
                // Double's parser also takes words such as NaN and 1f.
                double value = isDigitOrPoint(word.charAt(word.length() - 1)) ? Double.parseDouble(word) : Double.NaN;
                if (Math.abs(value) > Scoring.MAX_COST) {
                    throw fault(quoted(index).replace("'", "") + " is beyond the limit of " + Scoring.MAX_COST
                            + " either side of 0.");
                }
                Decimals.scale(value);
                return value;
            } catch (IllegalArgumentException malformed) {
                throw fault(quoted(index) + " is not a number with at most " + Decimals.MAX_DECIMALS + " decimals.");
            }
        }

        private static boolean isDigitOrPoint(char character) {
            return (character >= '0' && character <= '9') || character == '.';
        }

        /** A word as an upper-case residue letter or {@code *}, or 0 if it is anything else. */
        char letter(int index) {
            String word = words.get(index);
            char letter = word.charAt(0) < 0x80 ? Character.toUpperCase(word.charAt(0)) : 0;
            return word.length() == 1 && ((letter >= 'A' && letter <= 'Z') || letter == '*') ? letter : 0;
        }

        String quoted(int index) {
            String word = words.get(index);
            return "'" + (word.length() > 20 ? word.substring(0, 20) + "..." : word) + "'";
        }
    }

    private final String name;
    private final String text;
    private int position;
    private int number;

    ScoreFile(String name, String text) {
        this.name = name;
        this.text = text;
    }

    static ScoreFile read(Path path) {
        byte[] bytes;
        try (InputStream in = Files.newInputStream(path)) {
            bytes = in.readNBytes(MAX_BYTES + 1);
        } catch (IOException failure) {
            throw SwaleException.of(path, failure);
        }
        if (bytes.length > MAX_BYTES) {
            throw new SwaleException(path + ": a file of scores may have at most " + (MAX_BYTES >> 20) + " MiB.");
        }
        boolean wide = bytes.length > 1 && (bytes[0] & bytes[1]) == (byte) 0xfe && bytes[0] != bytes[1];
        String text = new String(bytes, wide ? StandardCharsets.UTF_16 : StandardCharsets.UTF_8);
        if (text.indexOf(0) >= 0) {
            throw new SwaleException(path + ": this is binary or compressed data, not a text file of scores.");
        }
        return new ScoreFile(path.toString(), text);
    }

    String name() {
        return name;
    }

    /**
     * The next line with words, or null at the end. Commas and semicolons separate words too, as spreadsheets write
     * them. A comma is a decimal comma where something else separates the numbers, or inside a quoted number.
     */
    @Nullable
    Line next() {
        while (position < text.length()) {
            int end = position;
            while (end < text.length() && text.charAt(end) != '\n' && text.charAt(end) != '\r') {
                end++;
            }
            String line = text.substring(position, end);
            position = end + (text.startsWith("\r\n", end) ? 2 : 1);
            number++;
            line = line.indexOf('#') < 0 ? line : line.substring(0, line.indexOf('#'));
            boolean commas = line.indexOf(',') >= 0;
            List<String> words = words(commas ? withDecimalPoints(line) : line, ",;");
            if (!words.isEmpty()) {
                boolean bare = commas
                        && words.size() == 2
                        && String.join(" ", words(line, "")).matches(COMMA_NUMBER);
                return new Line(name, number, words, bare);
            }
        }
        return null;
    }

    private static String withDecimalPoints(String line) {
        List<String> fields = words(line, ";");
        boolean separated = fields.size() > 1 || line.indexOf(';') >= 0;
        if (line.indexOf(';') < line.lastIndexOf(';')
                || (separated
                        && fields.stream().allMatch(field -> !field.contains(",") || field.matches(COMMA_NUMBER)))) {
            return line.replace(',', '.');
        }
        return Pattern.compile('"' + COMMA_NUMBER + '"')
                .matcher(line)
                .replaceAll(number -> number.group().replace(',', '.'));
    }

    /** Splits a line at spaces, quotes and the given separators. */
    private static List<String> words(String plain, String separators) {
        List<String> words = new ArrayList<>();
        for (int start = 0, end = 0; end <= plain.length(); end++) {
            if (end == plain.length()
                    || plain.charAt(end) <= ' '
                    || "\"\u00a0\ufeff".indexOf(plain.charAt(end)) >= 0
                    || separators.indexOf(plain.charAt(end)) >= 0) {
                if (end > start) {
                    words.add(plain.substring(start, end));
                }
                start = end + 1;
            }
        }
        return words;
    }

    /** Runs a step, and blames this file if the step refuses its values. */
    <T> T checking(Supplier<T> step) {
        try {
            return step.get();
        } catch (IllegalArgumentException refused) {
            throw fault(refused.getMessage() + ".");
        }
    }

    SwaleException fault(String cause) {
        return new SwaleException(name + ": " + cause);
    }
}
