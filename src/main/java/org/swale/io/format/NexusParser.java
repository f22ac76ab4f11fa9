package org.swale.io.format;

import java.io.ByteArrayOutputStream;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.swale.io.text.TextInput;
import org.swale.io.text.Titles;

/** Reads the DNA, RNA and protein matrices of a NEXUS file. Trees, other characters and all other commands are skipped. */
final class NexusParser extends AlignmentParser {
    private static final Set<String> SEQUENCE_TYPES = Set.of("dna", "rna", "nucleotide", "protein");
    private static final Set<String> SETTINGS = Set.of(
            "ntax",
            "nchar",
            "datatype",
            "interleave",
            "gap",
            "missing",
            "matchchar",
            "transpose",
            "nolabels",
            "labels");

    private static final Set<String> SYMBOLS = Set.of("gap", "missing", "matchchar");

    /** The IUPAC letter for each set of bases, where A, C, G and T count 1, 2, 4 and 8. */
    private static final String BASE_SETS = "NACMGRSVTWYHKDBN";

    /** What the block's DIMENSIONS and FORMAT commands have set, in lower case. A bare keyword has the value "yes". */
    private final Map<String, String> settings = new HashMap<>();

    private boolean matrixRead;
    private String whyEmpty = ", since it has no MATRIX command";

    NexusParser(TextInput text, ResidueBuffer residues) {
        super("NEXUS", text, residues);
    }

    static boolean isHeader(String line) {
        return line.regionMatches(true, 0, "#NEXUS", 0, 6);
    }

    /** Reads one command, which gives rows only if it is a matrix of sequences. */
    @Override
    void readAlignment() {
        String command = token().toLowerCase(Locale.ROOT);
        if (command.equals("dimensions") || command.equals("format")) {
            readSettings();
        } else if (command.equals("matrix") && SEQUENCE_TYPES.contains(setting("datatype"))) {
            readMatrix();
            matrixRead = true;
            whyEmpty = "";
        } else if (command.equals("matrix") && setting("datatype").startsWith("mixed")) {
            throw text.error("this NEXUS matrix mixes types of data. Export its sequences alone.");
        } else if (!isHeader(command)) {
            if (command.equals("begin")) {
                settings.clear();
            } else if (command.equals("matrix")) {
                whyEmpty = ", since its FORMAT command does not set DATATYPE to DNA, RNA or PROTEIN";
            }
            while (!endsCommand(command)) {
                command = token();
            }
        }
    }

    @Override
    String whyEmpty() {
        return whyEmpty;
    }

    private boolean endsCommand(String token) {
        return token.equals(";") || (token.isEmpty() && text.peek() == TextInput.END);
    }

    private String setting(String key) {
        return settings.getOrDefault(key, "");
    }

    private void readSettings() {
        String key = "";
        for (String word = token(); !endsCommand(word); word = token()) {
            boolean isValue = word.equals("=");
            key = isValue ? key : word.toLowerCase(Locale.ROOT);
            String value = isValue ? value(key).toLowerCase(Locale.ROOT) : "yes";
            if (SETTINGS.contains(key)) {
                settings.put(key, value);
            }
        }
    }

    /** A setting's value. Where that is one symbol, a quote that stands alone is the symbol and opens no text. */
    private String value(String key) {
        int first = skipSpacesAndComments(true);
        if (SYMBOLS.contains(key) && isQuote(first) && (text.peek(1) <= ' ' || text.peek(1) == ';')) {
            text.position++;
            return Character.toString(first);
        }
        return token();
    }

    private static boolean isQuote(int symbol) {
        return symbol == '\'' || symbol == '"';
    }

    private void readMatrix() {
        long start = text.line();
        if (setting("transpose").equals("yes")
                || setting("nolabels").equals("yes")
                || setting("labels").equals("no")) {
            throw text.error("this NEXUS matrix is transposed or has no names. Export it as FASTA.");
        }
        if (!setting("nchar").matches("[1-9]\\d{0,17}")) {
            throw text.error("this NEXUS matrix has no NCHAR in a DIMENSIONS command above it");
        }
        long columns = Long.parseLong(setting("nchar"));
        boolean interleaved = setting("interleave").equals("yes");
        matchSymbol = symbol("matchchar");
        for (String name = token(); !name.equals(";"); name = token()) {
            if (text.peek() == TextInput.END) {
                throw text.error(start, "this NEXUS matrix does not end with ';'." + CUT);
            }
            endBlock();
            readColumns(interleaved ? row(name.replace(' ', '_')) : addRow(name), columns, interleaved);
        }
        for (Row row : rows) {
            requireColumns(row, columns, start);
        }
        if (settings.containsKey("ntax") && !setting("ntax").equals(Integer.toString(rows.size()))) {
            throw text.error(
                    start, "this NEXUS matrix has " + rows.size() + " rows, but NTAX is " + quoted(setting("ntax")));
        }
    }

