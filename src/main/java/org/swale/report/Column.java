package org.swale.report;

import java.util.Locale;
import org.swale.alignment.Alignment;
import org.swale.alignment.Depth;
import org.swale.alignment.Hit;
import org.swale.report.text.Numbers;
import org.swale.report.text.TextBuffer;

/** The columns on offer, with BLAST's names and meanings. */
enum Column {
    QSEQID("query id", Depth.SCORE),
    SSEQID("subject id", Depth.SCORE),
    QACC("query acc.", Depth.SCORE),
    SACC("subject acc.", Depth.SCORE),
    QACCVER("query acc.ver", Depth.SCORE),
    SACCVER("subject acc.ver", Depth.SCORE),
    PIDENT("% identity", Depth.PATH),
    LENGTH("alignment length", Depth.PATH),
    MISMATCH("mismatches", Depth.PATH),
    GAPOPEN("gap opens", Depth.PATH),
    QSTART("q. start", Depth.START),
    QEND("q. end", Depth.END),
    SSTART("s. start", Depth.START),
    SEND("s. end", Depth.END),
    EVALUE("evalue", Depth.SCORE),
    BITSCORE("bit score", Depth.SCORE),
    SCORE("score", Depth.SCORE),
    QLEN("query length", Depth.SCORE),
    SLEN("subject length", Depth.SCORE),
    NIDENT("identical", Depth.PATH),
    POSITIVE("positives", Depth.PATH),
    PPOS("% positives", Depth.PATH),
    GAPS("gaps", Depth.PATH),
    SSTRAND("subject strand", Depth.END),
    QFRAME("query frame", Depth.END),
    SFRAME("sbjct frame", Depth.END),
    FRAMES("query/sbjct frames", Depth.END),
    QSEQ("query seq", Depth.PATH),
    SSEQ("subject seq", Depth.PATH),
    QTITLE("query title", Depth.SCORE),
    STITLE("subject title", Depth.SCORE),
    // Biopython knows these two headings, but not those that BLAST 2.12 prints.
    QCOVHSP("% hsp coverage", Depth.START),
    QCOVS("% subject coverage", Depth.START),
    BTOP("BTOP", Depth.PATH),
    CIGAR("cigar", Depth.PATH);

    private final String heading;
    private final Depth depth;
    private final String key = name().toLowerCase(Locale.ROOT);

    Column(String heading, Depth depth) {
        this.heading = heading;
        this.depth = depth;
    }

    /** The name in {@code --outfmt} and in JSON. */
    String key() {
        return key;
    }

    /** The name in format 7's comment. */
    String heading() {
        return heading;
    }

    Depth depth() {
        return depth;
    }

    boolean isStatistic() {
        return this == EVALUE || this == BITSCORE;
    }

    /** Appends a row's value. */
    void write(Row row, TextBuffer text) {
        Hit hit = row.hit();
        Alignment alignment = hit.alignment();
        switch (this) {
            case QSEQID, QACC, QACCVER -> text.putId(hit.query());
            case SSEQID, SACC, SACCVER -> text.putId(hit.target());
            case PIDENT -> Numbers.percent(text, hit.identities(), hit.length(), 3);
            case LENGTH -> text.number(hit.length());
            case MISMATCH -> text.number(hit.mismatches());
            case GAPOPEN -> text.number(hit.gapOpenings());
            case QSTART -> text.number(alignment.queryStart());
            case QEND -> text.number(alignment.queryEnd());
            case SSTART -> text.number(alignment.targetStart());
            case SEND -> text.number(alignment.targetEnd());
            case SCORE -> text.number(alignment.score());
            case CIGAR -> row.cigar(text);
            default -> writeRare(row, text);
        }
    }

    /** Kept apart so that the JIT compiles the usual columns sooner. */
    private void writeRare(Row row, TextBuffer text) {
        Hit hit = row.hit();
        switch (this) {
            case EVALUE -> row.evalue(text);
            case BITSCORE -> row.bitScore(text);
            case QLEN -> text.number(hit.query().length());
            case SLEN -> text.number(hit.target().length());
            case NIDENT -> text.number(hit.identities());
            case POSITIVE -> text.number(row.alignedStrings().positives());
            case PPOS -> Numbers.percent(text, row.alignedStrings().positives(), hit.length(), 2);
            case GAPS -> text.number(hit.gaps());
            case SSTRAND -> text.put(row.strand());
            case QFRAME -> text.number(row.queryFrame());
            case SFRAME -> text.number(row.targetFrame());
            case FRAMES -> text.number(row.queryFrame()).put('/').number(row.targetFrame());
            case QSEQ -> Row.aligned(row.alignedStrings().query(), text);
            case SSEQ -> Row.aligned(row.alignedStrings().target(), text);
            case QTITLE -> text.putPlain(hit.query().title());
            case STITLE -> text.putPlain(hit.target().title());
            case QCOVHSP, QCOVS -> text.number(row.queryCoverage());
            case BTOP -> row.btop(text);
            default -> throw new AssertionError(this);
        }
    }
}
