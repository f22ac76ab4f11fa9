package org.swale.database.blast;

import java.nio.file.Path;
import org.swale.sequence.Alphabet;

/**
 * The index of one volume of a BLAST database, in format 4 or 5.
 *
 * @param offsets where the index's tables start. Each has {@code count + 1} unsigned big-endian offsets: first of the
 *     headers, then of the sequences, then for nucleotides of the ambiguities.
 */
record BlastVolume(Path base, Alphabet alphabet, int count, long residues, long offsets) {
    /** A file of a database, such as {@code nr.00.pin} for the kind {@code in}. */
    static Path file(Path base, Alphabet alphabet, String kind) {
        return Path.of(base + (alphabet == Alphabet.DNA ? ".n" : ".p") + kind);
    }

    Path file(String kind) {
        return file(base, alphabet, kind);
    }

    /** Where one of the index's tables starts. */
    long table(int number) {
        return offsets + number * (count + 1L) * Integer.BYTES;
    }

    /** Reads the index's head, and checks that no file of the volume is cut short. */
    static BlastVolume open(Path base, Alphabet alphabet) {
        BlastVolume volume;
        try (BlastFile index = new BlastFile(file(base, alphabet, "in"), 0)) {
            long version = index.number();
            if (version != 4 && version != 5) {
                throw index.error("this is not the index of a BLAST database in format 4 or 5");
            }
            if (index.number() != (alphabet == Alphabet.DNA ? 0 : 1)) {
                throw index.damaged();
            }
            index.skip(version == 5 ? Integer.BYTES : 0); // the volume's number
            for (int text = version == 5 ? 3 : 2; text > 0; text--) {
                index.skip(index.number()); // the title, the name of format 5's lookup file, and the date
            }
            int count = (int) index.number();
            long residues = Long.reverseBytes(index.number() << Integer.SIZE | index.number());
            index.skip(Integer.BYTES); // the longest sequence
            volume = new BlastVolume(base, alphabet, count, residues, index.position());
            if (count < 0 || residues < 0) {
                throw index.damaged();
            }
            index.require(volume.table(alphabet == Alphabet.DNA ? 3 : 2));
        }
        for (int table = 0; table < 2; table++) {
            try (BlastFile last = new BlastFile(volume.file("in"), volume.table(table + 1) - Integer.BYTES);
                    BlastFile data = new BlastFile(volume.file(table == 0 ? "hr" : "sq"), 0)) {
                data.require(last.number());
            }
        }
        return volume;
    }
}
