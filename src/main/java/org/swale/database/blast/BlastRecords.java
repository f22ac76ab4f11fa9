package org.swale.database.blast;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeSet;
import org.swale.sequence.Alphabet;
import org.swale.sequence.BlastFields;
import org.swale.sequence.RecordSink;
import org.swale.sequence.Sequence;
import org.swale.support.SwaleException;

/** Makes records of the headers and residues of whole volumes. Nucleotides come as letters, and amino acids as stored. */
record BlastRecords(List<BlastVolume> volumes) implements RecordSink.Encoding {
    /** Code 0 is a hyphen. It becomes X and is not dropped, so that coordinates agree with BLAST's. */
    static final byte[] AMINO_ACIDS =
            Arrays.copyOf("XABCDEFGHIKLMNPQRSTVWXYZU*OJ".getBytes(StandardCharsets.US_ASCII), 256);

    @Override
    public byte letter(int residue) {
        if (volumes.get(0).alphabet() == Alphabet.PROTEIN) {
            return AMINO_ACIDS[residue];
        }
        return (byte) (residue >= 'A' && residue <= 'Z' ? residue : 0);
    }

    @Override
    public Sequence record(long ordinal, byte[] header, byte[] letters) {
        int volume = 0;
        long number = ordinal + 1;
        while (number > volumes.get(volume).count()) {
            number -= volumes.get(volume++).count();
        }
        List<Definition> definitions = BlastHeader.definitions(header);
        if (definitions == null) {
            throw new SwaleException(volumes.get(volume).file("hr") + ": it is damaged in record " + number
                    + ". Copy or make the database again.");
        }
        return record(definitions, number, letters);
    }

    /** As in BLAST, the first definition names the record. Without a title, its number in its volume does. */
    static Sequence record(List<Definition> definitions, long number, byte[] letters) {
        Set<Integer> taxids = new TreeSet<>();
        StringBuilder moreTitles = new StringBuilder();
        Definition first = definitions.get(0);
        StringBuilder seqIds = new StringBuilder(first.seqId());
        StringBuilder moreAccessions = new StringBuilder();
        for (int i = 0; i < definitions.size(); i++) {
            taxids.addAll(definitions.get(i).taxids());
            if (i > 0) {
                moreTitles.append("<>").append(definitions.get(i).description());
                seqIds.append(';').append(definitions.get(i).seqId());
                moreAccessions.append(';').append(definitions.get(i).accession());
            }
        }
        StringJoiner taxa = new StringJoiner(";");
        for (int taxid : taxids) {
            taxa.add(Integer.toString(taxid));
        }
        String taxid = taxids.size() == 1
                ? ""
                : first.taxids().get(first.taxids().size() - 1).toString();
        String title = (first.id() + " " + first.description()).trim();
        return new Sequence(
                title.isEmpty() ? "unnamed_" + number : title,
                new BlastFields(
                        first.accession(),
                        first.version(),
                        taxa.toString(),
                        moreTitles.toString(),
                        seqIds.toString(),
                        moreAccessions.toString(),
                        taxid),
                letters);
    }
}