    private char symbol(String key) {
        return setting(key).length() == 1 ? setting(key).charAt(0) : 0;
    }

    /** Reads a row's columns: to the end of the line if rows are interleaved, and else until it has them all. */
    private void readColumns(Row row, long columns, boolean interleaved) {
        char gap = symbol("gap");
        char missing = symbol("missing");
        while (interleaved || row.columns < columns) {
            int next = skipSpacesAndComments(!interleaved);
            if (next == ';' || TextInput.endsLine(next)) {
                return;
            }
            text.position++;
            char column = next == '{' || next == '(' ? readChoice() : (char) next;
            if (column == gap) {
                column = '-';
            } else if (column == missing && !ResidueBuffer.isLetter(column)) {
                column = MissingData.MARK;
            }
            append(row, column, text.line());
        }
    }

    /** Reads the rest of a choice of residues, such as {AG}, and returns the ambiguity letter for it. */
    private char readChoice() {
        int bases = 0;
        for (int next = text.peek(); next != '}' && next != ')'; next = text.peek()) {
            if (TextInput.endsLine(next)) {
                throw text.error("a bracket in this NEXUS row is not closed");
            }
            if (ResidueBuffer.isLetter(next)) {
                int letter = next & ~0x20;
                int set = BASE_SETS.lastIndexOf(letter == 'U' ? 'T' : letter);
                bases |= set < 0 ? 15 : set;
            }
            text.position++;
        }
        text.position++;
        return setting("datatype").equals("protein") ? 'X' : BASE_SETS.charAt(bases);
    }

    /** The next word, quoted text, semicolon or equals sign, or "" at the end of the input. */
    private String token() {
        int first = skipSpacesAndComments(true);
        if (first == ';' || first == '=') {
            text.position++;
            return Character.toString(first);
        }
        long start = text.line();
        boolean quoted = isQuote(first);
        boolean open = quoted;
        text.position += quoted ? 1 : 0;
        ByteArrayOutputStream word = new ByteArrayOutputStream();
        for (int next = text.peek(); next != TextInput.END; next = text.peek()) {
            if (next == 0) {
                throw text.binary();
            }
            if (!quoted && word.size() > 0 && (next <= ' ' || next == ';' || next == '=' || next == '[')) {
                break;
            }
            step();
            if (quoted && next == first) {
                if (text.peek() != first) {
                    open = false;
                    break;
                }
                step(); // a doubled quote stands for one
            }
            word.write(Math.max(next, ' '));
            if (word.size() > Titles.MAX_BYTES) {
                throw text.error("this word is longer than the limit of 16 MiB");
            }
        }
        String token = Titles.decode(word.toByteArray(), 0, word.size());
        // Below the last matrix, an open quote hides nothing that Swale reads.
        if (open && (!matrixRead || token.toLowerCase(Locale.ROOT).contains("matrix"))) {
            throw text.error(start, "the quote " + (char) first + " that opens here is never closed." + CUT);
        }
        return token;
    }

    /** Steps over spaces and comments in square brackets, which nest, and returns the byte after them. */
    private int skipSpacesAndComments(boolean lineEndsToo) {
        long depth = 0;
        long opened = 0;
        while (true) {
            int next = text.skipSpaces();
            opened = depth == 0 ? text.line() : opened;
            if (next == TextInput.END && depth > 0 && !matrixRead) {
                throw text.error(opened, "the comment that '[' opens here is never closed." + CUT);
            }
            if (next == TextInput.END || (depth == 0 && next != '[' && !(lineEndsToo && TextInput.endsLine(next)))) {
                return next;
            }
            depth += next == '[' ? 1 : next == ']' ? -1 : 0;
            step();
        }
    }

    private void step() {
        if (TextInput.endsLine(text.peek())) {
            text.endLine();
        } else {
            text.position++;
        }
    }
}
