package org.swale.device.family.wavefront.tile;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Cell;
import org.swale.device.family.wavefront.launch.KernelVariant;
import org.swale.device.family.wavefront.launch.KnownPair;
import org.swale.device.family.wavefront.launch.LaunchGrid;
import org.swale.device.family.wavefront.launch.LaunchLoad;
import org.swale.device.family.wavefront.launch.Launcher;
import org.swale.device.family.wavefront.launch.MatrixBuffer;
import org.swale.device.family.wavefront.launch.WavefrontHardware;
import org.swale.device.family.wavefront.team.PackedCells;
import org.swale.device.family.wavefront.team.TeamShape;
import org.swale.device.kernel.CellType;
import org.swale.device.kernel.DeviceException;
import org.swale.device.kernel.Parameters;
import org.swale.device.shape.tile.Border;
import org.swale.device.shape.tile.PlainTile;
import org.swale.device.shape.tile.TileChain;
import org.swale.device.shape.tile.TileKernel;
import org.swale.device.shape.tile.TileResult;
import org.swale.device.shape.tile.TileWork;
import org.swale.scoring.Scoring;
import org.swale.sequence.Alphabet;

/**
 * Cuts tiles into blocks one stripe high, queues one launch for each anti-diagonal of blocks, and waits once. The
 * borders between blocks, and between the tiles of a chain, stay on the card. If a block reports that its borders were
 * too steep for packed cells, the call is made again in 32-bit cells.
 */
public final class WavefrontTile implements TileKernel {
    private static final int JOB_BYTES = 12 * Integer.BYTES;
    private static final int END_BYTES = 4 * Integer.BYTES;
    /** The score by which a job reports an overflow. */
    private static final int OVERFLOW = Integer.MAX_VALUE;

    /** The rows of a wavefront that a warp holds, with the usual k in packed cells. */
    private static final int WARP_ROWS = 1024;

    private final Launcher launcher;
    private final WavefrontHardware hardware;
    private final Parameters parameters;
    private final TeamShape tuned;
    private final int width;
    private final Set<KernelVariant> proven = new HashSet<>();
    private final MatrixBuffer matrix;
    private final Launcher.Buffer codes;
    private final Launcher.Buffer jobs;
    private final Launcher.Buffer borders;
    private final Launcher.Buffer ends;

    public WavefrontTile(Launcher launcher, WavefrontHardware hardware, Parameters parameters) {
        this.launcher = launcher;
        this.hardware = hardware;
        this.parameters = parameters;
        tuned = new TeamShape(parameters.number("k"), parameters.number("p"));
        width = parameters.number("width");
        matrix = new MatrixBuffer(launcher);
        codes = launcher.buffer();
        jobs = launcher.buffer();
        borders = launcher.buffer();
        ends = launcher.buffer();
    }

    @Override
    public CellType narrowest() {
        return hardware.pairCell(parameters);
    }

    @Override
    public int tilesPerCall() {
        return parameters.number("tiles");
    }

    @Override
    public int wavefrontRows() {
        return tilesPerCall() == 1 ? 0 : hardware.warps() * WARP_ROWS;
    }

    @Override
    public List<TileResult> compute(List<TileWork> tiles) {
        if (tiles.isEmpty()) {
            return List.of();
        }
        TileChain chain = TileChain.of(tiles);
        if (tiles.size() > 1
                && bufferBytes(new ChainLayout(chain, tuned), new ChainSchedule(chain, tuned, width))
                        > hardware.bufferBytes()) {
            List<TileResult> results = new ArrayList<>(compute(tiles.subList(0, tiles.size() / 2)));
            results.addAll(compute(tiles.subList(tiles.size() / 2, tiles.size())));
            return results;
        }
        return widening(chain, false).stream().map(TileChain.Result::whole).toList();
    }

    @Override
    public List<TileChain.Result> computeChain(TileChain chain) {
        return widening(chain, true);
    }

