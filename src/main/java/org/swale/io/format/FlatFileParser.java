package org.swale.io.format;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.swale.io.text.TextInput;
import org.swale.io.text.Titles;
import org.swale.sequence.Sequence;
import org.swale.support.SwaleException;

/** Reads the sequences of GenBank, EMBL and UniProt entries, with the ids that their FASTA downloads have. */
final class FlatFileParser extends Parser {
    private static final Set<String> FIELDS = Set.of("LOCUS", "DEFINITION", "ACCESSION", "VERSION", "ID", "AC", "DE");
    private static final Pattern EMPTY_ON_PURPOSE = Pattern.compile("(?i) 0 (bp|aa)\\b");

    FlatFileParser(TextInput text, ResidueBuffer residues) {
        super(text, residues);
    }

    static boolean startsEntry(TextInput text) {
        return text.startsWith("LOCUS ") || text.startsWith("LOCUS\t") || text.startsWith("ID   ");
    }

    @Override
    public @Nullable Sequence next() {
        while (text.skipBlankLines() != TextInput.END && !startsEntry(text)) {
            long number = text.line();
            String line = text.readLine();
            if (line.contains("Genetic Sequence Data Bank")) {
                skipReleaseHeader();
            } else if (!line.equals("//") && !line.isEmpty() && !startsComment(line.charAt(0))) {
                throw text.error(number, "an entry must start with a LOCUS or ID line");
            }
        }
        if (text.peek() == TextInput.END) {
            return null;
        }
        long start = text.line();
        Map<String, StringBuilder> fields = readFields(start);
        while (text.skipBlankLines() != '/') {
            if (text.peek() == TextInput.END || startsEntry(text)) {
                throw cut(start);
            }
            if (!residues.readLine(ResidueBuffer.Syntax.STRICT)) {
                throw residues.unexpectedSymbol();
            }
        }
        if (!text.startsWith("//")) {
            throw residues.unexpectedSymbol();
        }
        text.position += 2;
        if (residues.length() == 0
                && !EMPTY_ON_PURPOSE
                        .matcher(fields.get("LOCUS") + " " + fields.get("ID"))
                        .find()) {
            throw noSequence(start);
        }
        // These formats write every base in lower case, so the case marks nothing.
        return record(title(fields), residues.takeWithoutStop(), null, null);
    }

    /** Each file of a GenBank release starts with a few lines about the release, and users join such files. */
    private void skipReleaseHeader() {
        while (text.skipBlankLines() != TextInput.END && !startsEntry(text)) {
            text.skipLine();
        }
    }

    /** Reads up to the sequence, and returns the fields that name it. */
    private Map<String, StringBuilder> readFields(long start) {
        Map<String, StringBuilder> fields = new HashMap<>();
        String key = "";
        while (true) {
            if (text.peek() == TextInput.END || (!fields.isEmpty() && startsEntry(text))) {
                throw cut(start);
            }
            boolean continued = text.peek() <= ' ';
            if (continued && !FIELDS.contains(key)) {
                text.skipLine();
                continue;
            }
            String value = text.readLine();
            if (!continued) {
                key = firstWord(value);
                value = value.substring(key.length());
            }
            if (key.equals("ORIGIN") || key.equals("SQ")) {
                return fields;
            }
            if (key.equals("//")) {
                throw noSequence(start);
            }
            if (FIELDS.contains(key)) {
                StringBuilder field = fields.computeIfAbsent(key, unused -> new StringBuilder());
                if (field.append(' ').append(value.trim()).length() > Titles.MAX_BYTES) {
                    throw text.error("the " + key + " field is longer than the limit of 16 MiB");
                }
            }
        }
    }

    private SwaleException noSequence(long start) {
        return text.error(start, "this entry holds no sequence. Download it with its sequence, or as FASTA.");
    }

    private SwaleException cut(long start) {
        return text.error(start, "this entry does not end with '//'. Is the file cut short?");
    }

    private static String title(Map<String, StringBuilder> fields) {
        Function<String, String> field =
                key -> fields.getOrDefault(key, new StringBuilder()).toString().trim();
        if (fields.containsKey("LOCUS")) {
            String id = Stream.of("VERSION", "ACCESSION", "LOCUS")
                    .map(key -> firstWord(field.apply(key)))
                    .filter(word -> !word.isEmpty() && !word.equals(".") && !word.equals("unknown"))
                    .findFirst()
                    .orElse("");
            return (id + " " + field.apply("DEFINITION").replaceFirst("\\.$", "")).trim();
        }
        String line = field.apply("ID");
        String id = firstWord(line);
        String accession = firstWord(field.apply("AC"));
        String description = field.apply("DE");
        Matcher version = Pattern.compile("; SV (\\d+);").matcher(line);
        if (version.find()) {
            id += "." + version.group(1);
        } else if (line.contains("eviewed;") && !accession.isEmpty()) {
            id = (line.contains("Unreviewed") ? "tr|" : "sp|") + accession + "|" + id;
            Matcher name = Pattern.compile("Full=([^;{]*)").matcher(description);
            description = name.find() ? name.group(1) : description;
        }
        return (id + " " + description).trim();
    }

    private static String firstWord(String line) {
        int end = 0;
        while (end < line.length() && line.charAt(end) > ' ' && line.charAt(end) != ';') {
            end++;
        }
        return line.substring(0, end);
    }
}
