package org.swale;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.swale.device.Device;
import org.swale.device.DeviceException;
import org.swale.device.DeviceInfo;
import org.swale.device.cuda.CudaBackEnd;
import org.swale.device.java.JavaDevice;
import org.swale.device.opencl.OpenClBackEnd;
import org.swale.support.Listener;

/** Turns the value of {@code --device} into devices. */
record DeviceChoice(String text) {
    private static final String ONE = "(java|(opencl|cuda)(:\\d{1,4})?)";
    private static final Pattern FORM = Pattern.compile("auto|all|" + ONE + "(," + ONE + ")*");

    DeviceChoice {
        if (!FORM.matcher(text).matches()) {
            throw new IllegalArgumentException(
                    "unknown device '" + text + "'. Give auto, all, or a list of java, opencl[:N] and cuda[:N].");
        }
    }

    boolean isAutomatic() {
        return text.equals("auto");
    }

    List<Device> open(int threads, Listener listener) {
        if (isAutomatic() || text.equals("all")) {
            try {
                return OpenClBackEnd.devices(threads).subList(0, 1);
            } catch (DeviceException absent) {
                listener.note("running on Java, which is slower: " + absent.getMessage());
                return List.of(JavaDevice.open(threads));
            }
        }
        List<Device> chosen = new ArrayList<>();
        for (String name : text.split(",", -1)) {
            List<Device> found = backEnd(name, threads).stream()
                    .filter(device -> names(name, device.info()))
                    .toList();
            if (found.isEmpty()) {
                throw new DeviceException("there is no device " + name + ". 'swale devices' lists them.");
            }
            chosen.addAll(found);
        }
        return chosen;
    }

    private static boolean names(String name, DeviceInfo info) {
        return name.equals(info.id()) || name.equals(info.backEnd());
    }

    private static List<Device> backEnd(String name, int threads) {
        if (name.startsWith("opencl")) {
            return OpenClBackEnd.devices(threads);
        }
        return name.startsWith("cuda") ? CudaBackEnd.devices() : List.of(JavaDevice.open(threads));
    }
}
