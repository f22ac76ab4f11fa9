package org.swale.report;

import java.util.Locale;
import org.swale.alignment.Alignment;
import org.swale.alignment.Depth;
import org.swale.alignment.Hit;
import org.swale.report.text.Numbers;
import org.swale.report.text.TextBuffer;

/**
 * The columns on offer, with BLAST's names and meanings. The parser of {@code --outfmt}, its help and every layout take
 * them from here.
 */
enum Column {
    QSEQID("query id", Depth.SCORE, Type.STRING),
    SSEQID("subject id", Depth.SCORE, Type.STRING),
    QACC("query acc.", Depth.SCORE, Type.STRING),
    SACC("subject acc.", Depth.SCORE, Type.STRING),
    QACCVER("query acc.ver", Depth.SCORE, Type.STRING),
    SACCVER("subject acc.ver", Depth.SCORE, Type.STRING),
    SALLSEQID("subject ids", Depth.SCORE, Type.STRING),
    SALLACC("subject accs.", Depth.SCORE, Type.STRING),
    QGI("query gi", Depth.SCORE, Type.STRING),
    SGI("subject gi", Depth.SCORE, Type.STRING),
    SALLGI("subject gis", Depth.SCORE, Type.STRING),
    PIDENT("% identity", Depth.PATH, Type.NUMBER),
    LENGTH("alignment length", Depth.PATH, Type.NUMBER),
    MISMATCH("mismatches", Depth.PATH, Type.NUMBER),
    GAPOPEN("gap opens", Depth.PATH, Type.NUMBER),
    QSTART("q. start", Depth.START, Type.NUMBER),
    QEND("q. end", Depth.END, Type.NUMBER),
    SSTART("s. start", Depth.START, Type.NUMBER),
    SEND("s. end", Depth.END, Type.NUMBER),
    EVALUE("evalue", Depth.SCORE, Type.STATISTIC),
    BITSCORE("bit score", Depth.SCORE, Type.STATISTIC),
    SCORE("score", Depth.SCORE, Type.NUMBER),
    QLEN("query length", Depth.SCORE, Type.NUMBER),
    SLEN("subject length", Depth.SCORE, Type.NUMBER),
    NIDENT("identical", Depth.PATH, Type.NUMBER),
    POSITIVE("positives", Depth.PATH, Type.NUMBER),
    PPOS("% positives", Depth.PATH, Type.NUMBER),
    GAPS("gaps", Depth.PATH, Type.NUMBER),
    SSTRAND("subject strand", Depth.END, Type.STRING),
    QFRAME("query frame", Depth.END, Type.NUMBER),
    SFRAME("sbjct frame", Depth.END, Type.NUMBER),
    FRAMES("query/sbjct frames", Depth.END, Type.STRING),
    QSEQ("query seq", Depth.PATH, Type.STRING),
    SSEQ("subject seq", Depth.PATH, Type.STRING),
    QTITLE("query title", Depth.SCORE, Type.STRING),
    STITLE("subject title", Depth.SCORE, Type.STRING),
    SALLTITLES("subject titles", Depth.SCORE, Type.STRING),
    STAXIDS("subject tax ids", Depth.SCORE, Type.STRING),
    STAXID("subject tax id", Depth.SCORE, Type.STRING),
    SSCINAMES("subject sci names", Depth.SCORE, Type.TAXON_NAME),
    SCOMNAMES("subject com names", Depth.SCORE, Type.TAXON_NAME),
    SBLASTNAMES("subject blast names", Depth.SCORE, Type.TAXON_NAME),
    SSKINGDOMS("subject super kingdoms", Depth.SCORE, Type.TAXON_NAME),
    SSCINAME("subject sci name", Depth.SCORE, Type.TAXON_NAME),
    SCOMNAME("subject com name", Depth.SCORE, Type.TAXON_NAME),
    SBLASTNAME("subject blast name", Depth.SCORE, Type.TAXON_NAME),
    SSKINGDOM("subject super kingdom", Depth.SCORE, Type.TAXON_NAME),
    // Biopython knows these two headings, but not those that BLAST 2.12 prints.
    QCOVHSP("% hsp coverage", Depth.START, Type.NUMBER),
    QCOVS("% subject coverage", Depth.START, Type.NUMBER),
    SCOVHSP("% subject hsp coverage", Depth.START, Type.NUMBER),
    BTOP("BTOP", Depth.PATH, Type.STRING),
    CIGAR("cigar", Depth.PATH, Type.STRING);

