package org.swale.search.sites;

import org.swale.alignment.Cigar;

/**
 * Where a pattern matches a sequence, from 0 and with the end left out.
 *
 * @param path along the query, so from {@code to} down to {@code from} for a backward pattern
 */
record Site(int pattern, int sequence, int from, int to, Cigar path) {}
