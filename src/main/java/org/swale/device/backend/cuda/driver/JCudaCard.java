package org.swale.device.backend.cuda.driver;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import jcuda.LibUtils;
import jcuda.Pointer;
import jcuda.driver.CUcontext;
import jcuda.driver.CUdevice;
import jcuda.driver.CUdevice_attribute;
import jcuda.driver.CUdeviceptr;
import jcuda.driver.CUfunction;
import jcuda.driver.CUfunction_attribute;
import jcuda.driver.CUjit_option;
import jcuda.driver.CUmodule;
import jcuda.driver.CUresult;
import jcuda.driver.CUuuid;
import jcuda.driver.JCudaDriver;
import jcuda.driver.JITOptions;
import org.jspecify.annotations.Nullable;
import org.swale.device.family.wavefront.launch.Gpu;
import org.swale.support.NativeLibrary;

/** A real card. Its context costs time and memory, so listing cards opens none. */
public final class JCudaCard implements Card {
    private static final String BINDING = "JCudaDriver-12.6.0";
    /** Room for the first few of the compiler's errors. */
    private static final int LOG_BYTES = 1024;

    private final CUdevice device = new CUdevice();
    private final Facts facts;
    private final List<CUmodule> modules = new ArrayList<>();
    private @Nullable CUcontext context;

    record Loaded(CUfunction handle, int sharedBytes, int largestGroup) implements Gpu.Function {}

    record Allocation(JCudaCard card, CUdeviceptr address) implements Memory {
        @Override
        public void close() {
            card.release(() -> JCudaDriver.cuMemFree(address));
        }
    }

    record Locked(JCudaCard card, Pointer address, ByteBuffer bytes) implements HostMemory {
        @Override
        public void close() {
            card.release(() -> JCudaDriver.cuMemFreeHost(address));
        }
    }

    private JCudaCard(int ordinal, int cudaVersion) {
        DriverStatus.check(JCudaDriver.cuDeviceGet(device, ordinal), "find card " + ordinal);
        byte[] name = new byte[256];
        String[] address = new String[1];
        long[] memory = new long[1];
        DriverStatus.check(JCudaDriver.cuDeviceGetName(name, name.length, device), "name a card");
        DriverStatus.check(JCudaDriver.cuDeviceGetPCIBusId(address, 32, device), "locate a card");
        DriverStatus.check(JCudaDriver.cuDeviceTotalMem(memory, device), "size a card's memory");
        facts = new Facts(
                beforeNul(name),
                10 * attribute(CUdevice_attribute.CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MAJOR)
                        + attribute(CUdevice_attribute.CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MINOR),
                cudaVersion,
                address[0].toLowerCase(Locale.ROOT).replaceFirst("\\.\\d$", ""),
                HexFormat.of().formatHex(beforeNul(name).contains(" MIG ") ? sliceUuid(ordinal) : uuid()),
                memory[0],
                attribute(CUdevice_attribute.CU_DEVICE_ATTRIBUTE_MULTIPROCESSOR_COUNT),
                attribute(CUdevice_attribute.CU_DEVICE_ATTRIBUTE_MAX_SHARED_MEMORY_PER_BLOCK_OPTIN));
    }

    /** Every card that the driver shows. A driver that cannot be loaded is a {@link LinkageError}. */
    public static List<Card> all() {
        String library = LibUtils.createLibraryFileName(LibUtils.createPlatformLibraryName(BINDING));
        NativeLibrary.initialise(JCudaDriver.class, "/lib/" + library, "java.io.tmpdir");
        int started = JCudaDriver.cuInit(0);
        if (started == CUresult.CUDA_ERROR_NO_DEVICE) {
            return List.of();
        }
        DriverStatus.check(started, "start");
        int[] version = new int[1];
        int[] count = new int[1];
        DriverStatus.check(JCudaDriver.cuDriverGetVersion(version), "give its version");
        DriverStatus.check(JCudaDriver.cuDeviceGetCount(count), "count its cards");
        List<Card> cards = new ArrayList<>();
        for (int ordinal = 0; ordinal < count[0]; ordinal++) {
            cards.add(new JCudaCard(ordinal, version[0]));
        }
        return cards;
    }

    private byte[] uuid() {
        CUuuid uuid = new CUuuid();
        DriverStatus.check(JCudaDriver.cuDeviceGetUuid(uuid, device), "identify a card");
        return uuid.bytes;
    }

