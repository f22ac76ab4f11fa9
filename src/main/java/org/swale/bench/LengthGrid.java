package org.swale.bench;

import java.util.List;
import java.util.stream.Stream;
import org.swale.alignment.Depth;
import org.swale.device.Device;
import org.swale.device.Shape;
import org.swale.device.kernel.DeviceException;
import org.swale.scoring.Scoring;
import org.swale.sequence.Alphabet;
import org.swale.sequence.Simulator;
import org.swale.support.Listener;
import org.swale.support.Progress;
import org.swale.tuning.timing.BatchWorkload;
import org.swale.tuning.timing.TimingWorkload;

/** The Batch kernel's speed on unrelated DNA pairs, scores only, for each pair of lengths with the query no longer. */
public final class LengthGrid {
    static final List<Integer> LENGTHS = List.of(32, 64, 128, 256, 512, 1024, 2048);

    /** One square of one device's grid. */
    public record Square(String device, int queryLength, int targetLength, KernelSpeed kernel) {}

    private LengthGrid() {}

    /** Measures every square. A device that fails is noted, and keeps the squares that it finished. */
    public static void measure(List<Device> devices, KernelTimer timer, Tally tally, Listener listener) {
        long done = 0;
        long total = (long) devices.size() * LENGTHS.size() * (LENGTHS.size() + 1) / 2;
        for (Device device : devices) {
            try {
                for (int query : LENGTHS) {
                    for (int target : LENGTHS.subList(LENGTHS.indexOf(query), LENGTHS.size())) {
                        listener.progress(Progress.ofTime("measuring", done++, total));
                        KernelSpeed speed =
                                timer.time(device, Shape.BATCH, target, cells -> workload(query, target, cells));
                        tally.add(new Square(device.info().id(), query, target, speed));
                    }
                }
            } catch (DeviceException failure) {
                listener.note(device.info().id() + " failed: " + failure.getMessage());
            }
        }
    }

    private static TimingWorkload workload(int queryLength, int targetLength, long cells) {
        Simulator simulator = new Simulator(Alphabet.DNA, 1);
        long count = 64 * Math.max(1, Math.min(cells / queryLength, 20_000_000) / targetLength / 64);
        return new BatchWorkload(
                Stream.generate(() -> simulator.random("", queryLength))
                        .limit(count)
                        .toList(),
                Stream.generate(() -> simulator.random("", targetLength))
                        .limit(count)
                        .toList(),
                Scoring.dna(),
                Depth.SCORE);
    }
}
