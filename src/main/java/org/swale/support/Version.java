package org.swale.support;

/** The release that this is. */
@Internal
public final class Version {
    private Version() {}

    public static String text() {
        return Resources.text("version.txt").strip();
    }
}
