package org.swale.sequence;

import java.io.ByteArrayOutputStream;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;
import org.swale.support.Internal;
import org.swale.support.SwaleException;

/**
 * An immutable named sequence. Its letters are kept in upper case. Which of them were in lower case matters only to a
 * search that masks those, and never to {@link #equals}.
 */
public final class Sequence implements Serializable {
    private static final long serialVersionUID = 1;

    /** The most residues that one sequence may have. */
    @Internal
    public static final int MAX_LENGTH = 1_000_000_000;

    /** UTF-8 never has this byte, so it can set the fields of a stored header apart. */
    private static final byte FIELD_MARK = (byte) 0xff;

    private final String title;
    private final byte[] residues;
    private final byte @Nullable [] qualities;
    private final @Nullable BitSet lowerCase;
    private final @Nullable BlastFields blastFields;
    private final @Nullable Excerpt excerpt;

    /** Takes over the arrays unchecked: upper-case letters or {@code *}, and Phred+33 qualities of the same length. */
    @Internal
    public Sequence(String title, byte[] residues, byte @Nullable [] qualities) {
        this(title, residues, qualities, null);
    }

    /** Also takes over the positions, from 0, of the letters that the input had in lower case. */
    @Internal
    public Sequence(String title, byte[] residues, byte @Nullable [] qualities, @Nullable BitSet lowerCase) {
        this(title, residues, qualities, lowerCase, null, null);
    }

    /** A record of a BLAST database. */
    @Internal
    public Sequence(String title, BlastFields blastFields, byte[] residues) {
        this(title, residues, null, null, blastFields, null);
    }

    private Sequence(
            String title,
            byte[] residues,
            byte @Nullable [] qualities,
            @Nullable BitSet lowerCase,
            @Nullable BlastFields blastFields,
            @Nullable Excerpt excerpt) {
        this.excerpt = excerpt;
        this.blastFields = blastFields;
        this.lowerCase = lowerCase == null || lowerCase.isEmpty() ? null : lowerCase;
        this.title = title;
        this.residues = residues;
        this.qualities = qualities;
    }

    /**
     * Makes a sequence from text.
     *
     * @param title a header line, whose first word is the id
     * @param letters letters of either case, and {@code *} for a stop; a final {@code *} is dropped
     * @throws SwaleException if there is any other character
     */
    public static Sequence of(String title, CharSequence letters) {
        int length = letters.length();
        byte[] residues = new byte[length > 0 && letters.charAt(length - 1) == '*' ? length - 1 : length];
        BitSet lowerCase = new BitSet(0);
        for (int i = 0; i < residues.length; i++) {
            char letter = letters.charAt(i);
            int upper = letter >= 'a' && letter <= 'z' ? letter - 'a' + 'A' : letter;
            if ((upper < 'A' || upper > 'Z') && upper != '*') {
                throw new SwaleException(title + ", position " + (i + 1) + ": '" + letter + "' is not a residue");
            }
            residues[i] = (byte) upper;
            if (upper != letter) {
                lowerCase.set(i);
            }
        }
        return new Sequence(title.strip(), residues, null, lowerCase);
    }

    /** Restores a record from its {@link #storedHeader}, and takes over the other arguments. */
    @Internal
    public static Sequence restore(
            byte[] header, byte[] residues, byte @Nullable [] qualities, @Nullable BitSet lowerCase) {
        List<String> fields = new ArrayList<>(1);
        for (int from = 0, to = 0; to <= header.length; to++) {
            if (to == header.length || header[to] == FIELD_MARK) {
                fields.add(new String(header, from, to - from, StandardCharsets.UTF_8));
                from = to + 1;
            }
        }
        BlastFields blast = fields.size() < 5 ? null : BlastFields.of(fields.subList(1, fields.size()));
        return new Sequence(fields.get(0), residues, qualities, lowerCase, blast, null);
    }

