package org.swale.device.backend.cuda.driver;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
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
import jcuda.driver.CUmodule;
import jcuda.driver.CUresult;
import jcuda.driver.JCudaDriver;
import org.jspecify.annotations.Nullable;
import org.swale.support.NativeLibrary;

/** A real card. Its context costs time and memory, so listing cards opens none. */
public final class JCudaCard implements Card {
    private static final String BINDING = "JCudaDriver-12.6.0";

    private final CUdevice device = new CUdevice();
    private final Facts facts;
    private final List<CUmodule> modules = new ArrayList<>();
    private @Nullable CUcontext context;

    record Loaded(CUfunction handle) implements Card.Function {}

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
                new String(name, StandardCharsets.UTF_8).split("\0", -1)[0],
                10 * attribute(CUdevice_attribute.CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MAJOR)
                        + attribute(CUdevice_attribute.CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MINOR),
                cudaVersion,
                address[0].toLowerCase(Locale.ROOT).replaceFirst("\\.\\d$", ""),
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
    public Card.Function load(String ptx, String entry) {
        enter();
        CUmodule module = new CUmodule();
        byte[] image = (ptx + '\0').getBytes(StandardCharsets.US_ASCII);
        DriverStatus.check(JCudaDriver.cuModuleLoadData(module, image), "compile " + entry);
        synchronized (this) {
            modules.add(module);
        }
        CUfunction function = new CUfunction();
        DriverStatus.check(JCudaDriver.cuModuleGetFunction(function, module, entry), "find " + entry);
        // A kernel gets more than 48 KiB of shared memory only if it asks.
        int limit = CUfunction_attribute.CU_FUNC_ATTRIBUTE_MAX_DYNAMIC_SHARED_SIZE_BYTES;
        DriverStatus.check(JCudaDriver.cuFuncSetAttribute(function, limit, facts.sharedBytes()), "prepare " + entry);
        return new Loaded(function);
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
    public Card.Stream openStream() {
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
