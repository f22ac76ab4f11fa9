package org.swale.device.backend.java.scan;

import java.util.Arrays;
import java.util.List;
import org.swale.device.family.lanes.scan.LaneScanKernel;
import org.swale.device.family.lanes.scan.QueryBlocks;
import org.swale.device.family.lanes.scan.ScanCosts;
import org.swale.device.family.lanes.scan.TargetLanes;
import org.swale.device.kernel.Family;
import org.swale.device.kernel.KernelFactory;
import org.swale.device.kernel.ParameterSpace;
import org.swale.device.kernel.Parameters;
import org.swale.device.shape.scan.ScanKernel;

/** Scan on the Vector API, with the layout and steps of {@code lanes_scan.cl}. Cells of any width live in bytes. */
public final class VectorScan extends LaneScanKernel {
    private static final int VECTOR = ScanSweeps.VECTOR;
    private static final int COLUMNS = ScanSweeps.COLUMNS;

    private final ScanSweeps sweeps = new ScanSweeps();
    private final byte[] kept = new byte[VECTOR];
    private final Interleaver interleaver = new Interleaver();

    private VectorScan(Parameters parameters) {
        super(parameters);
    }

    public static List<KernelFactory<ScanKernel>> factories() {
        ParameterSpace space = ParameterSpace.of(ROWS).ignoring(PROFILE).where(LaneScanKernel::allows);
        return List.of(new KernelFactory<ScanKernel>(Family.LANES, space, VectorScan::new)
                .builtFrom(
                        "device/backend/java/scan/ScanBound.class",
                        "device/backend/java/scan/ScanExact.class",
                        "device/backend/java/scan/ScanGapless.class")
                .spending(BOUNDING_OPERATIONS));
    }

    @Override
    protected int lanes(ScanCosts costs) {
        return VECTOR / costs.cellBytes();
    }

    @Override
    protected int columns(ScanCosts costs) {
        return COLUMNS;
    }

    @Override
    protected void pass(QueryBlocks queries, TargetLanes targets, ScanCosts costs, int[] scores) {
        byte[] codes = interleaver.interleave(targets, lanes(costs));
        int[] ends = targets.ends();
        int[] blocks = queries.blocks();
        int[] allSections = queries.sections();
        ScanProfile profile = new ScanProfile(queries, costs, sweeps.profile);
        sweeps.prepare(queries, targets.strips(), costs);
        for (int block = 0; block < blocks.length; block += QueryBlocks.BLOCK_FIELDS) {
            int[] sections = Arrays.copyOfRange(
                    allSections,
                    blocks[block] * QueryBlocks.SECTION_FIELDS,
                    blocks[block + 1] * QueryBlocks.SECTION_FIELDS);
            Arrays.fill(kept, (byte) 0);
            sweeps.clear(sections, kept, costs);
            int end = 0;
            for (int strip = 0; strip < targets.strips(); strip++) {
                profile.build(codes, strip, blocks[block + 2], blocks[block + 3]);
                sweeps.sweep(queries.rows(), sections, strip, costs);
                if (ends[end] == strip) {
                    end = collect(ends, end, sections, costs, scores, targets.count());
                }
            }
        }
    }

    /** Takes the scores of the targets that end with one strip, and clears their lanes. */
    private int collect(int[] ends, int first, int[] sections, ScanCosts costs, int[] scores, int targets) {
        int width = costs.cellBytes();
        Arrays.fill(kept, (byte) -1);
        int end = first;
        for (; ends[end] == ends[first]; end += TargetLanes.END_FIELDS) {
            int lane = ends[end + 1];
            Arrays.fill(kept, lane * width, (lane + 1) * width, (byte) 0);
            for (int section = 0; section < sections.length / QueryBlocks.SECTION_FIELDS; section++) {
                int index = sections[section * QueryBlocks.SECTION_FIELDS] * targets + ends[end + 2];
                scores[index] = Math.max(scores[index], sweeps.best(section, lane, width) - costs.zero());
            }
        }
        sweeps.clear(sections, kept, costs);
        return end;
    }
}
