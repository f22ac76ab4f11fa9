package org.swale.device.family.wavefront.scan;

import java.util.ArrayList;
import java.util.List;
import org.swale.device.family.wavefront.launch.Launcher;
import org.swale.device.family.wavefront.launch.WavefrontHardware;

/** What all the calls of one Scan kernel share. Queue 0 packs targets and makes profiles, and the others scan. */
final class ScanQueues {
    private final Launcher launcher;
    private final WavefrontHardware hardware;
    private final TargetPacker packer;
    private final QueryProfiles profiles;
    private final List<ScanQueue> queues = new ArrayList<>();

    ScanQueues(Launcher launcher, WavefrontHardware hardware) {
        this.launcher = launcher;
        this.hardware = hardware;
        packer = new TargetPacker(launcher);
        profiles = new QueryProfiles(launcher);
    }

    Launcher launcher() {
        return launcher;
    }

    WavefrontHardware hardware() {
        return hardware;
    }

    TargetPacker packer() {
        return packer;
    }

    QueryProfiles profiles() {
        return profiles;
    }

    /** A queue for scans, by a number from 0. */
    ScanQueue get(int number) {
        while (queues.size() <= number) {
            queues.add(new ScanQueue(launcher, queues.size() + 1, profiles.buffer(), hardware.launchCells()));
        }
        return queues.get(number);
    }
}
