package org.swale.device.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class DeviceMeterTest {
    private long seconds;
    private final DeviceMeter meter = new DeviceMeter(() -> seconds * 1_000_000_000);

    private DeviceMeter.Recorder slot() {
        meter.attach();
        return DeviceMeter.ofThisThread();
    }

    @Test
    void timeInWhichTwoSlotsHaveKernelsRunningCountsOnce() {
        DeviceMeter.Recorder slow = slot();
        DeviceMeter.Recorder quick = slot();
        quick.launched();
        seconds++;
        slow.launched();
        for (int round = 0; round < 3; round++) {
            seconds++;
            quick.waited(false);
            seconds++;
            quick.launched();
        }
        quick.waited(false);
        slow.waited(false);
        seconds += 10;
        slow.launched();
        seconds++;
        slow.waited(false);
        assertThat(meter.profile("", "").kernelSeconds()).isEqualTo(8);
    }

    @Test
    void aKernelThatRunsOnTheCallingThreadIsOneLaunch() {
        slot().call(() -> seconds += 2, any -> 50);
        assertThat(meter.profile("", ""))
                .extracting("launches", "waits", "cells", "kernelSeconds")
                .containsExactly(1L, 0L, 50L, 2.0);
        assertThat(meter.profile("", "").balance()).isEmpty();
    }
}
