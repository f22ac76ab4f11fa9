package org.swale.device.backend.trial;

import java.io.DataInputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The main class of a trial process, and the only one on its class path. It asks the parent process for every other
 * class and resource, so it runs the parent's code wherever that came from: a fat jar, a Spark executor's class loader
 * or a folder. It must stay one class file, and use only the JDK.
 *
 * <p>The child asks in lines that start with {@link #MARK}, which sets them apart from whatever a runtime prints. The
 * parent answers each line with a length and that many bytes.
 */
public final class TrialMain extends ClassLoader {
    static final String MARK = "@swale ";
    /** Asks for a resource. The answer's length is -1 if there is none. */
    static final String NEED = "need ";
    /** Reports how the last job ended, and asks for the next. */
    static final String DONE = "done ";
    /** The system property that names the process's own folder, which the parent deletes. */
    static final String FOLDER = "swale.trial";

    private final DataInputStream answers = new DataInputStream(System.in);
    private final OutputStream questions = new FileOutputStream(FileDescriptor.out);

    private TrialMain() {
        super(getPlatformClassLoader());
    }

    /** Takes the name of the class that runs jobs: a function from a request to its outcome. */
    @SuppressWarnings({"unchecked", "FutureReturnValueIgnored"})
    public static void main(String[] arguments) throws ReflectiveOperationException {
        // A runtime that hangs must not outlive a parent that was killed.
        ProcessHandle.current().parent().ifPresent(parent -> parent.onExit().thenRun(TrialMain::end));
        TrialMain loader = new TrialMain();
        Thread.currentThread().setContextClassLoader(loader);
        UnaryOperator<String> worker = (UnaryOperator<String>)
                loader.loadClass(arguments[0]).getConstructor().newInstance();
        String outcome = "";
        for (byte[] request = loader.ask(DONE); request != null; request = loader.ask(DONE + outcome)) {
            outcome = worker.apply(new String(request, StandardCharsets.UTF_8));
        }
        end();
    }

    @Override
    protected Class<?> findClass(String name) throws ClassNotFoundException {
        byte[] code = ask(NEED + name.replace('.', '/') + ".class");
        if (code == null) {
            throw new ClassNotFoundException(name);
        }
        return defineClass(name, code, 0, code.length);
    }

    @Override
    protected @Nullable URL findResource(String name) {
        Path copy = Path.of(System.getProperty(FOLDER), name.replace('/', '-'));
        try {
            if (!Files.exists(copy)) {
                byte[] content = ask(NEED + name);
                if (content == null) {
                    return null;
                }
                Files.write(copy, content);
            }
            return copy.toUri().toURL();
        } catch (IOException full) {
            return null;
        }
    }

    private synchronized byte @Nullable [] ask(String question) {
        try {
            questions.write(("\n" + MARK + question + "\n").getBytes(StandardCharsets.UTF_8));
            int length = answers.readInt();
            return length < 0 ? null : answers.readNBytes(length);
        } catch (IOException parentGone) {
            end();
            return null;
        }
    }

    private static void end() {
        Runtime.getRuntime().halt(0);
    }
}
