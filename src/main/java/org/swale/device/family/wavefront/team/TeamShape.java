package org.swale.device.family.wavefront.team;

/** A team of {@code p} threads with {@code k} query rows each in registers. */
public record TeamShape(int k, int p) implements Comparable<TeamShape> {
    /** The query rows in one stripe. */
    public int rows() {
        return k * p;
    }

    /** The stripes that a query of this length takes. */
    public int stripes(int length) {
        return (length + rows() - 1) / rows();
    }

    @Override
    public int compareTo(TeamShape other) {
        return p != other.p ? Integer.compare(p, other.p) : Integer.compare(k, other.k);
    }
}
