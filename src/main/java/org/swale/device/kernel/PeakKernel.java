package org.swale.device.kernel;

/** Does nothing but independent additions and maxima, as fast as its device can. */
public interface PeakKernel extends Kernel {
    /** Runs for some milliseconds, and returns the number of operations times the bits in each one's result. */
    long run();
}
