package org.swale.search.words;

/**
 * The score below which a query's alignments are not wanted.
 *
 * @param crowded whether many targets are known to be related to the query, which changes only the filter's speed
 */
public record ScoreFloor(int score, boolean crowded) {}
