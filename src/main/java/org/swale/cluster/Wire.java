package org.swale.cluster;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInput;
import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.swale.alignment.Alignment;
import org.swale.alignment.Cigar;
import org.swale.alignment.Frameshift;
import org.swale.alignment.Strand;
import org.swale.sequence.Excerpt;
import org.swale.sequence.Sequence;

/** Sequences and alignments as bytes, between processes of one release. Nothing in this form outlives a job. */
final class Wire {
    private Wire() {}

    static byte[] bytes(Writer writer) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (DataOutputStream out = new DataOutputStream(bytes)) {
            writer.write(out);
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
        return bytes.toByteArray();
    }

    static <T> T read(byte[] bytes, Reader<T> reader) {
        try {
            return reader.read(new DataInputStream(new ByteArrayInputStream(bytes)));
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
    }

    /** Returns the number of bytes written. */
    static long write(DataOutput out, Sequence sequence) throws IOException {
        byte[] title = sequence.storedHeader();
        byte[] lowerCase = sequence.lowerCase().toByteArray();
        byte[] qualities = sequence.qualities();
        out.writeLong((long) title.length << 32 | (long) sequence.residues().length << 1 | (qualities == null ? 0 : 1));
        out.writeInt(lowerCase.length);
        out.write(lowerCase);
        out.write(title);
        out.write(sequence.residues());
        if (qualities != null) {
            out.write(qualities);
        }
        return Long.BYTES
                + Integer.BYTES
                + (long) lowerCase.length
                + title.length
                + (qualities == null ? 1L : 2L) * sequence.length();
    }

    static Sequence sequence(DataInput in) throws IOException {
        long head = in.readLong();
        int length = (int) head >>> 1;
        BitSet lowerCase = BitSet.valueOf(array(in, in.readInt()));
        byte[] title = array(in, (int) (head >>> 32));
        return Sequence.restore(title, array(in, length), (head & 1) == 0 ? null : array(in, length), lowerCase);
    }

    /** A hit's target, which may be an excerpt. */
    static void writeTarget(DataOutput out, Sequence target) throws IOException {
        write(out, target);
        Excerpt excerpt = target.excerpt();
        out.writeInt(excerpt == null ? 0 : excerpt.starts().length);
        if (excerpt != null) {
            for (int stretch = 0; stretch < excerpt.starts().length; stretch++) {
                out.writeInt(excerpt.starts()[stretch]);
                out.writeInt(excerpt.offsets()[stretch]);
            }
            out.writeInt(excerpt.length());
            out.writeInt(excerpt.checksum());
        }
    }

    static Sequence target(DataInput in) throws IOException {
        Sequence kept = sequence(in);
        int[] starts = new int[in.readInt()];
        int[] offsets = new int[starts.length];
        for (int stretch = 0; stretch < starts.length; stretch++) {
            starts[stretch] = in.readInt();
            offsets[stretch] = in.readInt();
        }
        return starts.length == 0 ? kept : kept.asExcerpt(new Excerpt(in.readInt(), in.readInt(), starts, offsets));
    }

    private static byte[] array(DataInput in, int length) throws IOException {
        byte[] array = new byte[length];
        in.readFully(array);
        return array;
    }

    static void write(DataOutput out, Alignment alignment) throws IOException {
        Cigar path = alignment.path();
        ByteBuffer fields = ByteBuffer.allocate(Integer.BYTES * (6 + path.runs()))
                .putInt(path.runs() << 1 | alignment.strand().ordinal())
                .putInt(alignment.score())
                .putInt(alignment.queryStart())
                .putInt(alignment.queryEnd())
                .putInt(alignment.targetStart())
                .putInt(alignment.targetEnd());
        for (int run = 0; run < path.runs(); run++) {
            fields.putInt(path.length(run) << 2 | path.operation(run));
        }
        out.write(fields.array());
        out.writeInt(path.frameshifts().size());
        for (Frameshift shift : path.frameshifts()) {
            out.writeInt(shift.columnsBefore());
            out.writeByte(shift.bases());
        }
    }

    static Alignment alignment(DataInput in) throws IOException {
        int head = in.readInt();
        ByteBuffer fields = ByteBuffer.wrap(array(in, Integer.BYTES * (5 + (head >>> 1))));
        Cigar.Builder path = new Cigar.Builder();
        for (int at = 5 * Integer.BYTES; at < fields.limit(); at += Integer.BYTES) {
            path.add(fields.getInt(at) & 3, fields.getInt(at) >>> 2);
        }
        List<Frameshift> shifts = new ArrayList<>();
        for (int count = in.readInt(); count > 0; count--) {
            shifts.add(new Frameshift(in.readInt(), in.readByte()));
        }
        return new Alignment(
                fields.getInt(),
                fields.getInt(),
                fields.getInt(),
                fields.getInt(),
                fields.getInt(),
                (head & 1) == Strand.PLUS.ordinal() ? Strand.PLUS : Strand.MINUS,
                path.build().with(shifts));
    }

    /** Writes to memory. */
    interface Writer {
        void write(DataOutputStream out) throws IOException;
    }

    /** Reads from memory. */
    interface Reader<T> {
        T read(DataInputStream in) throws IOException;
    }
}