    /** JCuda has only the call that names a MIG slice's whole card. So has a driver before CUDA 11.4. */
    private byte[] sliceUuid(int ordinal) {
        byte[] uuid = uuid();
        try {
            NativeLibrary.loadJna();
            com.sun.jna.NativeLibrary driver = com.sun.jna.NativeLibrary.getInstance("libcuda.so.1");
            int[] slice = new int[1];
            DriverStatus.check(
                    driver.getFunction("cuDeviceGet").invokeInt(new Object[] {slice, ordinal}), "find a slice");
            DriverStatus.check(
                    driver.getFunction("cuDeviceGetUuid_v2").invokeInt(new Object[] {uuid, slice[0]}),
                    "identify a slice");
        } catch (UnsatisfiedLinkError olderDriver) {
            // The whole card's UUID stands.
        }
        return uuid;
    }

    private int attribute(int attribute) {
        int[] value = new int[1];
        DriverStatus.check(JCudaDriver.cuDeviceGetAttribute(value, attribute, device), "describe a card");
        return value[0];
    }

    @Override
    public Facts facts() {
        return facts;
    }

    /** Makes this the calling thread's card, as every driver call needs. */
    synchronized void enter() {
        if (context == null) {
            CUcontext primary = new CUcontext();
            DriverStatus.check(JCudaDriver.cuDevicePrimaryCtxRetain(primary, device), "open the card");
            context = primary;
        }
        DriverStatus.check(JCudaDriver.cuCtxSetCurrent(context), "select the card");
    }

    /** Frees something. A closed card has freed it already, and a failed one must not hide its first fault. */
    void release(Runnable free) {
        if (enterIfOpen()) {
            free.run();
        }
    }

    private synchronized boolean enterIfOpen() {
        return context != null && JCudaDriver.cuCtxSetCurrent(context) == CUresult.CUDA_SUCCESS;
    }

    @Override
    public Gpu.Function load(String ptx, String entry, int sharedBytes) {
        enter();
        CUmodule module = compile(ptx, entry);
        synchronized (this) {
            modules.add(module);
        }
        CUfunction function = new CUfunction();
        DriverStatus.check(JCudaDriver.cuModuleGetFunction(function, module, entry), "find " + entry);
        // A kernel gets more than 48 KiB of shared memory only if it asks.
        int limit = CUfunction_attribute.CU_FUNC_ATTRIBUTE_MAX_DYNAMIC_SHARED_SIZE_BYTES;
        DriverStatus.check(JCudaDriver.cuFuncSetAttribute(function, limit, facts.sharedBytes()), "prepare " + entry);
        int[] threads = new int[1];
        int most = CUfunction_attribute.CU_FUNC_ATTRIBUTE_MAX_THREADS_PER_BLOCK;
        DriverStatus.check(JCudaDriver.cuFuncGetAttribute(threads, most, function), "describe " + entry);
        return new Loaded(function, sharedBytes, threads[0]);
    }

    /** The text is kept off the heap: JCuda would pin an array, and so block garbage collection during the compile. */
    private static CUmodule compile(String ptx, String entry) {
        byte[] text = (ptx + '\0').getBytes(StandardCharsets.US_ASCII);
        ByteBuffer image = ByteBuffer.allocateDirect(text.length).put(0, text);
        JITOptions options = new JITOptions();
        options.putBytes(CUjit_option.CU_JIT_ERROR_LOG_BUFFER, new byte[LOG_BYTES]);
        options.putInt(CUjit_option.CU_JIT_ERROR_LOG_BUFFER_SIZE_BYTES, LOG_BYTES);
        CUmodule module = new CUmodule();
        int status = JCudaDriver.cuModuleLoadDataJIT(module, Pointer.to(image), options);
        String log = beforeNul(options.getBytes(CUjit_option.CU_JIT_ERROR_LOG_BUFFER));
        DriverStatus.check(status, "compile " + entry, log.strip().replaceAll("\\s*\\R\\s*", " | "));
        return module;
    }

    private static String beforeNul(byte[] text) {
        return new String(text, StandardCharsets.UTF_8).split("\0", -1)[0];
    }

    @Override
    public Memory allocate(long bytes) {
        enter();
        CUdeviceptr address = new CUdeviceptr();
        DriverStatus.check(JCudaDriver.cuMemAlloc(address, bytes), "allocate " + bytes + " bytes");
        return new Allocation(this, address);
    }

    @Override
    public HostMemory lock(int bytes) {
        enter();
        Pointer address = new Pointer();
        DriverStatus.check(JCudaDriver.cuMemAllocHost(address, bytes), "lock " + bytes + " bytes of host memory");
        return new Locked(this, address, address.getByteBuffer(0, bytes));
    }

    @Override
    public Gpu.Stream openStream() {
        return new JCudaStream(this);
    }

    @Override
    public synchronized void close() {
        release(() -> {
            modules.forEach(JCudaDriver::cuModuleUnload);
            JCudaDriver.cuDevicePrimaryCtxRelease(device);
        });
        modules.clear();
        context = null;
    }
}
