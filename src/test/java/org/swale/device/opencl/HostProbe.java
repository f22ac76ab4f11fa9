package org.swale.device.opencl;

import java.util.concurrent.locks.LockSupport;
import org.jocl.cl_program;
import org.swale.device.DeviceException;
import org.swale.device.Parameters;

/** Uses OpenCL as a library user would, in a JVM of its own, and prints what it finds. */
final class HostProbe {
    private static volatile int zero;
    private static volatile boolean done;

    private HostProbe() {}

    public static void main(String[] arguments) throws Exception {
        // Compiled code must meet null checks and safepoints all the while that the runtime loads and compiles.
        Thread bystander = new Thread(() -> {
            while (!done) {
                faults(1000);
                LockSupport.parkNanos(1_000_000);
            }
        });
        bystander.start();
        String temporary = System.getProperty("java.io.tmpdir");
        try (OpenClDevice device = (OpenClDevice) OpenClBackEnd.devices(2).get(0);
                CommandQueue queue = new CommandQueue(device)) {
            cl_program program = device.program(new KernelSource("probe.cl", Parameters.parse(arguments[0])));
            DeviceBuffer values = queue.buffer().upload(new int[] {20, 1});
            queue.launch(program, "twice", 1, 1, values);
            System.out.println("kernel " + values.download(Integer.BYTES).getInt());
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
        try {
            zero = sum / zero;
        } catch (ArithmeticException expected) {
            caught++;
        }
        return caught;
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
