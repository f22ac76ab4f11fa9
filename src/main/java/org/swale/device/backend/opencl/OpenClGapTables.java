package org.swale.device.backend.opencl;

import java.util.Arrays;
import java.util.List;
import org.swale.alignment.Depth;
import org.swale.alignment.Mode;
import org.swale.alignment.Recurrence;
import org.swale.device.backend.aparapi.AparapiGapKernel;
import org.swale.device.backend.opencl.runtime.ProgramBuilder;
import org.swale.device.backend.trial.Trial;
import org.swale.device.kernel.CellType;
import org.swale.device.kernel.DeviceException;
import org.swale.device.shape.batch.BatchKernel;
import org.swale.device.shape.batch.BatchWork;
import org.swale.scoring.GapModel;
import org.swale.scoring.Scoring;
import org.swale.sequence.Alphabet;
import org.swale.sequence.Simulator;

/** Opens Aparapi's Batch kernel for gap tables on an OpenCL device, under the same guards as Swale's own kernels. */
final class OpenClGapTables {
    private OpenClGapTables() {}

    /**
     * The kernel, once it has given the same results as on Java threads.
     *
     * @throws DeviceException if it cannot run on the device
     */
    static BatchKernel open(OpenClDevice device) {
        new Trial("the gap model kernel", "", InChild.class, OpenClTrials.identify(device.info())).runOnce();
        long platform = device.context().platform().getNativePointer();
        long id = device.context().query().device().getNativePointer();
        BatchKernel kernel =
                ProgramBuilder.guarded(() -> AparapiGapKernel.onOpenCl(platform, id, device.info(), device.slots()));
        Simulator random = new Simulator(Alphabet.PROTEIN, 1);
        byte[] query = Alphabet.PROTEIN.encode(random.random("query", 70).residues());
        byte[] target = Arrays.copyOf(query, 50);
        System.arraycopy(query, 45, target, 25, 25);
        BatchWork work = new BatchWork(
                        List.of(query, target),
                        List.of(target, query),
                        Scoring.blosum62(),
                        Mode.GLOBAL.ends(),
                        Depth.PATH)
                .with(Recurrence.of(GapModel.table(9, 12, 7, 8)));
        if (!Arrays.equals(
                kernel.align(work, CellType.S32), AparapiGapKernel.onJava(1).align(work, CellType.S32))) {
            throw new DeviceException("the gap model kernel failed its self-test");
        }
        return kernel;
    }

    /** The first build and test of the kernel on a device, in a trial process. */
    static final class InChild implements Trial.Job {
        @Override
        public void run(List<String> arguments) {
            OpenClTrials.onDevice(arguments.get(0), device -> {
                LongLoop.check(device);
                open((OpenClDevice) device);
            });
        }
    }
}
