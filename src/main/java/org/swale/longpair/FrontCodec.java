package org.swale.longpair;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Cell;
import org.swale.device.Border;

/** Stores one sweep's front. Saved borders never change, so each goes into the log once; the rest is in the head. */
final class FrontCodec {
    private static final int MOST_BYTES = 5;

    private final Set<Long> logged = new HashSet<>();
    private byte[] buffer = new byte[0];
    private int position;

    /** Writes the saved borders that the log does not have yet. */
    void writeLog(Front front, DataOutputStream out) throws IOException {
        List<Line> lines = front.blocks().lines();
        for (int line = 0; line < lines.size(); line++) {
            @Nullable Border[] pieces = lines.get(line).pieces();
            for (int piece = 0; piece < pieces.length; piece++) {
                if (pieces[piece] != null && logged.add(key(line, piece))) {
                    out.writeInt(line);
                    out.writeInt(piece);
                    write(pieces[piece], out);
                }
            }
        }
    }

    void writeHead(Front front, DataOutputStream out) throws IOException {
        Grid grid = front.blocks().grid();
        for (int value :
                List.of(grid.tileRows(), grid.tileColumns(), grid.blockRows(), grid.blockColumns(), logged.size())) {
            out.writeInt(value);
        }
        for (int column = 0; column < front.done().length; column++) {
            out.writeInt(front.done()[column]);
            write(front.above()[column], out);
        }
        for (Border border : front.before()) {
            write(border, out);
        }
        for (Cell best : front.blocks().bests()) {
            out.writeBoolean(best != null);
            if (best != null) {
                out.writeInt(best.score());
                out.writeInt(best.row());
                out.writeInt(best.column());
            }
        }
    }

    Front read(Problem problem, DataInputStream head, DataInputStream log) throws IOException {
        Grid grid = new Grid(head.readInt(), head.readInt(), head.readInt(), head.readInt());
        Front front = Front.start(problem, problem.whole(), grid);
        for (int count = head.readInt(); count > 0; count--) {
            int line = log.readInt();
            int piece = log.readInt();
            front.blocks().lines().get(line).pieces()[piece] = read(log);
            logged.add(key(line, piece));
        }
        for (int column = 0; column < front.done().length; column++) {
            front.done()[column] = head.readInt();
            front.above()[column] = read(head);
        }
        for (int row = 0; row < front.before().length; row++) {
            front.before()[row] = read(head);
        }
        @Nullable Cell[] bests = front.blocks().bests();
        for (int block = 0; block < bests.length; block++) {
            bests[block] = head.readBoolean() ? new Cell(head.readInt(), head.readInt(), head.readInt()) : null;
        }
        return front;
    }

    private static long key(int line, int piece) {
        return ((long) line << Integer.SIZE) + piece;
    }

    /** Neighbouring scores are close, so as steps they take two bytes a cell. */
    private void write(@Nullable Border border, DataOutputStream out) throws IOException {
        out.writeInt(border == null ? 0 : border.cells());
        if (border != null) {
            int[] h = border.h();
            reserve(2 * MOST_BYTES * h.length);
            put(h[0]);
            for (int cell = 1; cell < h.length; cell++) {
                put(h[cell] - h[cell - 1]);
                put(border.gap()[cell] - h[cell]);
            }
            out.writeInt(position);
            out.write(buffer, 0, position);
        }
    }

    private @Nullable Border read(DataInputStream in) throws IOException {
        int cells = in.readInt();
        if (cells == 0) {
            return null;
        }
        int bytes = in.readInt();
        reserve(bytes);
        in.readFully(buffer, 0, bytes);
        Border border = Border.of(cells);
        border.h()[0] = get();
        for (int cell = 1; cell <= cells; cell++) {
            border.h()[cell] = border.h()[cell - 1] + get();
            border.gap()[cell] = border.h()[cell] + get();
        }
        return border;
    }

    private void reserve(int bytes) {
        buffer = buffer.length >= bytes ? buffer : new byte[bytes];
        position = 0;
    }

    private void put(int value) {
        int rest = (value << 1) ^ (value >> 31);
        for (; (rest >>> 7) != 0; rest >>>= 7) {
            buffer[position++] = (byte) (rest | 0x80);
        }
        buffer[position++] = (byte) rest;
    }

    private int get() {
        int folded = 0;
        for (int shift = 0; ; shift += 7) {
            byte next = buffer[position++];
            folded |= (next & 0x7f) << shift;
            if (next >= 0) {
                return (folded >>> 1) ^ -(folded & 1);
            }
        }
    }
}
