package org.swale.cluster;

import java.io.Serializable;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.apache.spark.SparkEnv;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.storage.BlockManagerId;
import org.jspecify.annotations.Nullable;
import org.swale.longpair.spread.Machines;

/** Spark's executors, as the machines that a long pair is spread over. Each is named as Spark names a task's location. */
record SparkMachines(Tasks tasks, long taskCells) implements Machines {
    private record SharedBroadcast<T>(Broadcast<T> broadcast) implements Shared<T> {
        @Override
        public T value() {
            return broadcast.value();
        }
    }

    private static String location(String host, String executorId) {
        return "executor_" + host + "_" + executorId;
    }

    @Override
    public List<Machine> alive() {
        return tasks.executors().stream()
                .map(executor -> new Machine(
                        location(executor.hostPort().replaceFirst(":\\d+$", ""), executor.id()), executor.totalCores()))
                .toList();
    }

    @Override
    public <T extends Serializable> Shared<T> share(T value) {
        return new SharedBroadcast<>(tasks.broadcast(value));
    }

    @Override
    public void release(Shared<?> shared) {
        ((SharedBroadcast<?>) shared).broadcast.destroy();
    }

    @Override
    public <R> CompletableFuture<Done<R>> submit(@Nullable String preferred, Task<R> task) {
        return tasks.startOn(preferred, task, (executor, work) -> {
            BlockManagerId here = SparkEnv.get().blockManager().blockManagerId();
            return new Done<>(
                    location(here.host(), here.executorId()),
                    work.on(executor.swale().engine()));
        });
    }
}
