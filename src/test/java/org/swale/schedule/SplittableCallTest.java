package org.swale.schedule;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.swale.device.Shape;
import org.swale.device.kernel.CellType;
import org.swale.device.shape.scan.ScanKernel;

class SplittableCallTest {
    private static SplittableCall<ScanKernel> call(int items) {
        return new SplittableCall<>(null, Shape.SCAN, 0, items, item -> 10, (kernel, from, to) -> {});
    }

    @Test
    void aLoanIsInProportionToSpeed() {
        assertThat(call(100).lend(1, Long.MAX_VALUE, 1)).isEqualTo(new SplittableCall.Range(0, 50));
        assertThat(call(100).lend(9, Long.MAX_VALUE, 1)).isEqualTo(new SplittableCall.Range(0, 90));
        assertThat(call(100).lend(0.25, Long.MAX_VALUE, 1)).isEqualTo(new SplittableCall.Range(0, 20));
    }

    @Test
    void aLoanIsWholeGrainsWithinTheBorrowersBudget() {
        assertThat(call(100).lend(1, 350, 16)).isEqualTo(new SplittableCall.Range(0, 32));
    }

    @Test
    void nothingIsLentToASlotThatWouldFinishLast() {
        assertThat(call(100).lend(0.1, Long.MAX_VALUE, 16)).isNull();
    }

    @Test
    void anUndonePieceGoesBackToTheOwner() {
        SplittableCall<ScanKernel> call = call(10);
        SplittableCall.Range lent = call.lend(1, Long.MAX_VALUE, 1);
        assertThat(call.take(Long.MAX_VALUE, 1)).isEqualTo(new SplittableCall.Range(5, 10));
        call.settle(lent, false);
        assertThat(call.take(Long.MAX_VALUE, 1)).isEqualTo(lent);
        assertThat(call.take(Long.MAX_VALUE, 1)).isNull();
    }

    @Test
    void aKernelsLastCellTypeBecomesTheOthersLast() {
        List<CellType> owner = List.of(CellType.S8, CellType.S16, CellType.S32);
        List<CellType> other = List.of(CellType.HALF2, CellType.S16, CellType.F32);
        assertThat(owner.stream().map(cell -> CellChoice.of(cell, owner).among(other)))
                .containsExactlyElementsOf(other);
    }
}
