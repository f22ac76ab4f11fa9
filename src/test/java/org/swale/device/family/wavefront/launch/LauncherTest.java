package org.swale.device.family.wavefront.launch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.jna.Memory;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.swale.device.family.wavefront.FailingGpu;
import org.swale.device.family.wavefront.team.TeamShape;
import org.swale.device.kernel.CellType;
import org.swale.device.kernel.DeviceMeter;
import org.swale.device.kernel.Parameters;
import org.swale.support.DeviceProfile;
import org.swale.testing.IdleGpu;

/** The counts and the model of time, on a card of 8 warps. */
class LauncherTest {
    private static final KernelVariant KERNEL =
            new KernelVariant(KernelVariant.Function.SCAN, CellType.S32, new TeamShape(4, 4));

    private static final WavefrontHardware HARDWARE = new WavefrontHardware(List.of(CellType.S32), 0, 32, 0, 0, 2, 0);

    private final List<Long> freed = new ArrayList<>();
    private final IdleGpu gpu = new IdleGpu() {
        @Override
        public Memory allocate(long bytes) {
            return () -> freed.add(bytes);
        }
    };

    private DeviceProfile profile(Consumer<Launcher> job) {
        DeviceMeter meter = new DeviceMeter();
        meter.attach();
        try (Launcher launcher = new Launcher(gpu, any -> gpu, HARDWARE, Parameters.parse("group=32"))) {
            launcher.run(() -> job.accept(launcher));
        }
        return meter.profile("card", "card");
    }

    private static void launch(Launcher launcher, int queue, long cells, long busiestWarp) {
        launcher.queue(queue).launch(KERNEL, new LaunchGrid(1, 32), 0, new LaunchLoad(cells, busiestWarp));
    }

    @Test
    void launchesOnOneQueueDoNotOverlap() {
        DeviceProfile profile = profile(launcher -> {
            launch(launcher, 0, 720, 10);
            launch(launcher, 0, 80, 70);
        });
        assertThat(profile.balance()).hasValue(100.0 / (90 + 70));
    }

    @Test
    void launchesOnTwoQueuesOverlapUntilTheCardIsFull() {
        DeviceProfile profile = profile(launcher -> {
            launch(launcher, 0, 720, 10);
            launch(launcher, 1, 80, 70);
        });
        assertThat(profile.balance()).hasValue(1);
        assertThat(profile.waits()).isEqualTo(1);
    }

    @Test
    void anOrderOrAWaitBetweenTwoQueuesEndsTheirOverlap() {
        List<Consumer<Launcher>> orders =
                List.of(launcher -> launcher.queue(1).after(launcher.queue(0)), Launcher::await);
        for (Consumer<Launcher> order : orders) {
            DeviceProfile profile = profile(launcher -> {
                launch(launcher, 0, 720, 10);
                order.accept(launcher);
                launch(launcher, 1, 80, 70);
            });
            assertThat(profile.balance()).hasValue(100.0 / (90 + 70));
        }
    }

    @Test
    void everyCallCountsButThoseOfASelfTest() {
        DeviceProfile profile = profile(launcher -> {
            Launcher.Buffer buffer = launcher.buffer();
            buffer.stage(100);
            Runnable calls = () -> {
                launcher.queue(0).upload(buffer, 10, 90);
                launch(launcher, 0, 800, 100);
                launcher.queue(0).download(buffer, 7);
            };
            calls.run();
            launcher.await();
            launcher.proving(() -> {
                calls.run();
                launcher.await();
            });
            calls.run();
        });
        assertThat(profile)
                .extracting("bytesToDevice", "bytesFromDevice", "launches", "waits", "cells")
                .containsExactly(180L, 14L, 2L, 2L, 1600L);
    }

    @Test
    void theHostSideIsOutOfReachWhileACopyIsQueued() {
        DeviceProfile profile = profile(launcher -> {
            Launcher.Buffer buffer = launcher.buffer();
            ByteBuffer view = buffer.stage(8);
            launcher.queue(0).upload(buffer, 4);
            launcher.queue(1).upload(buffer, 4, 4);
            assertThatThrownBy(() -> view.put(0, (byte) 1)).isInstanceOf(IndexOutOfBoundsException.class);
            launcher.queue(0).await();
            assertThat(view.hasRemaining()).isFalse();
            buffer.stage(8).putLong(1);
            launcher.queue(0).upload(buffer, 8);
        });
        assertThat(profile.waits()).isEqualTo(3);
    }

    /** Nine calls: two streams, two sides of a buffer, an upload, an order, a launch, a download and a wait. */
    @Test
    void keptEntriesGiveWayWhicheverCallFindsTheCardFull() {
        for (int call = 0; call < 9; call++) {
            ResidentMemory card = new ResidentMemory(new FailingGpu(gpu, FailingGpu.Fault.REFUSED, call), 1000);
            List<Integer> dropped = new ArrayList<>();
            for (int name = 0; name < 4; name++) {
                int entry = name;
                card.keep(this, name, 100, () -> () -> dropped.add(entry)).close();
            }
            try (Launcher launcher = new Launcher(card, any -> gpu, HARDWARE, Parameters.parse("group=32"))) {
                Launcher.Buffer buffer = launcher.buffer();
                launcher.run(() -> {
                    buffer.stage(8);
                    launcher.queue(0).upload(buffer, 8);
                    launcher.queue(1).after(launcher.queue(0));
                    launch(launcher, 1, 8, 8);
                    launcher.queue(1).download(buffer, 8);
                    launcher.queue(1).await();
                });
            }
            assertThat(dropped).as("call %d", call).hasSize(2);
        }
    }

    @Test
    void anOutgrownBufferIsFreedOnlyOnceQueuedWorkIsDone() {
        profile(launcher -> {
            Launcher.Buffer buffer = launcher.buffer();
            buffer.stage(800);
            launcher.queue(0).upload(buffer, 800);
            buffer.reserve(8000);
            assertThat(freed).isEmpty();
            launcher.await();
            assertThat(freed).containsExactly(900L);
        });
        assertThat(freed).containsExactly(900L, 9000L);
    }
}
