package org.swale.io.format;

import java.util.regex.Pattern;
import org.swale.io.text.TextInput;

/** Reads Clustal's format: a title, then blocks of named lines, each block with an optional line of conservation. */
final class ClustalParser extends AlignmentParser {
    private static final Pattern HEADER =
            Pattern.compile("CLUSTAL[WXO2]*( |$)|(MUSCLE|PROBCONS|MSAPROBS|PRANK|Kalign|Biopython) .{0,40}alignment");

    ClustalParser(TextInput text, ResidueBuffer residues) {
        super("Clustal", text, residues);
    }

    static boolean isHeader(String line) {
        return HEADER.matcher(line).lookingAt();
    }

    @Override
    void readAlignment() {
        long start = text.line();
        text.skipLine();
        while (text.skipSpaces() != TextInput.END && !isHeader(text.peekLine())) {
            long number = text.line();
            String line = text.readLine();
            if (line.chars().allMatch(symbol -> symbol <= ' ' || symbol == '*' || symbol == ':' || symbol == '.')) {
                endBlock();
            } else if (line.charAt(0) != '#') {
                addNamedLine(line, number);
            }
        }
        requireEqualRows(start);
        if (!rows.isEmpty() && rows.get(0).columns == 0) {
            throw text.error(start, "this Clustal alignment has names but no residues." + CUT);
        }
    }
}
