package org.swale.cli;

import java.io.File;
import java.util.List;
import org.swale.cli.compat.CompatCommand;
import org.swale.device.backend.opencl.OpenClBackEnd;

/**
 * Loads OpenCL on a second core while the options are parsed, which takes about as long. It goes by a glance at the
 * arguments; a wrong guess costs a little time or memory, and changes no result.
 */
final class EarlyStart {
    /** Sequences in smaller files are aligned before a runtime could start. */
    private static final long SMALL_FILES = 10_000;

    private EarlyStart() {}

    static void consider(String[] arguments) {
        if (Runtime.getRuntime().availableProcessors() > 1 && expectsOpenCl(List.of(arguments))) {
            OpenClBackEnd.loadInBackground();
        }
    }

    static boolean expectsOpenCl(List<String> arguments) {
        if (!arguments.isEmpty() && CompatCommand.NAMES.contains(arguments.get(0))) {
            int threads = Math.max(arguments.indexOf("-num_threads"), arguments.indexOf("--cpu")) + 1;
            return threads > 0
                    && threads < arguments.size()
                    && !arguments.get(threads).equals("1");
        }
        if (arguments.isEmpty() || !List.of("search", "align", "allpairs").contains(arguments.get(0))) {
            return false;
        }
        String device = "auto";
        long bytes = 0;
        for (int i = 1; i < arguments.size(); i++) {
            String argument = arguments.get(i);
            int equals = argument.startsWith("-") ? argument.indexOf('=') : -1;
            String option = equals < 0 ? arguments.get(i - 1) : argument.substring(0, equals);
            String value = argument.substring(equals + 1);
            if ((option.equals("--threads") && value.equals("1"))
                    || option.equals("--max-mismatches")
                    || option.equals("--max-edits")) {
                return false;
            } else if (option.equals("--device")) {
                device = value;
            } else if (!option.equals("-o") && !option.equals("--output")) {
                bytes += new File(value).length();
            }
        }
        return device.contains("opencl") || device.equals("all") || (device.equals("auto") && bytes > SMALL_FILES);
    }
}
