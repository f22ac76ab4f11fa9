package org.swale.device.family.wavefront.scan;

import org.swale.device.family.wavefront.team.TeamShape;

/**
 * The rows of a query that one team holds at a time.
 *
 * @param rows how many of the bin's rows lie within the query
 * @param profile the word at which its profile starts on the card
 * @param readsBorder whether there is a stripe above it
 * @param writesBorder whether there is a stripe below it
 */
record Stripe(TeamShape bin, int rows, int profile, boolean readsBorder, boolean writesBorder) {}
