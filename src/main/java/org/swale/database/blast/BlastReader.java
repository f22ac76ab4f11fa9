package org.swale.database.blast;

import java.nio.ByteBuffer;
import java.nio.IntBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.swale.io.SequenceSource;
import org.swale.sequence.Alphabet;
import org.swale.sequence.Sequence;

/** Reads the records of BLAST volumes, in order. */
public final class BlastReader implements SequenceSource {
    private static final byte[] AMINO_ACIDS =
            Arrays.copyOf("-ABCDEFGHIKLMNPQRSTVWXYZU*OJ".getBytes(StandardCharsets.US_ASCII), 256);
    private static final byte[] BASES = {'A', 'C', 'G', 'T'};
    private static final String AMBIGUITIES = "NACMGRSVTWYHKDBN";

    /** Identical sequences share one record, whose headers can then run to many megabytes. */
    private static final int MAX_HEADERS = 1 << 28;

    private final Iterator<BlastVolume> volumes;
    private final List<BlastFile> files = new ArrayList<>();
    private @Nullable Volume current;

    public BlastReader(List<BlastVolume> volumes) {
        this.volumes = volumes.iterator();
    }

    @Override
    public @Nullable Sequence next() {
        Sequence record = current == null ? null : current.next();
        while (record == null && volumes.hasNext()) {
            close();
            current = new Volume(volumes.next());
            record = current.next();
        }
        return record;
    }

    @Override
    public void close() {
        files.forEach(BlastFile::close);
        files.clear();
    }

    private BlastFile open(Path path, long start) {
        BlastFile file = new BlastFile(path, start);
        files.add(file);
        return file;
    }

    private final class Volume {
        private final BlastVolume volume;
        private final BlastFile headerEnds;
        private final BlastFile sequenceEnds;
        private final BlastFile ambiguityStarts;
        private final BlastFile headers;
        private final BlastFile sequences;
        private int done;
        private long residues;

        Volume(BlastVolume volume) {
            this.volume = volume;
            headerEnds = open(volume.file("in"), volume.table(0));
            sequenceEnds = open(volume.file("in"), volume.table(1));
            ambiguityStarts = open(volume.file("in"), volume.table(2));
            headers = open(volume.file("hr"), headerEnds.number());
            sequences = open(volume.file("sq"), sequenceEnds.number());
        }

        @Nullable
        Sequence next() {
            if (done == volume.count()) {
                if (residues != volume.residues()) {
                    throw sequenceEnds.damaged();
                }
                return null;
            }
            done++;
            String title = BlastHeader.title(headers.until(headerEnds.number(), MAX_HEADERS));
            if (title == null) {
                throw headers.damaged();
            }
            return new Sequence(
                    title.isEmpty() ? "unnamed_" + done : title,
                    volume.alphabet() == Alphabet.DNA ? nucleotides() : protein(),
                    null);
        }

        /** One byte a residue, then a zero. */
        private byte[] protein() {
            byte[] letters = sequences.until(sequenceEnds.number() - 1, Sequence.MAX_LENGTH);
            if (sequences.until(sequences.position() + 1, 1)[0] != 0) {
                throw sequences.damaged();
            }
            residues += letters.length;
            int bits = 0x40;
            for (int i = 0; i < letters.length; i++) {
                letters[i] = AMINO_ACIDS[letters[i] & 0xff];
                bits &= letters[i];
            }
            return bits != 0 ? letters : withoutGapsAndStop(letters);
        }

        private byte[] withoutGapsAndStop(byte[] letters) {
            int kept = 0;
            for (byte letter : letters) {
                if (letter == 0) {
                    throw sequences.damaged();
                }
                if (letter != '-') {
                    letters[kept++] = letter;
                }
            }
            return Arrays.copyOf(letters, kept > 0 && letters[kept - 1] == '*' ? kept - 1 : kept);
        }

        /** Four bases a byte, the first highest. The last byte's low bits say how many it has. */
        private byte[] nucleotides() {
            byte[] packed = sequences.until(ambiguityStarts.number(), Sequence.MAX_LENGTH / 4 + 1);
            if (packed.length == 0) {
                throw sequences.damaged();
            }
            byte[] letters = new byte[4 * (packed.length - 1) + (packed[packed.length - 1] & 3)];
            for (int i = 0; i < letters.length; i++) {
                letters[i] = BASES[packed[i >> 2] >> (6 - 2 * (i & 3)) & 3];
            }
            residues += letters.length;
            byte[] ambiguities = sequences.until(sequenceEnds.number(), Sequence.MAX_LENGTH);
            if (ambiguities.length > 0) {
                restore(letters, ByteBuffer.wrap(ambiguities).asIntBuffer());
            }
            return letters;
        }

        /**
         * A count of words, then runs of a 4-bit letter, a length less one and a position. Those two have 4 and 24
         * bits, or, if the count's top bit is set, 12 bits and a word of their own.
         */
        private void restore(byte[] letters, IntBuffer words) {
            int head = words.hasRemaining() ? words.get() : -1;
            boolean wide = head < 0;
            if ((head & Integer.MAX_VALUE) != words.remaining() || (wide && words.remaining() % 2 != 0)) {
                throw sequences.damaged();
            }
            while (words.hasRemaining()) {
                int run = words.get();
                int length = 1 + (wide ? run >>> 16 & 0xfff : run >>> 24 & 0xf);
                int from = wide ? words.get() : run & 0xffffff;
                if (from < 0 || from > letters.length - length) {
                    throw sequences.damaged();
                }
                Arrays.fill(letters, from, from + length, (byte) AMBIGUITIES.charAt(run >>> 28));
            }
        }
    }
}
