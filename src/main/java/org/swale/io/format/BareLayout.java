package org.swale.io.format;

import java.util.StringTokenizer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Tells one sequence from names, prose and lists, in text with no header. A sequence is wrapped evenly, in blocks of one
 * width if it has spaces, and any numbers stand apart from its letters.
 */
final class BareLayout {
    private static final Pattern NUMBER = Pattern.compile("\\d+");
    private static final Pattern NAME = Pattern.compile("[A-Z][a-z]{2,19}|.*\\d.*");

    private int lastLine;
    private int shortestLine = Integer.MAX_VALUE;
    private int longestLine;
    private boolean ended;
    private int letters;
    private int rareLetters;

    /** Whether a line is one of the two that enclose a sequence copied out of a GenBank entry. */
    boolean skips(String line) {
        ended |= letters > 0 && line.strip().equals("//");
        return line.strip().equals("ORIGIN") || line.strip().equals("//");
    }

    /** Takes the next line that is not blank. Returns why the text is no sequence, or null if it still may be one. */
    @Nullable
    String check(String line) {
        int width = 0;
        int lastWidth = 0;
        int total = 0;
        int numbersAfterLetters = 0;
        // The line has a character for each byte, so a no-break space is one or both of the last two.
        for (StringTokenizer words = new StringTokenizer(line, " \t\u00c2\u00a0"); words.hasMoreTokens(); ) {
            String word = words.nextToken();
            if (NUMBER.matcher(word).matches() || word.equals("*")) {
                if (total > 0 && !word.equals("*") && ++numbersAfterLetters > 1) {
                    return "it has columns of numbers";
                }
                continue;
            }
            if (NAME.matcher(word).matches() || word.contains(",") || word.contains(";")) {
                return "it has a word or a name";
            }
            int length = word.length() - (word.endsWith("*") ? 1 : 0);
            if (total > 0 && (lastWidth != width || length > width)) {
                return "its words differ in length";
            }
            width = total == 0 ? length : width;
            lastWidth = length;
            total += length;
            rareLetters += (int)
                    word.chars().filter(letter -> "JOjo".indexOf(letter) >= 0).count();
        }
        if (total == 0) {
            return null;
        }
        if (ended) {
            return "it goes on after a line with '//'";
        }
        letters += total;
        if (50 * rareLetters > letters) {
            return "it has too many of the letters J and O";
        }
        shortestLine = lastLine == 0 ? shortestLine : Math.min(shortestLine, lastLine);
        longestLine = Math.max(longestLine, total);
        lastLine = total;
        if (shortestLine < 3) {
            return "it is a column of letters";
        }
        return shortestLine < 0.75 * longestLine ? "its lines differ in length" : null;
    }
}
