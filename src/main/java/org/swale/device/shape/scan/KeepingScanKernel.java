package org.swale.device.shape.scan;

import java.util.List;
import org.swale.device.kernel.CellType;

/** A Scan kernel whose device keeps targets between calls, and selects from their values itself. */
public interface KeepingScanKernel extends ScanKernel {
    /** Each query's list, from the bounding pass if that will do and pays, else from the narrowest cells. */
    List<TopValues> topValues(TopValuesWork work);

    /** Exact scores or {@link #OVERFLOW}, indexed as the work's chosen targets are. */
    int[][] rescore(RescoreWork work, CellType cell);
}
