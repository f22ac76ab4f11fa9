package org.swale.device.check;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.swale.alignment.Alignment;
import org.swale.alignment.Ends;
import org.swale.device.backend.java.JavaDevice;
import org.swale.device.kernel.CellType;
import org.swale.device.kernel.DeviceException;
import org.swale.device.kernel.Parameters;
import org.swale.device.shape.batch.BatchKernel;
import org.swale.device.shape.batch.BatchWork;
import org.swale.testing.BatchProperties;
import org.swale.testing.RandomSequences;

class BatchSelfTestTest {
    private final BatchKernel scalar =
            JavaDevice.scalar(1).batchKernels().get(0).open(Parameters.NONE);

    @Test
    void theScalarKernelConformsAtEveryDepth() {
        SelfTest.run(scalar);
        BatchProperties.checkOverflowEdges(scalar);
        Random random = new Random(1);
        for (Ends ends : BatchProperties.allEnds()) {
            for (int round = 0; round < 20; round++) {
                BatchProperties.check(
                        scalar, BatchProperties.work(random, RandomSequences.scoring(random), ends, 20, 8));
            }
        }
    }

    @Test
    void aKernelThatMisplacesAnAlignmentFails() {
        BatchKernel shifted = new BatchKernel() {
            @Override
            public List<CellType> cellTypes(BatchWork work) {
                return scalar.cellTypes(work);
            }

            @Override
            public Alignment[] align(BatchWork work, CellType cell) {
                Alignment[] found = scalar.align(work, cell);
                found[0] = found[0].shifted(1, 0);
                return found;
            }
        };
        assertThatThrownBy(() -> SelfTest.run(shifted))
                .isInstanceOf(DeviceException.class)
                .hasMessageContaining("self-test");
    }
}
