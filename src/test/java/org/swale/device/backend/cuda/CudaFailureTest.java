package org.swale.device.backend.cuda;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.swale.device.Shape;
import org.swale.device.backend.cuda.driver.Card;
import org.swale.device.family.wavefront.FailingGpu;
import org.swale.device.family.wavefront.FailureCases;
import org.swale.device.family.wavefront.launch.Gpu;

/** Each call of a CUDA card fails in turn, on the interpreter of PTX. */
@Tag("slow")
class CudaFailureTest {
    private final InterpretedCard interpreter = InterpretedCard.of(90);
    private final Map<String, Gpu.Function> loaded = new HashMap<>();

    @ParameterizedTest
    @MethodSource("org.swale.device.family.wavefront.FailureCases#shapes")
    void aJobIsRightOrReportsTheFault(Shape<?> shape) {
        FailureCases.check(
                shape,
                interpreter,
                gpu -> CudaBackEnd.devices(List.of(new FailingCard(gpu))).get(0));
    }

    private final class FailingCard implements Card {
        private final FailingGpu gpu;

        FailingCard(FailingGpu gpu) {
            this.gpu = gpu;
        }

        @Override
        public Facts facts() {
            return interpreter.facts();
        }

        @Override
        public Gpu.Function load(String ptx, String entry, int sharedBytes) {
            gpu.call();
            return loaded.computeIfAbsent(entry, any -> interpreter.load(ptx, entry, sharedBytes));
        }

        @Override
        public Memory allocate(long bytes) {
            return gpu.allocate(bytes);
        }

        @Override
        public HostMemory lock(int bytes) {
            return gpu.lock(bytes);
        }

        @Override
        public Stream openStream() {
            return gpu.openStream();
        }

        @Override
        public void close() {}
    }
}
