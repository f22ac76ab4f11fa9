package org.swale.io.format;

import java.util.HashMap;
import java.util.Map;
import org.swale.io.text.TextInput;

/** Reads Stockholm, the format of Pfam, Rfam and HMMER. A row's {@code #=GS name DE} line is its description. */
final class StockholmParser extends AlignmentParser {
    StockholmParser(TextInput text, ResidueBuffer residues) {
        super("Stockholm", text, residues);
    }

    static boolean isHeader(String line) {
        return line.startsWith("# STOCKHOLM 1.") || line.startsWith("#STOCKHOLM 1.");
    }

    @Override
    void readAlignment() {
        long start = text.line();
        Map<String, String> descriptions = new HashMap<>();
        while (text.skipSpaces() != TextInput.END) {
            long number = text.line();
            String line = text.readLine();
            if (line.equals("//")) {
                requireEqualRows(start);
                for (Row row : rows) {
                    row.description = descriptions.getOrDefault(row.name, "");
                }
                return;
            }
            if (line.isEmpty()) {
                endBlock();
            } else if (isHeader(line) && !rows.isEmpty()) {
                break;
            } else if (line.startsWith("#=GS") && line.contains("DE")) {
                String[] words = line.split("\\s+", 4);
                if (words.length == 4 && words[2].equals("DE")) {
                    descriptions.putIfAbsent(words[1], words[3]);
                }
            } else if (line.charAt(0) != '#') {
                addNamedLine(line, number);
            }
        }
        if (!rows.isEmpty() || !descriptions.isEmpty()) {
            throw text.error(start, "this Stockholm alignment does not end with '//'." + CUT);
        }
    }
}
