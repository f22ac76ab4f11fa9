package org.swale.device.family.wavefront.tile;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.swale.device.family.wavefront.team.TeamShape;
import org.swale.device.shape.tile.Border;
import org.swale.device.shape.tile.TileChain;

/**
 * Where a chain's codes and borders lie on the card. The given borders come first. A column of tiles overwrites its
 * given top border again and again, as a row of tiles does its left one, and only the borders that the host wants get
 * places of their own, after the given ones. A left or right border has a corner before each stripe's cells.
 */
final class ChainLayout {
    static final int CELL_BYTES = 2 * Integer.BYTES;

    /** A tile's offsets into the codes, and into the borders in cells. */
    static final class Place {
        int query;
        int target;
        int top;
        int bottom;
        int left;
        int right;

        /** The places of the given borders of its column and its row of tiles. */
        private int columnHome;

        private int rowHome;
        private boolean keepsRight;
    }

    private final List<TileChain.Link> tiles;
    private final TeamShape team;
    private final List<Place> places = new ArrayList<>();
    private long codes;
    private long cells;
    private final long givenCells;
    private final long firstKept;

    ChainLayout(TileChain chain, TeamShape team) {
        tiles = chain.tiles();
        this.team = team;
        boolean linked = false;
        for (TileChain.Link tile : tiles) {
            places.add(placeInputs(tile));
            linked |= tile.top() instanceof TileChain.After || tile.left() instanceof TileChain.After;
        }
        givenCells = cells;
        // Independent tiles leave their results where their inputs were.
        firstKept = linked ? cells : 0;
        for (int index = 0; index < tiles.size(); index++) {
            TileChain.Link tile = tiles.get(index);
            Place place = places.get(index);
            place.top =
                    tile.top() instanceof TileChain.After above ? places.get(above.tile()).bottom : place.columnHome;
            place.left =
                    tile.left() instanceof TileChain.After before ? places.get(before.tile()).right : place.rowHome;
            place.bottom = linked && tile.wantsBottom() ? take(tile.target().length) : place.columnHome;
            place.right = linked && place.keepsRight ? take(sideCells(tile)) : place.rowHome;
        }
    }

    private Place placeInputs(TileChain.Link tile) {
        Place place = new Place();
        place.keepsRight = tile.wantsRight();
        if (tile.top() instanceof TileChain.After above) {
            place.target = places.get(above.tile()).target;
            place.columnHome = places.get(above.tile()).columnHome;
        } else {
            place.target = (int) codes;
            codes += tile.target().length;
            place.columnHome = take(tile.target().length);
        }
        if (tile.left() instanceof TileChain.After before) {
            Place neighbour = places.get(before.tile());
            place.query = neighbour.query;
            place.rowHome = neighbour.rowHome;
            // The corner of a bottom border is the last cell of both the neighbour's borders.
            neighbour.keepsRight |=
                    tile.wantsBottom() && !tiles.get(before.tile()).wantsBottom();
        } else {
            place.query = (int) codes;
            codes += tile.query().length;
            place.rowHome = take(sideCells(tile));
        }
        return place;
    }

    private int take(int count) {
        cells += count;
        return (int) (cells - count);
    }

    private int sideCells(TileChain.Link tile) {
        return tile.query().length + team.stripes(tile.query().length);
    }

    Place place(int tile) {
        return places.get(tile);
    }

    /** How far a stripe's corner lies from the start of a left or right border. */
    int cornerOffset(int stripe) {
        return stripe * (team.rows() + 1);
    }

    long codeBytes() {
        return codes;
    }

    long borderBytes() {
        return cells * CELL_BYTES;
    }

    /** The bytes of the borders that are uploaded, from the first on. */
    long givenBytes() {
        return givenCells * CELL_BYTES;
    }

    /** Where the bytes of the borders that are downloaded begin. */
    long keptOffset() {
        return firstKept * CELL_BYTES;
    }

    /** Writes the codes and the given borders, in the order in which they were placed. */
    void write(ByteBuffer letters, ByteBuffer borders) {
        for (TileChain.Link tile : tiles) {
            if (tile.top() instanceof TileChain.Given top) {
                letters.put(tile.target());
                write(borders, top.border(), 0, tile.target().length);
            }
            if (tile.left() instanceof TileChain.Given left) {
                letters.put(tile.query());
                Border first = tile.top() instanceof TileChain.Given top ? top.border() : left.border();
                for (int row = 0; row < tile.query().length; row += team.rows()) {
                    borders.putInt((row == 0 ? first : left.border()).h()[row]).putInt(0);
                    write(borders, left.border(), row, Math.min(tile.query().length, row + team.rows()));
                }
            }
        }
    }

    private static void write(ByteBuffer borders, Border border, int from, int to) {
        for (int cell = from + 1; cell <= to; cell++) {
            borders.putInt(border.h()[cell]).putInt(border.gap()[cell]);
        }
    }

    Border readBottom(ByteBuffer borders, int index) {
        TileChain.Link tile = tiles.get(index);
        Border bottom = Border.of(tile.target().length);
        if (tile.left() instanceof TileChain.Given left) {
            bottom.h()[0] = left.border().h()[tile.query().length];
        } else if (tile.left() instanceof TileChain.After before) {
            TileChain.Link neighbour = tiles.get(before.tile());
            Place place = places.get(before.tile());
            int end =
                    neighbour.wantsBottom() ? place.bottom + neighbour.target().length : place.right + sideCells(tile);
            bottom.h()[0] = borders.getInt((end - 1) * CELL_BYTES);
        }
        read(borders, places.get(index).bottom, bottom, 0, bottom.cells());
        return bottom;
    }

    Border readRight(ByteBuffer borders, int index) {
        Border right = Border.of(tiles.get(index).query().length);
        int place = places.get(index).right;
        right.h()[0] = borders.getInt(place * CELL_BYTES);
        for (int row = 0; row < right.cells(); row += team.rows()) {
            int first = place + cornerOffset(row / team.rows()) + 1;
            read(borders, first, right, row, Math.min(right.cells(), row + team.rows()));
        }
        return right;
    }

    private static void read(ByteBuffer borders, int place, Border border, int from, int to) {
        borders.position(place * CELL_BYTES);
        for (int cell = from + 1; cell <= to; cell++) {
            border.h()[cell] = borders.getInt();
            border.gap()[cell] = borders.getInt();
        }
    }
}