    /** A longer sequence of which these residues are the kept stretches. It is only for reports, which read no others. */
    @Internal
    public Sequence asExcerpt(Excerpt stretches) {
        return new Sequence(title, residues, null, null, blastFields, stretches);
    }

    /** The stretches that {@link #residues} has, if not all. */
    @Internal
    public @Nullable Excerpt excerpt() {
        return excerpt;
    }

    /** A copy of the residues between two positions, from 0 and with the second left out. */
    @Internal
    public byte[] residues(int from, int to) {
        int start = excerpt == null ? from : excerpt.offset(from);
        return Arrays.copyOfRange(residues, start, start + to - from);
    }

    /** Tells this sequence's residues from most others. */
    @Internal
    public int checksum() {
        if (excerpt != null) {
            return excerpt.checksum();
        }
        CRC32C checksum = new CRC32C();
        checksum.update(residues);
        return (int) checksum.getValue();
    }

    /** The title in UTF-8, and then any BLAST fields, each after a byte 0xFF. Stored databases hold this form. */
    @Internal
    public byte[] storedHeader() {
        byte[] header = title.getBytes(StandardCharsets.UTF_8);
        if (blastFields == null) {
            return header;
        }
        ByteArrayOutputStream all = new ByteArrayOutputStream(header.length + 32);
        all.writeBytes(header);
        for (String field : blastFields.stored()) {
            all.write(FIELD_MARK);
            all.writeBytes(field.getBytes(StandardCharsets.UTF_8));
        }
        return all.toByteArray();
    }

    /** The accession, taxa and further titles, if the record came from a BLAST database. */
    @Internal
    public @Nullable BlastFields blastFields() {
        return blastFields;
    }

    /** The first word of the title. */
    public String id() {
        for (int i = 0; i < title.length(); i++) {
            if (title.charAt(i) <= ' ') {
                return title.substring(0, i);
            }
        }
        return title;
    }

    /** The whole header line, without its marker. */
    public String title() {
        return title;
    }

    /**
     * The accession without its version, as BLAST's {@code sacc} has it, for a record of a BLAST database that was made
     * with {@code -parse_seqids}. For any other record it is the id.
     */
    public String accession() {
        return blastFields == null || blastFields.accession().isEmpty() ? id() : blastFields.accession();
    }

    /** NCBI's numbers for the taxa of a record of a BLAST database, in rising order; empty if there are none. */
    public List<Integer> taxids() {
        return blastFields == null || blastFields.taxids().equals("0")
                ? List.of()
                : Arrays.stream(blastFields.taxids().split(";"))
                        .map(Integer::valueOf)
                        .toList();
    }

    /** The number of residues. */
    public int length() {
        return excerpt == null ? residues.length : excerpt.length();
    }

    /** The residues, in upper case. */
    public String letters() {
        return new String(residues, StandardCharsets.ISO_8859_1);
    }

    /** The residues as ASCII. This is the sequence's own array: do not write to it. */
    @Internal
    public byte[] residues() {
        return residues;
    }

    /** The Phred+33 qualities of a FASTQ record. This is the sequence's own array: do not write to it. */
    @Internal
    public byte @Nullable [] qualities() {
        return qualities;
    }

    /** Whether the input had any of the letters in lower case. */
    @Internal
    public boolean hasLowerCase() {
        return lowerCase != null;
    }

    /** The positions, from 0, of the letters that were in lower case. This is the sequence's own set: do not change it. */
    @Internal
    public BitSet lowerCase() {
        return lowerCase == null ? new BitSet(0) : lowerCase;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Sequence that
                && title.equals(that.title)
                && Objects.equals(excerpt, that.excerpt)
                && Arrays.equals(residues, that.residues)
                && Arrays.equals(qualities, that.qualities);
    }

    @Override
    public int hashCode() {
        return 31 * title.hashCode() + Arrays.hashCode(residues);
    }

    @Override
    public String toString() {
        return id() + " (" + length() + " residues)";
    }
}
