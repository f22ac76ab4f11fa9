package org.swale.search;

/**
 * What a scan found for one form of a query in a run of pieces.
 *
 * @param exact whether the values are scores; otherwise they are upper bounds, or {@link ScanKernel#OVERFLOW}
 */
record ScanScores(int form, TargetWindows pieces, int firstPiece, int[] values, boolean exact) {}
