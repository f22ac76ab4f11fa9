package org.swale.search.scan;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Collections;
import org.junit.jupiter.api.Test;
import org.swale.sequence.SequenceBlock;

class ScanTasksTest {
    @Test
    void emptyTargetsShareTasksAsOthersDo() {
        SequenceBlock empty = SequenceBlock.of(Collections.nCopies(100_000, new byte[0]));
        assertThat(ScanTasks.sliceEnd(empty, 0, 0, 1 << 20)).isEqualTo(ScanTasks.LANES);
        assertThat(ScanTasks.sliceEnd(empty, 0, 50_000, 1 << 20)).isBetween(50_000, 50_000 + ScanTasks.LANES);
    }
}