    private List<TileChain.Result> widening(TileChain chain, boolean adaptsTeam) {
        for (CellType cell : List.of(narrowest(), CellType.S32)) {
            KernelVariant variant = new KernelVariant(KernelVariant.Function.TILE, cell, tuned);
            variant = adaptsTeam ? fillingTheCard(chain, variant) : variant;
            if (variant.parts() == 1
                    || new PackedCells(chain.scoring())
                            .suitsBlocks(variant.bin().rows(), width)) {
                prove(variant);
                Optional<List<TileChain.Result>> results = run(chain, variant);
                if (results.isPresent()) {
                    return results.get();
                }
            }
        }
        throw new DeviceException("its tile kernel overflowed its widest cells");
    }

    /** If the tuned teams would leave some of the card's warps idle, each stripe gets a whole warp with fewer rows. */
    private KernelVariant fillingTheCard(TileChain chain, KernelVariant variant) {
        ChainSchedule schedule = new ChainSchedule(chain, tuned, width);
        long warpCells = schedule.diagonals() * variant.warpCells(schedule.width());
        return chain.cells() / warpCells >= hardware.warps()
                ? variant
                : new KernelVariant(
                        variant.function(),
                        variant.cell(),
                        new TeamShape(TeamShape.half(tuned.k()), LaunchGrid.WARP * variant.parts()));
    }

    private static long bufferBytes(ChainLayout layout, ChainSchedule schedule) {
        return Math.max(layout.borderBytes(), (long) schedule.jobs() * JOB_BYTES);
    }

    /** Empty if the cells overflowed. */
    private Optional<List<TileChain.Result>> run(TileChain chain, KernelVariant variant) {
        ChainSchedule schedule = new ChainSchedule(chain, variant.bin(), width);
        ChainLayout layout = new ChainLayout(chain, variant.bin());
        if (bufferBytes(layout, schedule) > hardware.bufferBytes()) {
            throw new DeviceException.OutOfMemory("tiles need a buffer of " + bufferBytes(layout, schedule) + " bytes");
        }
        return launcher.call(() -> {
            send(chain, variant, schedule, layout);
            launcher.await();
            return results(chain, schedule, layout);
        });
    }

    private void send(TileChain chain, KernelVariant variant, ChainSchedule schedule, ChainLayout layout) {
        Launcher.Queue queue = launcher.queue(0);
        layout.write(codes.stage(layout.codeBytes()), borders.stage(layout.borderBytes()));
        writeJobs(chain, schedule, layout);
        ends.stage((long) schedule.jobs() * END_BYTES);
        queue.upload(codes, layout.codeBytes());
        queue.upload(borders, layout.givenBytes());
        queue.upload(jobs, (long) schedule.jobs() * JOB_BYTES);
        for (int diagonal = 0; diagonal < schedule.diagonals(); diagonal++) {
            launch(chain, variant, schedule, diagonal);
        }
        queue.download(ends, (long) schedule.jobs() * END_BYTES);
        queue.download(borders, layout.keptOffset(), layout.borderBytes() - layout.keptOffset());
    }

    private void writeJobs(TileChain chain, ChainSchedule schedule, ChainLayout layout) {
        ByteBuffer table = jobs.stage((long) schedule.jobs() * JOB_BYTES);
        schedule.forEachJob((job, tile, stripe) -> {
            TileChain.Link link = chain.tiles().get(tile);
            ChainLayout.Place place = layout.place(tile);
            table.position(job * JOB_BYTES)
                    .putInt(place.query + stripe * schedule.team().rows())
                    .putInt(schedule.rows(tile, stripe))
                    .putInt(place.target)
                    .putInt(link.target().length)
                    .putInt(stripe == 0 ? place.top : place.bottom)
                    .putInt(place.bottom)
                    .putInt(place.left + layout.cornerOffset(stripe))
                    .putInt(place.right + layout.cornerOffset(stripe))
                    .putInt(schedule.start(tile, stripe))
                    .putInt(Math.max(link.least(), Integer.MIN_VALUE + 1) - 1);
        });
    }

