package org.swale.device.backend.opencl;

import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.swale.device.DeviceInfo;
import org.swale.device.Shape;
import org.swale.device.backend.opencl.runtime.OpenClContext;
import org.swale.device.backend.opencl.runtime.OpenClGpu;
import org.swale.device.family.wavefront.FailureCases;
import org.swale.testing.Devices;

/** Each call of an OpenCL card fails in turn. The installed runtime pins its buffers as a card's does. */
@Tag("slow")
class OpenClFailureTest {
    @ParameterizedTest
    @MethodSource("org.swale.device.family.wavefront.FailureCases#shapes")
    void aJobIsRightOrReportsTheFault(Shape<?> shape) {
        OpenClContext context = ((OpenClDevice) Devices.openCl()).context();
        FailureCases.check(
                shape,
                new OpenClGpu(context, DeviceInfo.Kind.GPU),
                gpu -> new PosingDevice(context, gpu, Pose.H100, () -> {}));
    }
}
