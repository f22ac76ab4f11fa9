package org.swale.report;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.swale.report.text.TextBuffer;
import org.swale.sequence.BlastFields;
import org.swale.sequence.Sequence;

/** The ids, titles and taxa by which BLAST's formats name a target. Only a BLAST database has more than a header. */
final class TargetNames {
    /** What BLAST prints for a value that it lacks. */
    static final String UNKNOWN = "N/A";

    private final Sequence target;
    private final boolean blastStyle;
    private final TaxonNames taxonNames;
    private final @Nullable BlastFields fields;

    /** In BLAST's style, a parsed id has its prefix, and is no part of the title. */
    TargetNames(Sequence target, boolean blastStyle, TaxonNames taxonNames) {
        this.blastStyle = blastStyle;
        this.taxonNames = taxonNames;
        this.target = target;
        fields = target.blastFields();
    }

    /** The fields of a database that was made with {@code -parse_seqids}, or else null. */
    private @Nullable BlastFields parsed() {
        return fields == null || fields.accession().isEmpty() ? null : fields;
    }

    private boolean isParsed() {
        return parsed() != null;
    }

    String id() {
        return blastStyle ? seqId() : TextBuffer.id(target);
    }

    String header() {
        return !blastStyle ? target.title() : title().isEmpty() ? UNKNOWN : title();
    }

    /** The names of all the target's taxa, or of the first definition's. */
    String taxonNames(TaxonNames.Kind kind, boolean all) {
        return taxonNames.of(all ? taxids() : taxid(), kind);
    }

    /** The accession in a BLAST database that has them, and else the id. */
    String accession(boolean withVersion) {
        BlastFields parsed = parsed();
        if (parsed == null) {
            return TextBuffer.id(target);
        }
        return withVersion && !parsed.version().isEmpty()
                ? parsed.accession() + "." + parsed.version()
                : parsed.accession();
    }

    String allAccessions() {
        return accession(false) + (fields == null ? "" : fields.moreAccessions());
    }

    /** The ids of all definitions as BLAST spells them, such as {@code ref|NP_000001.1|}, between semicolons. */
    String allSeqIds() {
        BlastFields parsed = parsed();
        return parsed == null || parsed.seqIds().isEmpty() ? TextBuffer.id(target) : parsed.seqIds();
    }

    private String seqId() {
        String all = allSeqIds();
        int end = isParsed() ? all.indexOf(';') : -1;
        return end < 0 ? all : all.substring(0, end);
    }

    /** The id that makeblastdb made up for a record whose header it did not parse; empty for any other record. */
    String ordinalId() {
        return fields == null || isParsed() ? "" : fields.seqIds();
    }

    /** The GI numbers of the first definition or of all, with 0 for none. */
    String gis(boolean all) {
        List<String> gis = new ArrayList<>();
        for (String id : (all ? allSeqIds() : seqId()).split(";", -1)) {
            gis.add(id.startsWith("gi|") ? id.split("\\|", -1)[1] : "0");
        }
        return isParsed() ? String.join(";", gis) : "0";
    }

    /** The header after its first word. */
    String description() {
        return target.title().substring(target.id().length()).trim();
    }

    /** The first definition's title. As in BLAST, a parsed id is no part of it. */
    String title() {
        return isParsed() ? description() : target.title();
    }

    /** The titles of all definitions, with {@code <>} between them. */
    String allTitles() {
        String all = fields == null ? title() : title() + fields.moreTitles();
        return all.isEmpty() && fields != null ? UNKNOWN : all;
    }

    String taxids() {
        return fields == null ? UNKNOWN : fields.taxids();
    }

    /** The first definition's taxon. */
    String taxid() {
        String taxid = fields == null || fields.taxid().isEmpty() ? taxids().split(";", -1)[0] : fields.taxid();
        return taxid.equals("0") ? UNKNOWN : taxid;
    }
}
