package org.swale;

import java.io.Serializable;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.swale.device.Device;
import org.swale.device.DeviceInfo;

/**
 * The value of {@code --device}.
 *
 * @param given devices that take the place of those the back ends would find; they stay the giver's to close
 */
record DeviceChoice(String text, @Nullable List<Device> given) implements Serializable {
    private static final String ONE = "(java|(opencl|cuda)(:\\d{1,4})?)";
    private static final Pattern FORM = Pattern.compile("auto|all|" + ONE + "(," + ONE + ")*");

    DeviceChoice {
        if (!text.equals("auto") && !FORM.matcher(text).matches()) {
            throw new IllegalArgumentException(
                    "unknown device '" + text + "'. Give auto, all, or a list of java, opencl[:N] and cuda[:N].");
        }
    }

    DeviceChoice(String text) {
        this(text, null);
    }

    /** Exactly these devices, whatever they are called. */
    static DeviceChoice of(List<Device> devices) {
        return new DeviceChoice("java,opencl,cuda", List.copyOf(devices));
    }

    boolean isAutomatic() {
        return text.equals("auto");
    }

    /** Whether the user named the devices, and so nothing may stand in for them. */
    boolean isList() {
        return !isAutomatic() && !text.equals("all");
    }

    List<String> names() {
        return List.of(text.split(",", -1));
    }

    /** Whether any device of a back end may be chosen. */
    boolean mayUse(String backEnd) {
        return !isList() || text.contains(backEnd);
    }

    /** Whether the list has this device. */
    boolean has(DeviceInfo info) {
        return given != null || names().contains(info.id()) || names().contains(info.backEnd());
    }
}