    /** What a column holds, as JSON must know. */
    enum Type {
        NUMBER,
        /** A number that does not exist for every scoring. */
        STATISTIC,
        STRING,
        /** A string from {@link TaxonNames}. */
        TAXON_NAME
    }

    private final String heading;
    private final Depth depth;
    private final Type type;
    private final String key = name().toLowerCase(Locale.ROOT);

    Column(String heading, Depth depth, Type type) {
        this.heading = heading;
        this.depth = depth;
        this.type = type;
    }

    /** The name in {@code --outfmt} and in JSON. */
    String key() {
        return key;
    }

    /** The name in format 7's comment. */
    String heading() {
        return heading;
    }

    /** How much of an alignment must be computed to fill the column. */
    Depth depth() {
        return depth;
    }

    Type type() {
        return type;
    }

    /** Appends a row's value. The switch has no default, so a column without a case does not compile. */
    TextBuffer write(Row row, TargetNames names, Escaping escaping, TextBuffer text) {
        Hit hit = row.hit();
        Alignment alignment = hit.alignment();
        return switch (this) {
            case QSEQID, QACC, QACCVER -> escaping.put(TextBuffer.id(hit.query()), text);
            case SSEQID -> escaping.put(names.id(), text);
            case SACC -> escaping.put(names.accession(false), text);
            case SACCVER -> escaping.put(names.accession(true), text);
            case SALLSEQID -> escaping.put(names.allSeqIds(), text);
            case SALLACC -> escaping.put(names.allAccessions(), text);
            // A query's id is never parsed.
            case QGI -> text.put('0');
            case SGI, SALLGI -> escaping.put(names.gis(this == SALLGI), text);
            case PIDENT -> Numbers.percent(text, hit.identities(), hit.length(), 3);
            case LENGTH -> text.number(hit.length());
            case MISMATCH -> text.number(hit.mismatches());
            case GAPOPEN -> text.number(hit.gapOpenings());
            case QSTART -> text.number(alignment.queryStart());
            case QEND -> text.number(alignment.queryEnd());
            case SSTART -> text.number(alignment.targetStart());
            case SEND -> text.number(alignment.targetEnd());
            case EVALUE -> row.evalue(text);
            case BITSCORE -> row.bitScore(text);
            case SCORE -> row.score(text);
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
            // The symbol of a forward frameshift is a backslash, which JSON must escape.
            case QSEQ ->
                hit.frameshifts() > 0
                        ? escaping.put(hit.alignedQuery(), text)
                        : Row.aligned(row.alignedStrings().query(), text);
            case SSEQ -> Row.aligned(row.alignedStrings().target(), text);
            case QTITLE -> escaping.put(hit.query().title(), text);
            case STITLE -> escaping.put(names.header(), text);
            case SALLTITLES -> escaping.put(names.allTitles(), text);
            case STAXIDS -> text.put(names.taxids());
            case STAXID -> text.put(names.taxid());
            case SSCINAMES, SSCINAME ->
                escaping.put(names.taxonNames(TaxonNames.Kind.SCIENTIFIC, this == SSCINAMES), text);
            case SCOMNAMES, SCOMNAME -> escaping.put(names.taxonNames(TaxonNames.Kind.COMMON, this == SCOMNAMES), text);
            case SBLASTNAMES, SBLASTNAME ->
                escaping.put(names.taxonNames(TaxonNames.Kind.BLAST, this == SBLASTNAMES), text);
            case SSKINGDOMS, SSKINGDOM ->
                escaping.put(names.taxonNames(TaxonNames.Kind.KINGDOM, this == SSKINGDOMS), text);
            case QCOVHSP -> text.number(QueryCoverage.rounded(hit.queryCoverage()));
            case SCOVHSP -> text.number(QueryCoverage.rounded(hit.targetCoverage()));
            case QCOVS -> text.number(row.coverageByTarget());
            case BTOP ->
                hit.frameshifts() > 0
                        ? escaping.put(row.btop(new TextBuffer(hit.length())).toString(), text)
                        : row.btop(text);
            case CIGAR -> hit.frameshifts() > 0 ? escaping.put(alignment.cigar(), text) : row.cigar(text);
        };
    }
}
