package org.swale.io.format;

import java.util.List;
import java.util.regex.Pattern;
import org.swale.io.text.TextInput;
import org.swale.support.SwaleException;

/** Knows the formats that Swale does not read, so that it can refuse each by name and say what to do. */
final class OtherFormats {
    private static final String SAMTOOLS = "Convert it with 'samtools fasta'.";
    private static final String SEQRET = "Convert it to FASTA, for example with EMBOSS's seqret.";
    private static final String NO_SEQUENCES = "Give a file of sequences, such as FASTA.";
    private static final String UNPACK = "Unpack it, or save the sequences as plain text.";

    /** A format, by its first bytes or by a regular expression for the start of a line. */
    private record Signature(String start, String name, String advice) {
        String refusal() {
            return "this is " + name + ", which Swale does not read. " + advice;
        }
    }

    private static final Signature SAM = new Signature("", "SAM", SAMTOOLS);
    private static final Signature GFF = new Signature("##gff-version", "GFF or GTF annotation", NO_SEQUENCES);

    private static final List<Signature> BINARY = List.of(
            new Signature("BAM\1", "BAM", SAMTOOLS),
            new Signature("CRAM\2", "CRAM", SAMTOOLS),
            new Signature("CRAM\3", "CRAM", SAMTOOLS),
            new Signature("BCF\2", "BCF", NO_SEQUENCES),
            new Signature("BCF\4", "BCF", NO_SEQUENCES),
            new Signature("ABIF\0", "an ABI trace", SEQRET),
            new Signature(".sff\0", "SFF", SEQRET),
            new Signature("C'A\u001a", "a 2bit file", "Convert it with twoBitToFa."),
            new Signature("\u001aA'C", "a 2bit file", "Convert it with twoBitToFa."),
            new Signature("\t\0\0\0\u000eSnapGene", "a SnapGene file", "Export it as GenBank or FASTA."),
            new Signature("PK\3\4", "a ZIP archive or an Office document", UNPACK),
            new Signature("%PDF-", "a PDF document", UNPACK));

    private static final List<Signature> TEXT = List.of(
            new Signature("##fileformat=VCF|#CHROM\tPOS\t", "VCF", NO_SEQUENCES),
            new Signature(
                    "HEADER {4}.{40}\\d\\d-|(ATOM  |HETATM)[ \\d]{5} |SEQRES +\\d|CRYST1 +\\d",
                    "a PDB structure", SEQRET),
            new Signature("_entry\\.id |_atom_site\\.", "an mmCIF structure", "Download its sequences as FASTA."),
            new Signature("(?i)#mega\\b", "a MEGA alignment", SEQRET),
            new Signature("##maf\\b", "a MAF alignment", SEQRET),
            new Signature("!![AN]A_SEQUENCE|.* Length: .* Check: *\\d+ +\\.\\.", "a GCG sequence", SEQRET),
            new Signature("AS +\\d+ +\\d+ *$", "an ACE assembly", SEQRET),
            new Signature("BEGIN_SEQUENCE ", "a PHD file", SEQRET),
            new Signature("H\tVN:Z:|S\t\\S+\t[ACGTN*]+(\t|$)", "a GFA graph", "Convert it with 'gfatools gfa2fa'."),
            new Signature("(Seq-entry|Bioseq(-set)?) ::=", "ASN.1", "Download the sequences as FASTA."),
            new Signature("HMMER[23][/.]", "a profile HMM", NO_SEQUENCES),
            new Signature("(# )?(T?BLAST[NPX]|PSIBLAST|RPSBLAST) \\d+\\.\\d", "a BLAST report", NO_SEQUENCES),
            new Signature("(?i)<(\\?xml|!doctype|html)\\b", "XML or a web page", "Download the sequences as FASTA."),
            new Signature("\\{\\\\rtf", "an RTF document", "Save it as plain text."));

    private OtherFormats() {}

    /** Refuses an input that starts as a known binary format does. */
    static void refuseBinary(TextInput text) {
        if (text.startsWith("\u0089SWALEDB")) {
            throw new SwaleException(text.name()
                    + ": this is a Swale database, which only -d reads, and only from an uncompressed file");
        }
        for (Signature format : BINARY) {
            if (text.startsWith(format.start())) {
                throw new SwaleException(text.name() + ": " + format.refusal());
            }
        }
    }

    /** Refuses a line that starts with {@code @} and is a SAM header, not a FASTQ one. */
    static void refuseSamHeader(String line, TextInput text) {
        for (String start : List.of("@HD\tVN:", "@HD\tSO:", "@SQ\tSN:", "@RG\tID:", "@PG\tID:", "@CO\t")) {
            if (line.startsWith(start)) {
                throw text.error(SAM.refusal());
            }
        }
    }

    /** Refuses a line above the first header that only a known text format has. */
    static void refuseByLine(String line, TextInput text) {
        for (int i = 0; i < TEXT.size(); i++) {
            if (Compiled.TEXT_STARTS.get(i).matcher(line).lookingAt()) {
                throw text.error(TEXT.get(i).refusal());
            }
        }
    }

    /**
     * If the line starts GFF, moves to the FASTA that GFF3 may end with, and refuses a file that has none.
     *
     * @return whether the line starts GFF
     */
    static boolean skipToFastaOfGff(String line, TextInput text) {
        if (!line.startsWith(GFF.start())) {
            return false;
        }
        long start = text.line();
        while (text.skipBlankLines() != '>') {
            if (text.peek() == TextInput.END) {
                throw text.error(start, "this is GFF annotation with no ##FASTA section. " + NO_SEQUENCES);
            }
            text.skipLine();
        }
        return true;
    }

    /** Whether a line has fields that tabs, or commas or semicolons with no space after them, set apart. */
    static boolean isTableRow(String line) {
        return Compiled.TABLE_ROW.matcher(line).find();
    }

    /** The refusal for a table, which names SAM and GFF even without their headers. */
    static String tableRefusal(String line) {
        String[] fields = line.split("\t", -1);
        if (fields.length >= 10
                && fields[1].matches("\\d+")
                && fields[5].matches("\\*|\\d[\\dMIDNSHP=X]*[MIDNSHP=X]")) {
            return SAM.refusal();
        }
        if (fields.length == 9 && fields[3].matches("\\d+") && fields[6].matches("[-+.?]")) {
            return GFF.refusal();
        }
        return new Signature(
                        "", "a table", "Write each sequence as FASTA: a line with '>' and its name, then its letters.")
                .refusal();
    }

    /** These are compiled only for a file that does not start with a header. */
    private static final class Compiled {
        static final Pattern TABLE_ROW = Pattern.compile("\\S(\t|[,;]\\S)");
        static final List<Pattern> TEXT_STARTS =
                TEXT.stream().map(format -> Pattern.compile(format.start())).toList();
    }
}
