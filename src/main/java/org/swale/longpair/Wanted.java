package org.swale.longpair;

import java.util.function.Predicate;
import org.swale.alignment.Alignment;

/**
 * Which of a pair's further alignments are kept and counted.
 *
 * @param floor the lowest score, at least 1
 * @param name tells a checkpoint one choice from another, and is empty for {@link #ANY}
 */
public record Wanted(int floor, Predicate<Alignment> test, String name) {
    public static final Wanted ANY = new Wanted(1, alignment -> true, "");
}
