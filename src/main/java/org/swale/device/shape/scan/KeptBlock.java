package org.swale.device.shape.scan;

import org.swale.sequence.SequenceBlock;

/**
 * Targets that later scans will meet again, so that a card may keep them. The names say which targets they are, even
 * if the host has read them anew.
 *
 * @param targets longest first
 * @param owner what the targets belong to, such as a database; the card lets them go once nothing else refers to it
 * @param codesName equal for two blocks of one owner only if their buffers hold the same codes; it must not refer to
 *     the owner
 * @param cut 0 if the targets are the buffer's whole sequences; otherwise equal only for the same stretches of it
 */
public record KeptBlock(SequenceBlock targets, Object owner, Object codesName, long cut) {}
