package org.swale.io.format;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.swale.io.text.TextInput;

/** Reads GCG's MSF: a {@code Name:} line for each row, then {@code //}, then blocks of named lines. */
final class MsfParser extends AlignmentParser {
    private static final Pattern HEADER = Pattern.compile("(^|\\s)MSF: *\\d+\\s+Type:");
    private static final Pattern NAME = Pattern.compile("Name:\\s*+(\\S++)\\s.*?Len:\\s*+(\\d{1,18})");

    MsfParser(TextInput text, ResidueBuffer residues) {
        super("MSF", text, residues);
    }

    /** Whether this is the line with the alignment's length and type. Any text may stand above it. */
    static boolean isHeader(String line) {
        return HEADER.matcher(line).find();
    }

    @Override
    void readAlignment() {
        long start = text.line();
        List<Long> lengths = readNames(start);
        while (text.skipSpaces() != TextInput.END && !startsAnother(text.peekLine())) {
            long number = text.line();
            String line = text.readLine();
            if (line.chars().noneMatch(AlignmentParser::isColumn)) {
                endBlock(); // a blank line, or the numbers of the block's first and last columns
            } else {
                addNamedLine(line, number);
            }
            if (rows.size() > lengths.size()) {
                throw text.error(number, "the MSF row " + quoted(firstWord(line)) + " has no 'Name:' line");
            }
        }
        for (int i = 0; i < rows.size(); i++) {
            // Writers differ in whether a row's length counts the gaps at its end.
            requireColumns(rows.get(i), Math.max(rows.get(i).columns, lengths.get(i)), start);
        }
    }

    /** Adds a row for each name, and returns their stated lengths. */
    private List<Long> readNames(long start) {
        List<Long> lengths = new ArrayList<>();
        while (text.skipBlankLines() != TextInput.END) {
            String line = text.readLine();
            if (line.equals("//")) {
                endBlock();
                return lengths;
            }
            Matcher name = NAME.matcher(line);
            if (name.lookingAt()) {
                row(name.group(1));
                lengths.add(Long.parseLong(name.group(2)));
            }
        }
        throw text.error(start, "this MSF alignment has no '//' after its names." + CUT);
    }

    private static boolean startsAnother(String line) {
        return line.startsWith("!!") || line.startsWith("PileUp") || isHeader(line);
    }
}