    /** Queues an anti-diagonal, as several launches if one would be too long. */
    private void launch(TileChain chain, KernelVariant variant, ChainSchedule schedule, int diagonal) {
        Scoring scoring = chain.scoring();
        TeamShape team = variant.bin();
        int first = schedule.firstJob(diagonal);
        int count = schedule.endJob(diagonal) - first;
        long most = Math.max(1, hardware.launchCells() / team.rows() / schedule.width());
        long cells = schedule.cells(diagonal);
        long slack = variant.parts() == 1 ? 0 : new PackedCells(scoring).slack(team.rows(), width);
        for (int from = 0, to; from < count; from = to) {
            to = (int) Math.min(count, from + most);
            launcher.queue(0)
                    .launch(
                            variant,
                            launcher.grid(variant, (long) (to - from) * variant.threads()),
                            0,
                            new LaunchLoad(
                                    cells * to / count - cells * from / count,
                                    variant.warpCells(schedule.width() + team.p() - 1)),
                            matrix.holding(scoring.substitutions(), launcher.queue(0)),
                            codes,
                            jobs,
                            borders,
                            ends,
                            first + from,
                            first + to,
                            diagonal,
                            schedule.width(),
                            scoring.gapOpen() + scoring.gapExtend(),
                            scoring.gapExtend(),
                            chain.floored() ? 0 : Integer.MIN_VALUE,
                            (int) slack);
        }
    }

    private Optional<List<TileChain.Result>> results(TileChain chain, ChainSchedule schedule, ChainLayout layout) {
        @Nullable Cell[] bests = new Cell[chain.tiles().size()];
        ByteBuffer found = ends.host();
        schedule.forEachJob((job, tile, stripe) -> {
            int at = job * END_BYTES;
            int row = found.getInt(at + 4);
            if (row > 0) {
                Cell end = new Cell(found.getInt(at), stripe * schedule.team().rows() + row, found.getInt(at + 8));
                Cell rival = bests[tile];
                bests[tile] = rival == null || end.beats(rival) ? end : rival;
            }
        });
        ByteBuffer cells = borders.host();
        List<TileChain.Result> results = new ArrayList<>();
        for (TileChain.Link link : chain.tiles()) {
            int tile = results.size();
            Cell best = bests[tile];
            if (best != null && best.score() == OVERFLOW) {
                return Optional.empty();
            }
            results.add(new TileChain.Result(
                    link.wantsBottom() ? layout.readBottom(cells, tile) : null,
                    link.wantsRight() ? layout.readRight(cells, tile) : null,
                    best));
        }
        return Optional.of(results);
    }

    /** A self-test meets only the tuned team, so each kernel answers known cases before its first work. */
    private void prove(KernelVariant variant) {
        if (proven.contains(variant)) {
            return;
        }
        KnownPair pair = KnownPair.across(variant.bin(), Alphabet.DNA);
        TileWork whole = new TileWork(
                pair.query(),
                pair.target(),
                Border.of(pair.target().length),
                Border.of(pair.query().length),
                pair.scoring(),
                true,
                1);
        // A query may end at any row of a thread, and each row has code of its own.
        TileWork narrow = whole.columns(0, 2, whole.left());
        List<TileWork> ragged = IntStream.rangeClosed(1, variant.bin().k() * variant.parts())
                .mapToObj(rows -> narrow.rows(0, rows, narrow.top()))
                .toList();
        launcher.proving(
                () -> KnownPair.require(isRight(List.of(whole), variant) && isRight(ragged, variant), variant));
        proven.add(variant);
    }

    private boolean isRight(List<TileWork> tiles, KernelVariant variant) {
        List<TileChain.Result> results = run(TileChain.of(tiles), variant).orElse(List.of());
        return !results.isEmpty()
                && IntStream.range(0, tiles.size())
                        .allMatch(tile -> results.get(tile).whole().means(PlainTile.compute(tiles.get(tile)), true));
    }

    @Override
    public void close() {
        launcher.close();
    }
}
