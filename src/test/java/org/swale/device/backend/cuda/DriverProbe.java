package org.swale.device.backend.cuda;

import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import org.swale.device.backend.cuda.driver.Card;
import org.swale.device.backend.cuda.driver.JCudaCard;
import org.swale.device.family.wavefront.launch.KernelVariant;
import org.swale.device.family.wavefront.launch.Launcher;
import org.swale.device.family.wavefront.team.TeamShape;
import org.swale.device.kernel.CellType;
import org.swale.device.kernel.DeviceException;

/** Makes every call of {@link Card} through JCuda, in a JVM of its own, and prints what comes back. */
final class DriverProbe {
    private DriverProbe() {}

    public static void main(String[] arguments) {
        try (Card card = JCudaCard.all().get(1)) {
            System.out.println(card.facts());
            Card.Function function = card.load(".entry probe", "probe");
            // The context is per thread, and kernels move between threads.
            CompletableFuture.runAsync(() -> launch(card, function), task -> new Thread(task).start())
                    .join();
            report(() -> card.allocate(1 << 30));
            report(() -> card.load("rubbish", "probe"));
            report(() -> card.load(".entry probe", "absent"));
        }
    }

    private static void launch(Card card, Card.Function function) {
        try (Launcher launcher = new CudaLauncher(card, variant -> function)) {
            Launcher.Buffer from = launcher.buffer();
            Launcher.Buffer to = launcher.buffer();
            from.stage(0);
            from.stage(5000).putInt(1).putInt(2).putInt(3).putInt(4);
            from.upload(16);
            to.stage(16);
            KernelVariant variant = new KernelVariant(KernelVariant.Function.SCAN, CellType.S32, new TeamShape(4, 4));
            launcher.launch(variant, 20, 320, 60_000, from, to, -11);
            int[] results = new int[4];
            to.download(16).asIntBuffer().get(results);
            System.out.println(Arrays.toString(results));
        }
    }

    private static void report(Runnable call) {
        try {
            call.run();
        } catch (DeviceException fault) {
            System.out.println(fault.getClass().getSimpleName() + ": " + fault.getMessage());
        }
    }
}
