package org.swale.io.format;

import org.swale.alignment.AlignedRow;
import org.swale.io.text.TextInput;

/**
 * Reads aligned FASTA and A3M with their columns. A row as long as the first is taken column for column. In any other,
 * lower case marks insertions, as in A3M.
 */
final class AlignedFastaParser extends AlignmentParser {
    /** HH-suite keeps secondary structure and consensus in rows with these names. */
    private static final String ANNOTATION = "(ss|sa)_(pred|conf|dssp)|aa_(pred|dssp)";

    private String first = "";

    AlignedFastaParser(TextInput text, ResidueBuffer residues) {
        super("FASTA or A3M", text, residues);
    }

    @Override
    void readAlignment() {
        while (text.skipBlankLines() != TextInput.END) {
            long header = text.line();
            String title = text.readLine().substring(1).strip();
            String symbols = readSymbols();
            if (!firstWord(title).matches(ANNOTATION)) {
                Row row = addRow(firstWord(title));
                row.description = title.substring(row.name.length()).strip();
                first = rows.size() == 1 ? symbols : first;
                if (symbols.length() == first.length()) {
                    append(row, symbols, header);
                } else {
                    appendWithInsertions(row, symbols, header);
                }
            }
        }
    }

    private String readSymbols() {
        StringBuilder symbols = new StringBuilder();
        for (int next = text.skipBlankLines(); next != '>' && next != TextInput.END; next = text.skipBlankLines()) {
            if (next == 0) {
                text.position++; // MMseqs2 ends each alignment with a zero byte
            } else if (startsComment(next)) {
                text.skipLine();
            } else {
                for (char symbol : text.readLine().toCharArray()) {
                    if (isColumn(symbol)) {
                        symbols.append(symbol);
                    }
                }
                residues.requireWithinLimit(symbols.length());
            }
        }
        return symbols.toString();
    }

    private void appendWithInsertions(Row row, String symbols, long header) {
        for (int i = 0; i < symbols.length(); i++) {
            char symbol = symbols.charAt(i);
            if (!isInsertion(symbol)) {
                passInsertionsOfFirstRow(row, header);
                append(row, symbol, header);
            } else if (symbol != '.') {
                row.letters.write(symbol);
            }
        }
        passInsertionsOfFirstRow(row, header);
        if (row.columns != first.length()) {
            throw text.error(
                    header,
                    "the row " + quoted(row.name) + " is not as long as the first, with or without its lower case."
                            + " Is the file cut short, or are its sequences not aligned?");
        }
    }

    private void passInsertionsOfFirstRow(Row row, long header) {
        while (row.columns < first.length() && isInsertion(first.charAt((int) row.columns))) {
            append(row, (char) AlignedRow.GAP, header);
        }
    }

    private static boolean isInsertion(char symbol) {
        return (symbol >= 'a' && symbol <= 'z') || symbol == '.';
    }
}
