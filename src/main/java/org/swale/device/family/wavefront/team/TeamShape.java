package org.swale.device.family.wavefront.team;

/**
 * A team of {@code p} members with {@code k} query rows each in registers. A member is a thread, except that with packed
 * cells a thread of Batch or Tile is two members.
 */
public record TeamShape(int k, int p) implements Comparable<TeamShape> {
    /** The query rows in one stripe. */
    public int rows() {
        return k * p;
    }

    /** The stripes that a query of this length takes. */
    public int stripes(int length) {
        return (length + rows() - 1) / rows();
    }

    /** Half of k, as a multiple of 4, for a team that has more members and fewer rows for each. */
    public static int half(int k) {
        return Math.max(4, k / 2 & -4);
    }

    @Override
    public int compareTo(TeamShape other) {
        return p != other.p ? Integer.compare(p, other.p) : Integer.compare(k, other.k);
    }
}
