package org.swale.support;

import java.io.File;
import java.net.URISyntaxException;
import java.security.CodeSource;

/** The release that this is. */
@Internal
public final class Version {
    private Version() {}

    public static String text() {
        return Resources.text("version.txt").strip();
    }

    /** When the jar or folder of classes was last changed, which tells two builds of a release apart; 0 if unknown. */
    public static long buildTime() {
        try {
            CodeSource source = Version.class.getProtectionDomain().getCodeSource();
            return source == null || source.getLocation() == null
                    ? 0
                    : new File(source.getLocation().toURI()).lastModified();
        } catch (URISyntaxException | IllegalArgumentException notAFile) {
            return 0;
        }
    }
}
