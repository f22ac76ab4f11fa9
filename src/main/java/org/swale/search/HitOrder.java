package org.swale.search;

/** The order of a query's targets, which also decides those that {@link SearchOptions#top} keeps. */
public enum HitOrder {
    /** By falling raw score, then in the database's order. */
    SCORE,
    /** By rising E-value, then as for {@link #SCORE}. */
    EVALUE
}
