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
import org.swale.longpair.sweep.SweepState;

/** Stores a sweep's state in a {@link Journal}. Saved borders never change, so each goes into the log once. */
final class SweepCodec {
    private final Set<Long> logged = new HashSet<>();

    /** Writes the saved borders that the log does not have yet. */
    void writeLog(SweepState state, DataOutputStream out) throws IOException {
        List<SavedLine> lines = state.blocks().lines();
        for (int line = 0; line < lines.size(); line++) {
            @Nullable PackedBorder[] borders = lines.get(line).borders();
            for (int tile = 0; tile < borders.length; tile++) {
                if (borders[tile] != null && logged.add(key(line, tile))) {
                    out.writeInt(line);
                    out.writeInt(tile);
                    write(borders[tile], out);
                }
            }
        }
    }

    void writeHead(SweepState state, DataOutputStream out) throws IOException {
        TileGrid grid = state.blocks().grid();
        for (int value :
                List.of(grid.tileRows(), grid.tileColumns(), grid.blockRows(), grid.blockColumns(), logged.size())) {
            out.writeInt(value);
        }
        for (int column = 0; column < state.finished().length; column++) {
            out.writeInt(state.finished()[column]);
            write(PackedBorder.of(state.bottoms()[column]), out);
        }
        for (Border border : state.rights()) {
            write(PackedBorder.of(border), out);
        }
        for (Cell best : state.blocks().bests()) {
            out.writeBoolean(best != null);
            if (best != null) {
                out.writeInt(best.score());
                out.writeInt(best.row());
                out.writeInt(best.column());
            }
        }
    }

    SweepState read(PairMatrix matrix, DataInputStream head, DataInputStream log) throws IOException {
        TileGrid grid = new TileGrid(head.readInt(), head.readInt(), head.readInt(), head.readInt());
        SweepState state = SweepState.start(matrix, matrix.whole(), grid);
        for (int count = head.readInt(); count > 0; count--) {
            int line = log.readInt();
            int tile = log.readInt();
            state.blocks().lines().get(line).borders()[tile] = readPacked(log);
            logged.add(key(line, tile));
        }
        for (int column = 0; column < state.finished().length; column++) {
            state.finished()[column] = head.readInt();
            state.bottoms()[column] = read(head);
        }
        for (int row = 0; row < state.rights().length; row++) {
            state.rights()[row] = read(head);
        }
        @Nullable Cell[] bests = state.blocks().bests();
        for (int block = 0; block < bests.length; block++) {
            bests[block] = head.readBoolean() ? new Cell(head.readInt(), head.readInt(), head.readInt()) : null;
        }
        return state;
    }

    private static long key(int line, int tile) {
        return ((long) line << Integer.SIZE) + tile;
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
