package org.swale.device.backend.opencl;

import java.util.List;
import java.util.Map;
import org.swale.device.DeviceInfo;
import org.swale.device.Shape;
import org.swale.device.SourceRequest;
import org.swale.device.backend.opencl.lanes.LanesBatch;
import org.swale.device.backend.opencl.lanes.LanesScan;
import org.swale.device.backend.opencl.lanes.LanesTile;
import org.swale.device.backend.opencl.runtime.KernelSource;
import org.swale.device.backend.opencl.systolic.Systolic;
import org.swale.device.family.wavefront.Wavefront;
import org.swale.device.family.wavefront.launch.KernelVariant;
import org.swale.device.family.wavefront.launch.WavefrontHardware;
import org.swale.device.kernel.CellType;
import org.swale.device.kernel.DeviceException;
import org.swale.device.kernel.Family;
import org.swale.device.kernel.Parameters;

/** The OpenCL C that a device would get, with no device or runtime at hand. */
public final class OpenClSources {
    private static final Map<String, Integer> VECTOR_BYTES =
            Map.of("avx512", 64, "avx2", 32, "neon", 16, "generic", 16);

    private OpenClSources() {}

    public static String text(Family family, SourceRequest request) {
        KernelSource source = switch (family) {
            case LANES -> lanes(request);
            case WAVEFRONT -> wavefront(request);
            case SYSTOLIC -> systolic(request);
        };
        return source.text();
    }

    /** For a CPU. */
    private static KernelSource lanes(SourceRequest request) {
        String architecture = request.architecture();
        Integer widest = VECTOR_BYTES.get(architecture);
        if (widest == null) {
            throw new IllegalArgumentException(
                    "unknown architecture '" + architecture + "' for lanes. Give avx512, avx2, neon or generic.");
        }
        List<CellType> cells = List.of(CellType.S8, CellType.S16, CellType.S32);
        int cellBytes = 1 << cells.indexOf(request.cellAmong(cells));
        if (request.shape().equals(Shape.SCAN)) {
            return LanesScan.source(request.parametersIn(LanesScan.space(widest)), cellBytes);
        }
        return request.shape().equals(Shape.BATCH)
                ? LanesBatch.source(request.parametersIn(LanesBatch.space(true, widest)), cellBytes)
                : LanesTile.source(request.parametersIn(LanesTile.space(widest)), cellBytes);
    }

    /** For a GPU. Only NVIDIA's architectures imply a form of the exchange. */
    private static KernelSource wavefront(SourceRequest request) {
        String architecture = request.architecture();
        boolean nvidia = architecture.matches("sm_\\d{2,3}");
        if (!nvidia && !architecture.equals("generic")) {
            throw new IllegalArgumentException("unknown architecture '" + architecture
                    + "' for wavefront. Give generic, or one of NVIDIA's such as sm_90.");
        }
        List<String> ways = nvidia ? List.of("ptx", "barrier") : List.of("barrier", "amd", "khr", "intel", "ptx");
        WavefrontHardware hardware = new WavefrontHardware(OpenClWavefront.CELLS, 0, Integer.MAX_VALUE, 0, 0, 0, 0);
        Wavefront family = new Wavefront(
                hardware,
                chosen -> {
                    throw new DeviceException("there is no device to run on");
                },
                Parameters.NONE,
                OpenClWavefront.extras(ways));
        Parameters parameters = request.parametersIn(family.space(request.shape()));
        return OpenClWavefront.source(KernelVariant.of(request, hardware, parameters), parameters);
    }

    /** For an accelerator. One source has every shape. */
    private static KernelSource systolic(SourceRequest request) {
        if (!request.architecture().equals("generic")) {
            throw new IllegalArgumentException(
                    "the systolic source is the same for every architecture. Leave out --arch.");
        }
        boolean narrow = request.cellAmong(List.of(CellType.S16, CellType.S32)) == CellType.S16;
        SourceRequest sized = request.cell() == null ? request : request.with("cell_bits", narrow ? 16 : 32);
        return Systolic.source(sized.parametersIn(Systolic.space(DeviceInfo.Kind.ACCELERATOR)));
    }
}
