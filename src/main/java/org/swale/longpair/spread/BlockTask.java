package org.swale.longpair.spread;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;
import org.swale.longpair.matrix.KnownEdge;
import org.swale.longpair.matrix.PackedBorder;
import org.swale.longpair.matrix.Region;
import org.swale.longpair.matrix.SavedLine;
import org.swale.longpair.matrix.TileGrid;
import org.swale.longpair.spread.Machines.Shared;
import org.swale.longpair.stages.LocalStages;
import org.swale.longpair.trace.PathSegment;
import org.swale.longpair.trace.TracePosition;
import org.swale.longpair.trace.Tracer;
import org.swale.schedule.Engine;

/** Traces the path back from a position through one block. It needs only that block's two saved edges. */
record BlockTask(Shared<SharedMatrix> shared, Shared<Edges> edges, TileGrid grid, TracePosition end)
        implements Machines.Task<PathSegment> {
    /** The row above a block, and the column before it. */
    record Edges(SavedLine top, SavedLine left) implements Serializable {
        static Edges of(Region part, TileGrid grid, int lowest) {
            return new Edges(
                    cut(part.top(), part.column(), part.endColumn(), grid.tileColumns(), lowest),
                    cut(part.left(), part.row(), part.endRow(), grid.tileRows(), lowest));
        }

        private static SavedLine cut(KnownEdge edge, int from, int to, int tileLength, int lowest) {
            @Nullable PackedBorder[] borders = new PackedBorder[(to - from - 1) / tileLength + 1];
            for (int tile = 0, at = from; at < to; tile++, at += tileLength) {
                borders[tile] = edge instanceof SavedLine saved
                        ? saved.borders()[(at - saved.origin()) / tileLength]
                        : PackedBorder.of(edge.slice(at, Math.min(to, at + tileLength)));
            }
            return new SavedLine(from, tileLength, borders, lowest);
        }
    }

    @Override
    public PathSegment on(Engine engine) {
        SharedMatrix own = shared.value();
        LocalStages stages = own.stages(engine);
        SavedLine top = edges.value().top();
        SavedLine left = edges.value().left();
        Region part = new Region(left.origin(), top.origin(), end.row(), end.column(), top, left);
        return new Tracer(own.matrix(), stages.scheduler(), own.sizes(), stages.tracingBytes())
                .through(part, grid, end);
    }
}
