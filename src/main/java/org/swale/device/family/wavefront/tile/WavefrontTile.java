package org.swale.device.family.wavefront.tile;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Cell;
import org.swale.device.family.wavefront.launch.KernelVariant;
import org.swale.device.family.wavefront.launch.LaunchGrid;
import org.swale.device.family.wavefront.launch.LaunchLoad;
import org.swale.device.family.wavefront.launch.Launcher;
import org.swale.device.family.wavefront.launch.MatrixBuffer;
import org.swale.device.family.wavefront.launch.WavefrontHardware;
import org.swale.device.family.wavefront.team.TeamShape;
import org.swale.device.kernel.CellType;
import org.swale.device.kernel.DeviceException;
import org.swale.device.kernel.Parameters;
import org.swale.device.shape.tile.Border;
import org.swale.device.shape.tile.TileKernel;
import org.swale.device.shape.tile.TileResult;
import org.swale.device.shape.tile.TileWork;
import org.swale.scoring.Scoring;

/**
 * Cuts tiles into blocks one stripe high, and launches the blocks of one anti-diagonal of all tiles together. The
 * borders between blocks stay on the device.
 */
public final class WavefrontTile implements TileKernel {
    private static final int JOB_BYTES = 8 * Integer.BYTES;
    private static final int END_BYTES = 4 * Integer.BYTES;
    private static final int BORDER_BYTES = 2 * Integer.BYTES;

    private final Launcher launcher;
    private final WavefrontHardware hardware;
    private final Parameters parameters;
    private final TeamShape bin;
    private final int width;
    private final MatrixBuffer matrix;
    private final Launcher.Buffer codes;
    private final Launcher.Buffer jobs;
    private final Launcher.Buffer borders;
    private final Launcher.Buffer ends;

    public WavefrontTile(Launcher launcher, WavefrontHardware hardware, Parameters parameters) {
        this.launcher = launcher;
        this.hardware = hardware;
        this.parameters = parameters;
        bin = new TeamShape(parameters.number("k"), parameters.number("p"));
        width = parameters.number("width");
        matrix = new MatrixBuffer(launcher);
        codes = launcher.buffer();
        jobs = launcher.buffer();
        borders = launcher.buffer();
        ends = launcher.buffer();
    }

    @Override
    public int tilesPerCall() {
        return parameters.number("tiles");
    }

    @Override
    public List<TileResult> compute(List<TileWork> tiles) {
        long bytes = 0;
        for (TileWork tile : tiles) {
            bytes += blocks(tile) * (JOB_BYTES + END_BYTES) + ((long) tile.rows() + tile.columns()) * BORDER_BYTES;
        }
        if (bytes <= hardware.bufferBytes()) {
            return tiles.isEmpty() ? List.of() : run(tiles);
        }
        if (tiles.size() == 1) {
            throw new DeviceException.OutOfMemory("a tile needs " + bytes + " bytes of buffers");
        }
        List<TileResult> results = new ArrayList<>(compute(tiles.subList(0, tiles.size() / 2)));
        results.addAll(compute(tiles.subList(tiles.size() / 2, tiles.size())));
        return results;
    }

    private int across(TileWork tile) {
        return (tile.columns() + width - 1) / width;
    }

    private long blocks(TileWork tile) {
        return (long) bin.stripes(tile.rows()) * across(tile);
    }

    private List<TileResult> run(List<TileWork> tiles) {
        List<Placed> placed = place(tiles);
        List<Block> blocks = new ArrayList<>();
        List<Integer> launchEnds = new ArrayList<>();
        long mostBlocks = Math.max(1, hardware.launchCells() / bin.rows() / width);
        for (int diagonal = 0, before = -1; blocks.size() > before; diagonal++) {
            before = blocks.size();
            for (Placed tile : placed) {
                int last = Math.min(diagonal, bin.stripes(tile.work().rows()) - 1);
                for (int stripe = Math.max(0, diagonal - across(tile.work()) + 1); stripe <= last; stripe++) {
                    blocks.add(new Block(tile, stripe, stripe * bin.rows(), (diagonal - stripe) * width));
                }
            }
            for (long end = before; end < blocks.size(); ) {
                end = Math.min(end + mostBlocks, blocks.size());
                launchEnds.add((int) end);
            }
        }
        ends.stage((long) blocks.size() * END_BYTES);
        uploadJobs(blocks);
        int from = 0;
        for (int to : launchEnds) {
            launch(blocks, from, to);
            from = to;
        }
        return results(placed, blocks);
    }

