package org.swale;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.swale.alignment.Recurrence;
import org.swale.device.Device;
import org.swale.device.DeviceInfo;
import org.swale.device.backend.java.JavaDevice;
import org.swale.device.kernel.DeviceException;
import org.swale.schedule.DeviceSet;
import org.swale.support.Listener;
import org.swale.testing.RiggedDevice;

class DeviceSurveyTest {
    private static final Device CPU = device("opencl:0", DeviceInfo.Kind.CPU, "cpu");
    private static final Device SECOND_CPU = device("opencl:1", DeviceInfo.Kind.CPU, "cpu");
    private static final Device CARD = device("cuda:0", DeviceInfo.Kind.GPU, "0000:01:00");
    private static final Device SAME_CARD = device("opencl:2", DeviceInfo.Kind.GPU, "0000:01:00");
    private static final Device OTHER_CARD = device("opencl:3", DeviceInfo.Kind.GPU, "0000:02:00");
    private static final Device FPGA = device("opencl:4", DeviceInfo.Kind.ACCELERATOR, "opencl:4");
    private static final Device[] EVERYTHING = {CARD, CPU, SECOND_CPU, SAME_CARD, OTHER_CARD, FPGA};

    private final List<String> notes = new ArrayList<>();

    private static Device device(String id, DeviceInfo.Kind kind, String hardware) {
        return new RiggedDevice(JavaDevice.scalar(2), id, kind, hardware, 2);
    }

    private DeviceSet deviceSet(Settings settings, Device... present) {
        Map<String, Supplier<List<Device>>> backEnds = new LinkedHashMap<>();
        for (String name : List.of("cuda", "opencl")) {
            List<Device> found = Arrays.stream(present)
                    .filter(device -> device.info().backEnd().equals(name))
                    .toList();
            backEnds.put(name, () -> {
                if (found.isEmpty()) {
                    throw new DeviceException("install " + name);
                }
                return found;
            });
        }
        Listener listener = new Listener() {
            @Override
            public void note(String message) {
                notes.add(message);
            }
        };
        return new DeviceSurvey(settings.listener(listener), Recurrence.AFFINE, backEnds, () -> JavaDevice.scalar(2))
                .deviceSet();
    }

    private static String ids(Stream<Device> devices) {
        return devices.map(device -> device.info().id()).collect(Collectors.joining(" "));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "auto           | 8 | cuda:0 opencl:3 opencl:0                   | opencl:2 java",
                "auto           | 4 | cuda:0 opencl:3                            | opencl:2 opencl:0 opencl:1 java",
                "all            | 4 | cuda:0 opencl:3 opencl:4 opencl:0 opencl:1 | opencl:2 java",
                "cuda           | 4 | cuda:0                                     | ''",
                "java,opencl:1  | 4 | opencl:1 java                              | ''",
                "java,java      | 4 | java                                       | ''",
            })
    void choosesAmongCardsAndCpus(String choice, int threads, String chosen, String spares) {
        DeviceSet deviceSet = deviceSet(Settings.defaults().devices(choice).threads(threads), EVERYTHING);
        assertThat(ids(deviceSet.devices().stream())).isEqualTo(chosen);
        assertThat(ids(deviceSet.spares().stream().map(spare -> spare.opener().get())))
                .isEqualTo(spares);
        assertThat(notes).isEmpty();
    }

    @Test
    void onlyAssignedCardsAreUsedThroughAnyBackEnd() {
        Device nearer = device("cuda:1", DeviceInfo.Kind.GPU, "0000:00:05");
        Device builtIn = device("opencl:5", DeviceInfo.Kind.GPU, "0000:00:02");
        Settings settings = Settings.defaults().threads(2);
        DeviceSet first = deviceSet(settings.cards(Set.of("0")), CARD, nearer, SAME_CARD, builtIn);
        assertThat(first.devices()).containsExactly(nearer);
        assertThat(first.spares()).extracting(DeviceSet.Spare::hardware).containsExactly("cpu");
        assertThat(deviceSet(settings.cards(Set.of("1")), SAME_CARD, OTHER_CARD).devices())
                .containsExactly(OTHER_CARD);
        assertThatThrownBy(() -> deviceSet(settings.devices("cuda:0").cards(Set.of("0")), CARD, nearer))
                .hasMessage("cuda:0 cannot be used: it is not assigned to this task");
    }

    private static DeviceInfo nvidia(String id, String uuid, String address) {
        return new DeviceInfo(id, DeviceInfo.Kind.GPU, "card", "NVIDIA", "gpu", "driver", uuid, address, 1);
    }

    @Test
    void cardsAreToldApartByUuidWhereBothDriversGiveOne() {
        DeviceInfo slice = nvidia("cuda:0", "aa01", "0000:01:00");
        assertThat(slice.isSameHardware(nvidia("cuda:1", "aa02", "0000:01:00"))).isFalse();
        assertThat(slice.isSameHardware(nvidia("opencl:0", "aa01", "opencl:0"))).isTrue();
        assertThat(slice.isSameHardware(SAME_CARD.info())).isTrue();
        assertThat(slice.isSameHardware(OTHER_CARD.info())).isFalse();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "         | 0              | cuda:1",
                "         | 1              | cuda:0 opencl:0",
                "2,3      | 2              | cuda:1",
                "3,2      | 3              | cuda:0 opencl:0",
                "2,3      | 0              | ''",
                "GPU-b,GPU-a | 1           | cuda:0 opencl:0",
                "2,3      | GPU-AB12cd34-ef56 | cuda:0 opencl:0",
                "         | MIG-ab99       | cuda:1",
                "         | GPU-           | ''",
            })
    void anAddressIsAnIndexOrAUuidOfNvidiaSmi(String visible, String address, String named) {
        List<DeviceInfo> found = List.of(
                nvidia("cuda:0", "ab12cd34ef56", "0000:81:00"),
                nvidia("cuda:1", "ab99cd34ef56", "0000:41:00"),
                nvidia("opencl:0", "0000:81:00", "0000:81:00"));
        CardAddresses cards = new CardAddresses(found, visible);
        assertThat(found.stream()
                        .filter(gpu -> cards.names(address, gpu))
                        .map(DeviceInfo::id)
                        .collect(Collectors.joining(" ")))
                .isEqualTo(named);
    }

    @Test
    void anAddressThatNamesNoCardGetsANote() {
        assertThat(deviceSet(Settings.defaults().cards(Set.of("7")), CARD, CPU).devices())
                .containsExactly(CPU);
        assertThat(notes).singleElement().asString().contains("GPU 7");
    }

    @Test
    void withoutOpenClAutoSaysOnceWhatToInstall() {
        assertThat(ids(deviceSet(Settings.defaults()).devices().stream())).isEqualTo("java");
        assertThat(notes).containsExactly("running on Java, which is slower: install opencl");
    }

    @Test
    void aNamedKernelNeverFallsBackToJava() {
        assertThatThrownBy(() -> deviceSet(Settings.defaults().kernel("systolic")))
                .hasMessage("no device can run this job: install opencl");
    }

    @Test
    void aMissingNamedDeviceIsAnError() {
        assertThatThrownBy(() -> deviceSet(Settings.defaults().devices("java,cuda"), CPU))
                .hasMessage("install cuda");
        assertThatThrownBy(() -> deviceSet(Settings.defaults().devices("opencl:7"), CPU))
                .hasMessage("there is no device opencl:7. 'swale devices' lists them.");
    }
}
