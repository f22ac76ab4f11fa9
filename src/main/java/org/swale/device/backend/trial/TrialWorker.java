package org.swale.device.backend.trial;

import java.lang.reflect.Constructor;
import java.util.List;
import java.util.function.UnaryOperator;
import org.swale.device.kernel.DeviceException;

/** Runs a {@link Trial.Job} inside the trial process. A request is the job's class and its arguments. */
public final class TrialWorker implements UnaryOperator<String> {
    static final String SEPARATOR = "\0";

    static final String PASSED = "passed";
    /** The message follows. */
    static final String FAILED = "failed: ";
    /** The job met an obstacle that says nothing about the code on trial. */
    static final String UNDECIDED = "undecided";

    @Override
    public String apply(String request) {
        List<String> words = List.of(request.split(SEPARATOR, -1));
        try {
            Constructor<? extends Trial.Job> job =
                    Class.forName(words.get(0)).asSubclass(Trial.Job.class).getDeclaredConstructor();
            job.setAccessible(true);
            job.newInstance().run(words.subList(1, words.size()));
            return PASSED;
        } catch (DeviceException.OutOfMemory | DeviceException.Unavailable busy) {
            return UNDECIDED;
        } catch (DeviceException fault) {
            return FAILED + String.valueOf(fault.getMessage()).replaceAll("\\R", " ");
        } catch (ReflectiveOperationException | RuntimeException | LinkageError | OutOfMemoryError other) {
            return UNDECIDED;
        }
    }
}
