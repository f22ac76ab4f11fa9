package org.swale.device;

import java.util.List;
import org.swale.alignment.Depth;
import org.swale.alignment.Ends;
import org.swale.scoring.Scoring;

/** Independent pairs of encoded sequences: query n with target n, on the plus strand. */
public record BatchWork(List<byte[]> queries, List<byte[]> targets, Scoring scoring, Ends ends, Depth depth) {}
