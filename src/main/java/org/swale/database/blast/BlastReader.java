package org.swale.database.blast;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.IntBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.swale.io.SequenceSource;
import org.swale.sequence.Alphabet;
import org.swale.sequence.RecordSink;
import org.swale.sequence.Sequence;
import org.swale.support.SwaleException;

/** Reads the records of BLAST volumes, in order. A record is left out unless one of its definitions is selected. */
final class BlastReader implements SequenceSource {
    /** The letters of each byte of bases, the first highest. */
    private static final int[] FOUR_BASES = fourBases();

    private static final String AMBIGUITIES = "NACMGRSVTWYHKDBN";

    /** Identical sequences share one record, whose headers can then run to many megabytes. */
    private static final int MAX_HEADERS = 1 << 28;

    private final Iterator<Map.Entry<BlastVolume, Predicate<Definition>>> volumes;
    private final String noRecords;
    private final @Nullable BlastRecords unparsed;
    private boolean anyRecord;
    private final List<BlastFile> files = new ArrayList<>();
    private @Nullable Volume current;

    /**
     * Starts before the first record.
     *
     * @param whole whether every definition is selected, so that no header need be parsed until its record is a hit
     * @param noRecords the error if no record is selected
     */
    BlastReader(Map<BlastVolume, Predicate<Definition>> volumes, boolean whole, String noRecords) {
        unparsed = whole ? new BlastRecords(List.copyOf(volumes.keySet())) : null;
        this.volumes = volumes.entrySet().iterator();
        this.noRecords = noRecords;
    }

    private static int[] fourBases() {
        int[] fours = new int[256];
        for (int packed = 0; packed < fours.length; packed++) {
            for (int base = 0; base < 4; base++) {
                fours[packed] |= "ACGT".charAt(packed >> 2 * base & 3) << 8 * base;
            }
        }
        return fours;
    }

    @Override
    public @Nullable Sequence next() {
        Sequence record = current == null ? null : current.next();
        while (record == null && volumes.hasNext()) {
            record = nextVolume().next();
        }
        anyRecord |= record != null;
        if (!anyRecord) {
            throw new SwaleException(noRecords);
        }
        return record;
    }

    @Override
    public boolean nextInto(RecordSink sink) {
        if (unparsed == null) {
            return SequenceSource.super.nextInto(sink);
        }
        boolean found = current != null && current.nextInto(sink);
        while (!found && volumes.hasNext()) {
            found = nextVolume().nextInto(sink);
        }
        return found;
    }

    @Override
    public RecordSink.@Nullable Encoding encoding() {
        return unparsed;
    }

    private Volume nextVolume() {
        close();
        Map.Entry<BlastVolume, Predicate<Definition>> volume = volumes.next();
        current = new Volume(volume.getKey(), volume.getValue());
        return current;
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
        private final Predicate<Definition> selected;
        private boolean anySkipped;
        private int done;
        private long residues;

        Volume(BlastVolume volume, Predicate<Definition> selected) {
            this.selected = selected;
            this.volume = volume;
            headerEnds = open(volume.file("in"), volume.table(0));
            sequenceEnds = open(volume.file("in"), volume.table(1));
            ambiguityStarts = open(volume.file("in"), volume.table(2));
            headers = open(volume.file("hr"), headerEnds.number());
            sequences = open(volume.file("sq"), sequenceEnds.number());
        }

        @Nullable
        Sequence next() {
            while (done < volume.count()) {
                done++;
                List<Definition> definitions = BlastHeader.definitions(headers.until(headerEnds.number(), MAX_HEADERS));
                if (definitions == null) {
                    throw headers.damaged();
                }
                definitions.removeIf(selected.negate());
                if (!definitions.isEmpty()) {
                    return BlastRecords.record(
                            definitions, done, volume.alphabet() == Alphabet.DNA ? nucleotides() : protein());
                }
                anySkipped = true;
                sequences.skip(sequenceEnds.number() - sequences.position());
                ambiguityStarts.skip(volume.alphabet() == Alphabet.DNA ? Integer.BYTES : 0);
            }
            checkTotal();
            return null;
        }

        boolean nextInto(RecordSink sink) {
            if (done == volume.count()) {
                checkTotal();
                return false;
            }
            done++;
            int length = headers.lengthUntil(headerEnds.number(), MAX_HEADERS);
            int at = headers.take(length);
            sink.start(headers.buffer().array(), at, at + length);
            if (volume.alphabet() == Alphabet.DNA) {
                byte[] letters = nucleotides();
                return sink.append(ByteBuffer.wrap(letters).order(ByteOrder.LITTLE_ENDIAN), 0, letters.length);
            }
            length = sequences.lengthUntil(sequenceEnds.number() - 1, Sequence.MAX_LENGTH);
            at = sequences.take(length + 1);
            residues += length;
            byte[] stored = sequences.buffer().array();
            int stop = length > 0 && BlastRecords.AMINO_ACIDS[stored[at + length - 1] & 0xff] == '*' ? 1 : 0;
            if (stored[at + length] != 0 || !sink.append(sequences.buffer(), at, at + length - stop)) {
                throw sequences.damaged();
            }
            return true;
        }

        private void checkTotal() {
            if (!anySkipped && residues != volume.residues()) {
                throw sequenceEnds.damaged();
            }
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
                letters[i] = BlastRecords.AMINO_ACIDS[letters[i] & 0xff];
                bits &= letters[i];
            }
            return bits != 0 ? letters : withoutFinalStop(letters);
        }

        private byte[] withoutFinalStop(byte[] letters) {
            for (byte letter : letters) {
                if (letter == 0) {
                    throw sequences.damaged();
                }
            }
            return letters[letters.length - 1] == '*' ? Arrays.copyOf(letters, letters.length - 1) : letters;
        }

        /** Four bases a byte, the first highest. The last byte's low bits say how many it has. */
        private byte[] nucleotides() {
            byte[] packed = sequences.until(ambiguityStarts.number(), Sequence.MAX_LENGTH / 4 + 1);
            if (packed.length == 0) {
                throw sequences.damaged();
            }
            byte[] letters = new byte[4 * (packed.length - 1) + (packed[packed.length - 1] & 3)];
            ByteBuffer fours = ByteBuffer.wrap(letters);
            for (int i = 0; i < packed.length - 1; i++) {
                fours.putInt(4 * i, FOUR_BASES[packed[i] & 0xff]);
            }
            for (int i = letters.length & ~3; i < letters.length; i++) {
                letters[i] = (byte) (FOUR_BASES[packed[i >> 2] & 0xff] >> (24 - 8 * (i & 3)));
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
