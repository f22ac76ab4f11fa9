package org.swale.longpair.checkpoint;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Cell;
import org.swale.device.shape.tile.Border;
import org.swale.longpair.matrix.PackedBorder;
import org.swale.longpair.matrix.PairMatrix;
import org.swale.longpair.matrix.SavedLine;
import org.swale.longpair.matrix.TileGrid;
import org.swale.longpair.sweep.SweepFront;

/** Stores one sweep's front. Saved borders never change, so each goes into the log once; the rest is in the head. */
final class FrontCodec {
    private final Set<Long> logged = new HashSet<>();

    /** Writes the saved borders that the log does not have yet. */
    void writeLog(SweepFront front, DataOutputStream out) throws IOException {
        List<SavedLine> lines = front.blocks().lines();
        for (int line = 0; line < lines.size(); line++) {
            @Nullable PackedBorder[] pieces = lines.get(line).pieces();
            for (int piece = 0; piece < pieces.length; piece++) {
                if (pieces[piece] != null && logged.add(key(line, piece))) {
                    out.writeInt(line);
                    out.writeInt(piece);
                    write(pieces[piece], out);
                }
            }
        }
    }

    void writeHead(SweepFront front, DataOutputStream out) throws IOException {
        TileGrid grid = front.blocks().grid();
        for (int value :
                List.of(grid.tileRows(), grid.tileColumns(), grid.blockRows(), grid.blockColumns(), logged.size())) {
            out.writeInt(value);
        }
        for (int column = 0; column < front.done().length; column++) {
            out.writeInt(front.done()[column]);
            write(PackedBorder.of(front.above()[column]), out);
        }
        for (Border border : front.before()) {
            write(PackedBorder.of(border), out);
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

    SweepFront read(PairMatrix problem, DataInputStream head, DataInputStream log) throws IOException {
        TileGrid grid = new TileGrid(head.readInt(), head.readInt(), head.readInt(), head.readInt());
        SweepFront front = SweepFront.start(problem, problem.whole(), grid);
        for (int count = head.readInt(); count > 0; count--) {
            int line = log.readInt();
            int piece = log.readInt();
            front.blocks().lines().get(line).pieces()[piece] = readPacked(log);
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

    private static void write(@Nullable PackedBorder border, DataOutputStream out) throws IOException {
        out.writeInt(border == null ? 0 : border.cells());
        if (border != null) {
            out.writeInt(border.bytes().length);
            out.write(border.bytes());
        }
    }

    private static @Nullable PackedBorder readPacked(DataInputStream in) throws IOException {
        int cells = in.readInt();
        return cells == 0 ? null : new PackedBorder(cells, in.readNBytes(in.readInt()));
    }

    private static @Nullable Border read(DataInputStream in) throws IOException {
        PackedBorder border = readPacked(in);
        return border == null ? null : border.unpack();
    }
}