    /** Sends each tile's codes and borders: the top, the left, and a corner for each stripe. */
    private List<Placed> place(List<TileWork> tiles) {
        long residues = 0;
        long corners = 0;
        for (TileWork tile : tiles) {
            residues += (long) tile.rows() + tile.columns();
            corners += bin.stripes(tile.rows());
        }
        ByteBuffer letters = codes.stage(residues);
        ByteBuffer cells = borders.stage((residues + corners) * BORDER_BYTES);
        List<Placed> placed = new ArrayList<>();
        for (TileWork tile : tiles) {
            placed.add(new Placed(tile, placed.size(), letters.position(), cells.position() / BORDER_BYTES));
            letters.put(tile.query()).put(tile.target());
            put(cells, tile.top());
            put(cells, tile.left());
            for (int row = 0; row < tile.rows(); row += bin.rows()) {
                cells.putInt((row == 0 ? tile.top() : tile.left()).h()[row]).putInt(0);
            }
        }
        launcher.queue(0).upload(codes, letters.position());
        launcher.queue(0).upload(borders, cells.position());
        return placed;
    }

    private static void put(ByteBuffer cells, Border border) {
        for (int cell = 1; cell <= border.cells(); cell++) {
            cells.putInt(border.h()[cell]).putInt(border.gap()[cell]);
        }
    }

    private static Border get(ByteBuffer cells, int offset, int count) {
        Border border = Border.of(count);
        cells.position(offset * BORDER_BYTES);
        for (int cell = 1; cell <= count; cell++) {
            border.h()[cell] = cells.getInt();
            border.gap()[cell] = cells.getInt();
        }
        return border;
    }

    private void uploadJobs(List<Block> blocks) {
        ByteBuffer table = jobs.stage((long) blocks.size() * JOB_BYTES);
        for (Block block : blocks) {
            Placed tile = block.tile();
            int rows = tile.work().rows();
            table.putInt(tile.query() + block.row())
                    .putInt(Math.min(bin.rows(), rows - block.row()))
                    .putInt(tile.query() + rows + block.column())
                    .putInt(columns(block))
                    .putInt(tile.top() + block.column())
                    .putInt(tile.left() + block.row())
                    .putInt(tile.corners() + block.stripe())
                    .putInt(Math.max(tile.work().least(), Integer.MIN_VALUE + 1) - 1);
        }
        launcher.queue(0).upload(jobs, table.position());
    }

    private int columns(Block block) {
        return Math.min(width, block.tile().work().columns() - block.column());
    }

    private void launch(List<Block> blocks, int from, int to) {
        int columns = 0;
        long cells = 0;
        for (Block block : blocks.subList(from, to)) {
            columns = Math.max(columns, columns(block));
            cells += (long) columns(block)
                    * Math.min(bin.rows(), block.tile().work().rows() - block.row());
        }
        TileWork any = blocks.get(from).tile().work();
        Scoring scoring = any.scoring();
        KernelVariant variant = new KernelVariant(KernelVariant.Function.TILE, CellType.S32, bin);
        Launcher.Queue queue = launcher.queue(0);
        queue.launch(
                variant,
                launcher.grid(variant, (long) (to - from) * bin.p()),
                0,
                new LaunchLoad(cells, (columns + bin.p() - 1L) * bin.k() * LaunchGrid.WARP),
                matrix.holding(scoring.substitutions(), queue),
                codes,
                jobs,
                borders,
                ends,
                from,
                to,
                columns + bin.p() - 1,
                scoring.gapOpen() + scoring.gapExtend(),
                scoring.gapExtend(),
                any.floored() ? 0 : Integer.MIN_VALUE);
    }

    private List<TileResult> results(List<Placed> tiles, List<Block> blocks) {
        @Nullable Cell[] best = new Cell[tiles.size()];
        launcher.queue(0).download(ends, (long) blocks.size() * END_BYTES);
        launcher.queue(0).download(borders, (long) tiles.get(tiles.size() - 1).corners() * BORDER_BYTES);
        launcher.await();
        ByteBuffer found = ends.host();
        for (int i = 0; i < blocks.size(); i++) {
            Block block = blocks.get(i);
            int at = i * END_BYTES;
            int row = found.getInt(at + 4);
            Cell end = new Cell(found.getInt(at), block.row() + row, block.column() + found.getInt(at + 8));
            Cell rival = best[block.tile().index()];
            if (row > 0 && (rival == null || end.beats(rival))) {
                best[block.tile().index()] = end;
            }
        }
        ByteBuffer cells = borders.host();
        List<TileResult> results = new ArrayList<>();
        for (Placed tile : tiles) {
            TileWork work = tile.work();
            results.add(TileResult.of(
                    work,
                    get(cells, tile.top(), work.columns()),
                    get(cells, tile.left(), work.rows()),
                    best[tile.index()]));
        }
        return results;
    }

    @Override
    public void close() {
        launcher.close();
    }

    /** A tile with its offsets into the codes and the borders. */
    private record Placed(TileWork work, int index, int query, int top) {
        int left() {
            return top + work.columns();
        }

        int corners() {
            return left() + work.rows();
        }
    }

    /** The block of a tile that starts at a 0-based row and column. */
    private record Block(Placed tile, int stripe, int row, int column) {}
}
