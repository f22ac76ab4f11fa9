package org.swale;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.swale.device.Tuning;
import org.swale.device.kernel.DeviceException;
import org.swale.device.kernel.Parameters;
import org.swale.schedule.Scheduler;
import org.swale.support.DeviceProfile;

/** An engine's schedulers for searches with frameshifts, one for each cost. Its engine's lock guards it. */
final class FrameshiftSchedulers {
    private final Settings settings;
    private final Map<Integer, Scheduler> byCost = new HashMap<>();

    FrameshiftSchedulers(Settings settings) {
        this.settings = settings;
    }

    Scheduler forCost(int cost) {
        if (settings.namesKernel() || !settings.deviceChoice().mayUse("java")) {
            throw new DeviceException(
                    "frameshifts have a kernel of their own, on the Java device. Leave out --device and --kernel, or give --device java.");
        }
        return byCost.computeIfAbsent(
                cost,
                unused -> new Scheduler(
                        List.of(new FrameshiftDevice(settings.threadCap(), cost)),
                        Tuning.fixed(null, any -> Parameters.NONE),
                        settings.listener()));
    }

    List<DeviceProfile> profile() {
        return byCost.values().stream()
                .flatMap(scheduler -> scheduler.profile().stream())
                .toList();
    }

    void close() {
        byCost.values().forEach(Scheduler::close);
    }
}
