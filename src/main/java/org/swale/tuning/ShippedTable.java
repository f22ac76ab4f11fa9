package org.swale.tuning;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.swale.device.Device;
import org.swale.device.DeviceInfo;
import org.swale.device.Shape;
import org.swale.device.kernel.Family;
import org.swale.device.kernel.LengthBin;
import org.swale.support.Resources;

/** The defaults in {@code tuning/}, in which the most specific row that a device can run wins. */
final class ShippedTable {
    /** How a row names its devices, the most specific way first. */
    enum Level {
        DEVICE,
        ARCHITECTURE,
        VENDOR;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** One line of a table. Its speed is 0 where nothing is known. */
    record Row(
            String backEnd,
            Level level,
            String name,
            String shape,
            LengthBin bin,
            KernelConfiguration configuration,
            double gcups,
            boolean measured) {
        boolean matches(DeviceInfo device) {
            return backEnd.equals(device.backEnd())
                    && switch (level) {
                        case DEVICE -> hasWord(device.name());
                        case ARCHITECTURE -> device.architecture().equals(name);
                        case VENDOR -> hasWord(device.vendor());
                    };
        }

        /** Whole words only, so that an A100's row does not serve an A1000. */
        private boolean hasWord(String text) {
            String padded = " " + text.toLowerCase(Locale.ROOT) + " ";
            String word = name.toLowerCase(Locale.ROOT);
            for (int at = padded.indexOf(word); at > 0; at = padded.indexOf(word, at + 1)) {
                if (!Character.isLetterOrDigit(padded.charAt(at - 1))
                        && !Character.isLetterOrDigit(padded.charAt(at + word.length()))) {
                    return true;
                }
            }
            return false;
        }
    }

    private final List<Row> rows = new ArrayList<>();

    ShippedTable(String text) {
        for (String line : text.split("\n", -1)) {
            if (!line.isBlank() && !line.startsWith("#")) {
                String[] fields = TuningFields.fields(line.strip(), 9);
                rows.add(new Row(
                        fields[0],
                        TuningFields.parse(Level.values(), fields[1]),
                        fields[2],
                        fields[3],
                        TuningFields.parse(LengthBin.values(), fields[4]),
                        KernelConfiguration.parse(fields[5], fields[6]),
                        fields[7].equals("-") ? 0 : TuningFields.speed(fields[7]),
                        TuningFields.parse(new String[] {"measured", "unmeasured"}, fields[8])
                                .equals("measured")));
            }
        }
    }

    /** The table for a class of hardware. */
    static ShippedTable of(DeviceInfo.Kind kind) {
        return new ShippedTable(
                switch (kind) {
                    case CPU -> Resources.text("tuning/cpu.tsv");
                    case GPU -> Resources.text("tuning/gpu.tsv");
                    case ACCELERATOR -> "";
                });
    }

    List<Row> rows() {
        return rows;
    }

    /** The rows that a device can run for a bin, the most specific first; within a level, the bin's own lead. */
    List<Row> find(Device device, Shape<?> shape, @Nullable Family forced, LengthBin bin) {
        DeviceInfo info = device.info();
        List<Row> found = new ArrayList<>();
        for (Level level : Level.values()) {
            for (LengthBin wanted : bin == LengthBin.ANY ? List.of(bin) : List.of(bin, LengthBin.ANY)) {
                for (Row row : rows) {
                    if (row.level() == level
                            && row.bin() == wanted
                            && row.shape().equals(shape.toString())
                            && (forced == null || forced == row.configuration().family())
                            && row.matches(info)
                            && row.configuration().on(device, shape).isPresent()) {
                        found.add(row);
                    }
                }
            }
        }
        return found;
    }
}
