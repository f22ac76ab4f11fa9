package org.swale.device.backend.opencl.runtime;

import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jocl.CL;
import org.jocl.Pointer;
import org.jocl.Sizeof;
import org.jocl.cl_device_id;
import org.jocl.cl_program;
import org.swale.device.DeviceInfo;
import org.swale.device.backend.KernelCache;
import org.swale.device.kernel.DeviceException;
import org.swale.support.Shutdown;

/** Compiles a source for a device, by way of the kernel cache. */
public record ProgramBuilder(OpenClContext device) {
    /** Warnings are off because some compilers print them to standard error. */
    private static final String OPTIONS = "-w";

    /** Held for reading by each build, so that the process does not end under a running compiler. */
    private static final ReadWriteLock BUILDS = new ReentrantReadWriteLock();

    /** Waits for the builds that are under way. No more begin once the process is ending. */
    static void awaitBuilds() {
        BUILDS.writeLock().lock();
        BUILDS.writeLock().unlock();
    }

    /** Before a source is compiled here, {@code buildApart} gets the chance to put its binary in the cache. */
    cl_program build(KernelSource source, Consumer<KernelSource> buildApart) {
        return guarded(() -> loadOrCompile(source, buildApart));
    }

    /** Runs a build, Swale's own or another binding's, so that it costs the JVM no signal and the process waits for it. */
    public static <T> T guarded(Supplier<T> build) {
        BUILDS.readLock().lock();
        try {
            Shutdown.requireRunning();
            T built = SignalGuard.around(build);
            Shutdown.requireRunning();
            return built;
        } finally {
            BUILDS.readLock().unlock();
        }
    }

    private cl_program loadOrCompile(KernelSource source, Consumer<KernelSource> buildApart) {
        String text = source.text();
        DeviceInfo info = device.info();
        KernelCache cache = new KernelCache(source.file(), info.name() + '\n' + info.driver() + '\n' + text);
        Optional<cl_program> cached = cache.read().flatMap(this::load);
        if (cached.isEmpty()) {
            buildApart.accept(source);
            cached = cache.read().flatMap(this::load);
        }
        if (cached.isPresent()) {
            return cached.get();
        }
        cl_program program = compile(source, text);
        binary(program).ifPresent(cache::write);
        return program;
    }

    /** The program in a binary, unless the driver refuses it. */
    public Optional<cl_program> load(byte[] binary) {
        int[] status = new int[1];
        cl_program program = CL.clCreateProgramWithBinary(
                device.handle(), 1, ids(), new long[] {binary.length}, new byte[][] {binary}, null, status);
        if (status[0] != CL.CL_SUCCESS) {
            return Optional.empty();
        }
        if (SignalGuard.around(() -> CL.clBuildProgram(program, 1, ids(), OPTIONS, null, null)) != CL.CL_SUCCESS) {
            CL.clReleaseProgram(program);
            return Optional.empty();
        }
        return Optional.of(program);
    }

    private cl_program compile(KernelSource source, String text) {
        String name = source.file();
        int[] status = new int[1];
        cl_program program = CL.clCreateProgramWithSource(device.handle(), 1, new String[] {text}, null, status);
        OpenClStatus.check(status[0], "read " + name);
        String options = Pocl.drives(device.info()) ? OPTIONS + Pocl.QUIET : OPTIONS;
        if (source.needsSubGroups()) {
            options += device.info().driver().startsWith("OpenCL 2") ? " -cl-std=CL2.0" : " -cl-std=CL3.0";
        }
        int built = CL.clBuildProgram(program, 1, ids(), options, null, null);
        if (built != CL.CL_SUCCESS) {
            String cause = firstError(program).orElse(CL.stringFor_errorCode(built));
            CL.clReleaseProgram(program);
            throw new DeviceException(name + " did not build: " + cause);
        }
        return program;
    }

    public static Optional<byte[]> binary(cl_program program) {
        long[] size = new long[1];
        if (CL.clGetProgramInfo(program, CL.CL_PROGRAM_BINARY_SIZES, Sizeof.size_t, Pointer.to(size), null)
                        != CL.CL_SUCCESS
                || size[0] == 0) {
            return Optional.empty();
        }
        byte[] binary = new byte[(int) size[0]];
        int status = CL.clGetProgramInfo(
                program, CL.CL_PROGRAM_BINARIES, Sizeof.POINTER, Pointer.to(Pointer.to(binary)), null);
        return status == CL.CL_SUCCESS ? Optional.of(binary) : Optional.empty();
    }

    private Optional<String> firstError(cl_program program) {
        long[] size = new long[1];
        CL.clGetProgramBuildInfo(program, ids()[0], CL.CL_PROGRAM_BUILD_LOG, 0, null, size);
        byte[] log = new byte[(int) size[0] + 1];
        CL.clGetProgramBuildInfo(program, ids()[0], CL.CL_PROGRAM_BUILD_LOG, log.length, Pointer.to(log), null);
        return new String(log, StandardCharsets.UTF_8)
                .lines()
                .map(String::trim)
                .filter(line -> line.toLowerCase(Locale.ROOT).contains("error"))
                // The place is in a temporary copy of the source, which is of no use to anyone.
                .map(line -> line.replaceFirst("^(error: )?.*?:\\d+:\\d+( <.*?>)?: (error: )?", ""))
                .findFirst();
    }

    private cl_device_id[] ids() {
        return new cl_device_id[] {device.query().device()};
    }
}
