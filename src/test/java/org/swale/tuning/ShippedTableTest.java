package org.swale.tuning;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.swale.device.Device;
import org.swale.device.DeviceInfo;
import org.swale.device.Shape;
import org.swale.device.Tuning;
import org.swale.device.backend.cuda.InterpretedCard;
import org.swale.device.backend.java.JavaDevice;
import org.swale.device.kernel.LengthBin;
import org.swale.device.kernel.Parameter;
import org.swale.testing.Devices;

class ShippedTableTest {
    @ParameterizedTest
    @CsvSource({"80, half2", "86, half2", "89, half2", "90, s16x2", "100, s16x2", "120, s16x2"})
    void eachGpuGenerationCanRunItsRows(int capability, String cell) {
        Device card = InterpretedCard.of(capability).device();
        for (Shape<?> shape : Shape.ALL) {
            ShippedTable.Row row = ShippedTable.of(DeviceInfo.Kind.GPU)
                    .find(card, shape, null, LengthBin.LONG)
                    .get(0);
            assertThat(shape.factories(card)
                            .get(0)
                            .space()
                            .complete(row.configuration().parameters())
                            .text("cell"))
                    .isEqualTo(cell);
            assertThat(row.measured()).isFalse();
        }
    }

    @Test
    void noUnmeasuredRowClaimsASpeed() {
        for (DeviceInfo.Kind kind : DeviceInfo.Kind.values()) {
            assertThat(ShippedTable.of(kind).rows()).allMatch(row -> row.measured() == row.gcups() > 0);
        }
    }

    /** A row whose parameters a kernel has lost would be skipped without a word. */
    @Test
    void theCpuRowsNameParametersThatTheKernelsHave() {
        List<Device> devices = List.of(Devices.openCl(), JavaDevice.open(1));
        assertThat(ShippedTable.of(DeviceInfo.Kind.CPU).rows()).isNotEmpty().allSatisfy(row -> {
            Device device = devices.get(row.backEnd().equals("java") ? 1 : 0);
            Shape<?> shape = TuningFields.parse(Shape.ALL.toArray(Shape<?>[]::new), row.shape());
            assertThat(Tuning.factory(device, shape, row.configuration().family())
                            .space()
                            .parameters())
                    .extracting(Parameter::name)
                    .containsAll(row.configuration().parameters().values().keySet());
            assertThat(!row.matches(device.info())
                            || row.configuration().on(device, shape).isPresent())
                    .isTrue();
        });
    }
}
