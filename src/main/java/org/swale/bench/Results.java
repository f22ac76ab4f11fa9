package org.swale.bench;

import java.util.List;
import org.swale.device.DeviceInfo;

/**
 * Everything that one run of {@code swale bench} measured: either jobs, or the squares of the grid.
 *
 * @param complete false if the run was stopped before its end
 */
public record Results(
        List<DeviceInfo> devices,
        int threads,
        List<Measurement> jobs,
        List<LengthGrid.Square> squares,
        boolean complete) {
    /** The exact peers whose scores differed from Swale's. */
    public List<Peer> dissenters() {
        return jobs.stream()
                .flatMap(job -> job.races().stream())
                .filter(race -> race.scores() == Measurement.Verdict.DIFFERENT)
                .map(Measurement.Race::peer)
                .distinct()
                .toList();
    }
}
