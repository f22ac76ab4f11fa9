package org.swale.scoring;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.swale.support.SwaleException;

/** The words of a small text file of scores, line by line, without blank lines and {@code #} comments. */
final class ScoreFile {
    private static final int MAX_BYTES = 64 << 20;

    /** A line that has words. */
    record Line(String file, int number, List<String> words) {
        SwaleException fault(String cause) {
            return new SwaleException(file + ", line " + number + ": " + cause);
        }

        /** A word that must be a whole number within {@link Scoring#MAX_COST}. */
        int integer(int index) {
            String word = words.get(index);
            try {
                long value = Long.parseLong(word.replace('\u2212', '-'));
                if (value >= -Scoring.MAX_COST && value <= Scoring.MAX_COST) {
                    return (int) value;
                }
            } catch (NumberFormatException notWhole) {
                throw fault(quoted(index) + " is not a whole number.");
            }
            throw fault(word + " is beyond the limit of " + Scoring.MAX_COST + " either side of 0.");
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

    /** The next line with words, or null at the end. Commas separate words too, as spreadsheets write them. */
    @Nullable
    Line next() {
        while (position < text.length()) {
            List<String> words = new ArrayList<>();
            boolean comment = false;
            int start = position;
            char character;
            do {
                character = position < text.length() ? text.charAt(position) : '\n';
                if (character <= ' ' || ",#\"\u00a0\ufeff".indexOf(character) >= 0) {
                    if (position > start && !comment) {
                        words.add(text.substring(start, position));
                    }
                    comment |= character == '#';
                    start = position + 1;
                }
                position++;
            } while (character != '\n' && character != '\r');
            position += character == '\r' && text.startsWith("\n", position) ? 1 : 0;
            number++;
            if (!words.isEmpty()) {
                return new Line(name, number, words);
            }
        }
        return null;
    }

    SwaleException fault(String cause) {
        return new SwaleException(name + ": " + cause);
    }
}
