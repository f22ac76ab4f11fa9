package org.swale.schedule;

import java.util.List;
import org.swale.device.kernel.CellType;

/**
 * The cell type that a driver asked of one kernel, restated for any other. Every type gives exact results or reports
 * an overflow, so the only promise to keep is that a kernel's last type never overflows.
 */
record CellChoice(CellType cell, boolean last) {
    static CellChoice of(CellType cell, List<CellType> offered) {
        return new CellChoice(cell, offered.indexOf(cell) == offered.size() - 1);
    }

    CellType among(List<CellType> offered) {
        if (last) {
            return offered.get(offered.size() - 1);
        }
        return offered.contains(cell) ? cell : offered.get(0);
    }
}
