package org.swale.device.backend.cuda;

import java.lang.ref.WeakReference;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import org.swale.device.backend.cuda.driver.Card;
import org.swale.device.backend.cuda.driver.JCudaCard;
import org.swale.device.backend.cuda.ptx.PtxFamily;
import org.swale.device.backend.cuda.ptx.PtxTarget;
import org.swale.device.family.wavefront.launch.Gpu;
import org.swale.device.family.wavefront.launch.KernelVariant;
import org.swale.device.family.wavefront.launch.LaunchGrid;
import org.swale.device.family.wavefront.launch.LaunchLoad;
import org.swale.device.family.wavefront.launch.Launcher;
import org.swale.device.family.wavefront.launch.WavefrontHardware;
import org.swale.device.family.wavefront.team.TeamShape;
import org.swale.device.kernel.CellType;
import org.swale.device.kernel.DeviceException;
import org.swale.device.kernel.Parameters;

/** Makes every call of {@link Card} through JCuda, in a JVM of its own, and prints what comes back. */
final class DriverProbe {
    /** The number with which a launch blocks in the mock. */
    private static final int BLOCKS = 77;

    private DriverProbe() {}

    public static void main(String[] arguments) {
        try (Card card = JCudaCard.all().get(1)) {
            System.out.println(card.facts());
            Gpu.Function function = card.load(".entry probe", "probe", 7);
            // The context is per thread, and kernels move between threads.
            CompletableFuture.runAsync(() -> launch(card, function), task -> new Thread(task).start())
                    .join();
            collectDuringALaunch(card, function);
            report(() -> card.allocate(1 << 30));
            report(() -> card.load("rubbish", "probe", 0));
            report(() -> card.load(".entry probe", "absent", 0));
        }
    }

    private static void launch(Card card, Gpu.Function function) {
        WavefrontHardware hardware =
                PtxFamily.offline(PtxTarget.of(86, 12_040).orElseThrow()).hardware();
        try (Launcher launcher = new Launcher(card, variant -> function, hardware, Parameters.parse("group=256"))) {
            launcher.run(() -> {
                Launcher.Buffer from = launcher.buffer();
                Launcher.Buffer to = launcher.buffer();
                from.stage(0);
                from.stage(5000).putInt(1).putInt(2).putInt(3).putInt(4);
                launcher.queue(1).upload(from, 8);
                launcher.queue(1).upload(from, 8, 8);
                to.stage(16);
                KernelVariant variant =
                        new KernelVariant(KernelVariant.Function.SCAN, CellType.S32, new TeamShape(4, 4));
                launcher.queue(2).after(launcher.queue(1));
                launcher.queue(2).launch(variant, launcher.grid(variant, 3800), 60_000, LaunchLoad.NONE, from, to, -11);
                launcher.queue(2).download(to, 4);
                launcher.queue(2).download(to, 4, 12);
                print(to);
            });
        }
    }

    /** A real launch blocks while the driver's queue is full. */
    private static void collectDuringALaunch(Card card, Gpu.Function function) {
        try (Gpu.Memory memory = card.allocate(16);
                Gpu.HostMemory host = card.lock(Integer.BYTES);
                Gpu.Stream stream = card.openStream()) {
            ByteBuffer gate = host.bytes().order(ByteOrder.nativeOrder());
            CompletableFuture<Void> launch = CompletableFuture.runAsync(
                    () -> stream.launch(function, new LaunchGrid(1, 32), 0, List.of(memory, memory, BLOCKS)),
                    task -> new Thread(task).start());
            while (gate.getInt(0) != 1 && !launch.isDone()) {
                LockSupport.parkNanos(1_000_000);
            }
            WeakReference<Object> garbage = new WeakReference<>(new Object());
            System.gc();
            System.out.println("collected " + garbage.refersTo(null));
            gate.putInt(0, 2);
            launch.join();
        }
    }

    private static void print(Launcher.Buffer buffer) {
        int[] results = new int[4];
        buffer.host().asIntBuffer().get(results);
        System.out.println(Arrays.toString(results));
    }

    private static void report(Runnable call) {
        try {
            call.run();
        } catch (DeviceException fault) {
            System.out.println(fault.getClass().getSimpleName() + ": " + fault.getMessage());
        }
    }
}
