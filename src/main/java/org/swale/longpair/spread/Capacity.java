package org.swale.longpair.spread;

import java.util.List;

/**
 * The size of a cluster, as far as it decides how a pair is cut.
 *
 * @param machines at least two, so that one range can compute while another's borders travel
 * @param taskCells the cells that make a task worth sending to one machine
 */
public record Capacity(int machines, int cores, long taskCells) {
    public static Capacity of(Machines cluster) {
        List<Machines.Machine> alive = cluster.alive();
        int cores = Math.max(1, alive.stream().mapToInt(Machines.Machine::cores).sum());
        long taskCells = (long) ((double) cluster.taskCells() * cores / Math.max(1, alive.size()));
        return new Capacity(Math.max(2, alive.size()), cores, taskCells);
    }

    /**
     * About how many machines a matrix can keep busy: half the square tasks along its shorter side, which is the mean
     * length of their wavefront. Below 1 it is not worth spreading.
     */
    public double busyMachines(int rows, int columns) {
        return Math.min(machines, Math.min(rows, columns) / Math.sqrt((double) taskCells) / 2);
    }
}
