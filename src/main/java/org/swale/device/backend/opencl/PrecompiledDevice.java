package org.swale.device.backend.opencl;

import java.io.IOException;
import java.nio.IntBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.zip.CRC32C;
import org.jocl.CL;
import org.jocl.cl_program;
import org.jspecify.annotations.Nullable;
import org.swale.device.Device;
import org.swale.device.DeviceInfo;
import org.swale.device.Shape;
import org.swale.device.backend.opencl.runtime.CommandQueue;
import org.swale.device.backend.opencl.runtime.DeviceBuffer;
import org.swale.device.backend.opencl.runtime.ProgramBuilder;
import org.swale.device.backend.opencl.systolic.Systolic;
import org.swale.device.backend.opencl.systolic.SystolicArray;
import org.swale.device.check.ProvesApart;
import org.swale.device.kernel.DeviceException;
import org.swale.device.kernel.Family;
import org.swale.device.kernel.KernelFactory;
import org.swale.device.kernel.ParameterSpace;
import org.swale.device.kernel.Parameters;
import org.swale.device.shape.batch.BatchKernel;
import org.swale.device.shape.scan.ScanKernel;
import org.swale.device.shape.tile.TileKernel;
import org.swale.support.SwaleException;

/** An OpenCL device that runs the systolic kernels from a binary, which states its own frozen parameters. */
public final class PrecompiledDevice implements Device, ProvesApart {
    /** The {@code VERSION} of {@code systolic.cl} that the host code speaks. */
    private static final int VERSION = 1;

    private final OpenClDevice device;
    private final Path file;
    private final byte[] binary;
    private final Systolic systolic = new Systolic(ParameterSpace.of(), none -> open());
    private @Nullable Image image;

    private PrecompiledDevice(OpenClDevice device, Path file, byte[] binary) {
        this.device = device;
        this.file = file;
        this.binary = binary;
    }

    /** Whether a device is of a back end that loads binaries. */
    public static boolean accepts(Device device) {
        return device instanceof OpenClDevice;
    }

    /** Takes over a device that is {@link #accepts accepted}. The file is read now, and loaded on first use. */
    public static Device of(Device device, Path file) {
        try {
            return new PrecompiledDevice((OpenClDevice) device, file, Files.readAllBytes(file));
        } catch (IOException failure) {
            throw SwaleException.of(file, failure);
        }
    }

    @Override
    public DeviceInfo info() {
        return device.info();
    }

    @Override
    public int slots() {
        return device.slots();
    }

    @Override
    public List<KernelFactory<ScanKernel>> scanKernels() {
        return List.of(systolic.scan());
    }

    @Override
    public List<KernelFactory<BatchKernel>> batchKernels() {
        return List.of(systolic.batch());
    }

    @Override
    public List<KernelFactory<TileKernel>> tileKernels() {
        return List.of(systolic.tile());
    }

    @Override
    public void prove(Shape<?> shape, Family family, Parameters parameters) {
        new KernelProof(shape, family, parameters, file.toString(), false).run(this, device.context(), checksum());
    }

    @Override
    public void proveFully(Shape<?> shape, Family family) {
        new KernelProof(shape, family, Parameters.NONE, file.toString(), true).run(this, device.context(), checksum());
    }

    private String checksum() {
        CRC32C checksum = new CRC32C();
        checksum.update(binary);
        return binary.length + " " + checksum.getValue();
    }

    private synchronized SystolicArray open() {
        if (image == null) {
            cl_program program = Optional.of(binary)
                    .filter(bytes -> bytes.length > 0)
                    .flatMap(new ProgramBuilder(device.context())::load)
                    .orElseThrow(() -> new DeviceException(file + " is not a kernel binary for this device"));
            try {
                image = new Image(program, parameters(program));
            } catch (DeviceException foreign) {
                CL.clReleaseProgram(program);
                throw new DeviceException(
                        file + " does not hold this release's systolic kernels: " + foreign.getMessage()
                                + ". 'swale kernel --target opencl --kernel systolic' prints the source to compile.",
                        foreign);
            }
        }
        return new SystolicArray(device.context(), image.program(), image.parameters());
    }

    private Parameters parameters(cl_program program) {
        try (CommandQueue queue = new CommandQueue(device.context())) {
            DeviceBuffer buffer = queue.buffer().upload(new int[16]);
            queue.launch(program, "systolic_parameters", 1, 1, buffer);
            IntBuffer words = buffer.download(4 * Integer.BYTES).asIntBuffer();
            if (words.get(0) != VERSION) {
                throw new DeviceException("it has version " + words.get(0) + ", not " + VERSION);
            }
            Parameters frozen = Parameters.NONE
                    .with("p", words.get(1))
                    .with("block", words.get(2))
                    .with("cell_bits", words.get(3));
            if (!Systolic.isSound(frozen)) {
                throw new DeviceException("the parameters '" + frozen + "' cannot work");
            }
            return frozen;
        }
    }

    @Override
    public synchronized void close() {
        if (image != null) {
            CL.clReleaseProgram(image.program());
            image = null;
        }
        device.close();
    }

    private record Image(cl_program program, Parameters parameters) {}
}
