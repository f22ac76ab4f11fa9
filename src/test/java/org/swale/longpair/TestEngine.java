package org.swale.longpair;

import java.util.List;
import org.swale.alignment.Recurrence;
import org.swale.device.Device;
import org.swale.device.Shape;
import org.swale.device.Tuning;
import org.swale.device.backend.java.JavaDevice;
import org.swale.device.kernel.Kernel;
import org.swale.device.kernel.Parameters;
import org.swale.device.shape.tile.TileKernel;
import org.swale.schedule.Engine;
import org.swale.schedule.Scheduler;
import org.swale.support.Listener;

/** An engine on given devices, with a given memory cap. */
record TestEngine(Scheduler scheduler, long cap, Listener listener) implements Engine, AutoCloseable {
    static TestEngine on(Device... devices) {
        Tuning tuning = Tuning.fixed(null, any -> Parameters.NONE);
        return new TestEngine(new Scheduler(List.of(devices), tuning, Listener.SILENT), 1 << 28, Listener.SILENT);
    }

    /** One slot that runs a given kernel. */
    static TestEngine with(TileKernel kernel) {
        return with(kernel, 1);
    }

    /** Some slots that share a thread-safe kernel. */
    static TestEngine with(TileKernel kernel, int slots) {
        Tuning tuning = new Tuning() {
            @Override
            public <K extends Kernel> K open(Device device, Shape<K> shape) {
                return shape.cast(kernel);
            }
        };
        return new TestEngine(
                new Scheduler(List.of(JavaDevice.scalar(slots)), tuning, Listener.SILENT), 1 << 28, Listener.SILENT);
    }

    TestEngine capped(long bytes) {
        return new TestEngine(scheduler, bytes, listener);
    }

    TestEngine heardBy(Listener hearer) {
        return new TestEngine(scheduler, cap, hearer);
    }

    @Override
    public Device host() {
        return JavaDevice.scalar(1);
    }

    @Override
    public Scheduler scheduler(Shape<?> shape, Recurrence recurrence, long cells) {
        return scheduler;
    }

    @Override
    public int threads() {
        return scheduler.slots();
    }

    @Override
    public long memory(long fallback) {
        return cap;
    }

    @Override
    public void close() {
        scheduler.close();
    }
}
