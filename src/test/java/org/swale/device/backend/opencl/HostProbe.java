package org.swale.device.backend.opencl;

import com.sun.jna.Memory;
import com.sun.jna.NativeLibrary;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.jocl.cl_program;
import org.swale.device.backend.opencl.runtime.CommandQueue;
import org.swale.device.backend.opencl.runtime.DeviceBuffer;
import org.swale.device.backend.opencl.runtime.KernelSource;
import org.swale.device.backend.opencl.runtime.OpenClContext;
import org.swale.device.backend.trial.Trial;
import org.swale.device.kernel.DeviceException;
import org.swale.device.kernel.Parameters;

/** Uses OpenCL as a library user would, in a JVM of its own, and prints what it finds. */
final class HostProbe {
    private static volatile int zero;
    private static volatile boolean done;

    private HostProbe() {}

    public static void main(String[] arguments) throws Exception {
        // A bystander meets null checks and safepoints while the runtime loads and compiles. Most runs have none,
        // because LLVM removes its handlers at the first fault, which would hide them.
        done = !List.of(arguments).contains("bystander");
        // Compiling in this process is the harder case for the JVM's handlers.
        System.setProperty(Trial.SWITCH, Boolean.toString(List.of(arguments).contains("trials")));
        org.swale.support.NativeLibrary.loadJna();
        List<Long> handlers = handlers();
        Thread bystander = new Thread(() -> {
            while (!done) {
                faults(1000);
                LockSupport.parkNanos(1_000_000);
            }
        });
        bystander.start();
        String temporary = System.getProperty("java.io.tmpdir");
        try (OpenClContext device = ((OpenClDevice) OpenClBackEnd.devices(2).get(0)).context();
                CommandQueue queue = new CommandQueue(device)) {
            boolean kept = handlers.equals(handlers()) && dividingByZeroThrows();
            cl_program program = device.program(new KernelSource("probe.cl", Parameters.parse(arguments[0])));
            DeviceBuffer values = queue.buffer().upload(new int[] {20, 1});
            queue.launch(program, "twice", 1, 1, values);
            System.out.println("kernel " + values.download(Integer.BYTES).getInt());
            System.out.println("handlers " + (kept && handlers.equals(handlers())));
            System.out.println("faults " + faults(100_000));
            System.out.println("overflow " + overflowsCleanly());
            System.out.println("properties " + temporary.equals(System.getProperty("java.io.tmpdir")));
            System.gc();
        } catch (DeviceException failure) {
            System.err.println(failure.getMessage());
        } finally {
            done = true;
            bystander.join();
        }
    }

    /** The address of each standard signal's handler. */
    private static List<Long> handlers() {
        List<Long> addresses = new ArrayList<>();
        try (Memory action = new Memory(256)) {
            for (int signal = 1; signal < 32; signal++) {
                NativeLibrary.getProcess().getFunction("sigaction").invokeInt(new Object[] {signal, null, action});
                addresses.add(action.getLong(0));
            }
        }
        return addresses;
    }

    private static boolean dividingByZeroThrows() {
        try {
            return 7 / zero < 0;
        } catch (ArithmeticException expected) {
            return true;
        }
    }

    /** Divides by zero and follows a null pointer, after a loop that is hot enough to be compiled without checks. */
    private static int faults(int turns) {
        int caught = 0;
        int[] present = {1};
        int sum = 0;
        try {
            for (int turn = turns; turn >= 0; turn--) {
                sum += first(turn == zero ? null : present);
            }
        } catch (NullPointerException expected) {
            caught++;
        }
        return caught + (sum == turns && dividingByZeroThrows() ? 1 : 0);
    }

    private static int first(int[] values) {
        return values[0];
    }

    /** The JVM finds the end of a stack by SIGSEGV. */
    private static boolean overflowsCleanly() {
        try {
            return descend(1) < 0;
        } catch (StackOverflowError expected) {
            return true;
        }
    }

    private static int descend(int depth) {
        return depth == zero ? 0 : descend(depth + 1) + 1;
    }
}
