package org.swale.schedule;

import org.swale.device.kernel.Kernel;

/**
 * Work for one kernel, run on that kernel's thread. If the device fails, the task runs again from its start on
 * another, so it must publish nothing before its last kernel call returns. It must not wait for another task.
 */
public interface Task<K extends Kernel, R> {
    R run(K kernel);
}
