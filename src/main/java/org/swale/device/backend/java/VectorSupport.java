package org.swale.device.backend.java;

import java.util.Optional;

/** Finds out whether the JDK Vector API can be used. No class that mentions it may load unless it can. */
final class VectorSupport {
    private static final String MODULE = "jdk.incubator.vector";

    private static final boolean AVAILABLE =
            ModuleLayer.boot().findModule(MODULE).isPresent() || loadLate();

    private VectorSupport() {}

    /** Why the Vector API cannot be used, if it cannot. */
    static Optional<String> obstacle() {
        return AVAILABLE
                ? Optional.empty()
                : Optional.of("start Java with --add-modules " + MODULE + " for vector code");
    }

    /**
     * Adding an incubator module on the command line prints a warning and slows every start. The launcher exports the
     * JDK's own late loader instead, so that only runs on this device load the module, silently.
     */
    private static boolean loadLate() {
        try {
            Class.forName("jdk.internal.module.Modules")
                    .getMethod("loadModule", String.class)
                    .invoke(null, MODULE);
            return true;
        } catch (ReflectiveOperationException | RuntimeException notExported) {
            return false;
        }
    }
}
