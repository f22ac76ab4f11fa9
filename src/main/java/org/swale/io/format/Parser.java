package org.swale.io.format;

import java.util.BitSet;
import org.jspecify.annotations.Nullable;
import org.swale.io.text.TextInput;
import org.swale.sequence.RecordSink;
import org.swale.sequence.Sequence;

/** Reads the records of one text format. */
public abstract class Parser {
    final TextInput text;
    final ResidueBuffer residues;
    private long records;

    Parser(TextInput text, ResidueBuffer residues) {
        this.text = text;
        this.residues = residues;
    }

    /** The next record, or null at the end. */
    public abstract @Nullable Sequence next();

    /** Hands the next record to a sink if that is quicker than {@link #next}, and returns its length; or returns 0. */
    public int nextInto(RecordSink sink) {
        return 0;
    }

    /** A record with no title is named for its number, since every output needs an id. */
    final Sequence record(String title, byte[] letters, byte @Nullable [] qualities, @Nullable BitSet lowerCase) {
        return counted(
                new Sequence(title.isEmpty() ? "unnamed_" + (records + 1) : title, letters, qualities, lowerCase));
    }

    final int counted(int length) {
        records += length > 0 ? 1 : 0;
        return length;
    }

    final Sequence counted(Sequence record) {
        records++;
        return record;
    }

    /** Makes a record of the gathered residues, without a final star and with their letter case. */
    final Sequence takeRecord(String title) {
        ResidueBuffer.Cased taken = residues.takeCased();
        return record(title, taken.letters(), null, taken.lowerCase());
    }

    static boolean startsComment(int first) {
        return first == ';' || first == '#' || first == '!';
    }
}
