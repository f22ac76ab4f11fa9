package org.swale.cluster;

import java.io.IOException;
import javassist.CannotCompileException;
import javassist.ClassPool;
import javassist.CtClass;
import javassist.NotFoundException;

/**
 * For {@code bin/test-cluster}. A standalone master and its workers have no setting that turns their web pages off, so
 * this writes a copy of Spark's page server that opens no port, into a folder that goes first on their class path.
 */
public final class NoWebUi {
    private NoWebUi() {}

    public static void main(String[] arguments) throws NotFoundException, CannotCompileException, IOException {
        CtClass server = ClassPool.getDefault().get("org.apache.spark.ui.WebUI");
        server.getDeclaredMethod("bind").setBody("{}");
        server.writeFile(arguments[0]);
    }
}
