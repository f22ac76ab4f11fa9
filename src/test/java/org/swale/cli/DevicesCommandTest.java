package org.swale.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.swale.DeviceSurvey;
import org.swale.Settings;
import org.swale.cli.command.DevicesCommand;
import org.swale.cli.console.Console;
import org.swale.device.Device;
import org.swale.testing.Devices;
import org.swale.testing.Programs;
import org.swale.testing.RiggedDevice;

class DevicesCommandTest {
    @Test
    void saysWhatIsUsedAndWhyNotTheRest() {
        Devices.openCl();
        assertThat(Cli.swale("devices", "--device", "opencl:0").success())
                .contains("opencl:0   used\n", "java       not used: --device does not name it\n", "systolic");
    }

    @Test
    void aMissingDeviceIsAnErrorBelowTheList() {
        Devices.openCl();
        Programs.Result result = Cli.swale("devices", "--device", "opencl:99");
        assertThat(result.status()).isEqualTo(1);
        assertThat(result.out()).contains("opencl:0 ");
        assertThat(result.err()).startsWith("swale: there is no device opencl:99.");
    }

    @Test
    void anUnknownDeviceIsBadUsage() {
        assertThat(Cli.swale("devices", "--device", "gpu").failure(2)).contains("unknown device 'gpu'");
    }

    @Test
    @Tag("slow")
    void theSelfTestCoversEachShapeOfWhatIsNamed() {
        assertThat(Cli.swale("devices", "--self-test", "--device", "java")
                        .success()
                        .lines())
                .containsExactly(
                        "java       lanes      scan   ok",
                        "java       lanes      batch  ok",
                        "java       lanes      tile   ok");
    }

    @Test
    void aSelfTestOfNothingIsNoPass() {
        assertThat(Cli.swale("devices", "--self-test", "--device", "java", "--kernel", "systolic")
                        .failure(1))
                .contains("no such kernel");
    }

    @Test
    @Tag("slow")
    void aFailingKernelIsNamedAndFailsTheSelfTest() {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        Console console = new Console(out, new PrintStream(OutputStream.nullOutputStream()), false);
        List<Device> devices = List.of(RiggedDevice.cpu("broken", 1).dyingAfter(0), RiggedDevice.cpu("sound", 1));
        assertThatThrownBy(() -> DevicesCommand.selfTest(
                        DeviceSurvey.complete(Settings.defaults().devices(devices)), console))
                .hasMessage("3 of 6 kernels failed the self-test");
        assertThat(out.toString(StandardCharsets.UTF_8))
                .contains(
                        "broken     lanes      scan   FAILED: the card fell off the bus",
                        "sound      lanes      tile   ok");
    }
}
