package org.swale.device.family.wavefront.scan;

import org.swale.device.family.wavefront.launch.Gpu;
import org.swale.device.family.wavefront.launch.ResidentMemory;

/**
 * Targets on a card, as a Scan kernel reads them.
 *
 * @param residues {@code [column][target in pack]}
 * @param spans each pack's first column and number of columns
 */
record PackedTargets(TargetPacks packs, Gpu.Memory residues, Gpu.Memory spans) implements ResidentMemory.Content {
    /** The places from one up to, but without, another. The first starts a pack, and the packs come longest first. */
    record Range(PackedTargets targets, int from, int to) {
        TargetPacks packs() {
            return targets.packs();
        }

        int firstPack() {
            return from / packs().size();
        }

        int endPack() {
            return (to + packs().size() - 1) / packs().size();
        }
    }

    @Override
    public void close() {
        residues.close();
        spans.close();
    }
}
