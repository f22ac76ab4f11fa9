package org.swale.alignment;

/** The strand of the target that an alignment lies on. */
public enum Strand {
    /** The target as given. Proteins have only this one. */
    PLUS,
    /** The target's reverse complement. */
    MINUS
}
