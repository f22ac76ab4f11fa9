package org.swale.cluster;

import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.rdd.RDD;
import org.apache.spark.status.api.v1.ExecutorSummary;
import org.apache.spark.util.CollectionAccumulator;
import org.jspecify.annotations.Nullable;
import org.swale.support.Listener;
import org.swale.support.SwaleException;
import scala.Tuple2;
import scala.collection.immutable.Seq;
import scala.jdk.javaapi.CollectionConverters;
import scala.reflect.ClassTag;

/** The driver's way to the executors: it gives each task a {@link ExecutorState}, and brings back notes and failures. */
final class Tasks implements AutoCloseable {
    private final JavaSparkContext spark;
    private final Broadcast<TaskConfig> config;
    private final CollectionAccumulator<String> notes;
    private final Listener listener;
    private final Set<String> told = ConcurrentHashMap.newKeySet();
    private final String group;
    private final double taskCores;
    private final ExecutorService threads = Executors.newCachedThreadPool(job -> {
        Thread thread = new Thread(job, "swale-cluster");
        thread.setDaemon(true);
        return thread;
    });

    private final AtomicInteger unawaited = new AtomicInteger();

    Tasks(JavaSparkContext spark, TaskConfig config, Listener listener) {
        this.spark = spark;
        this.config = spark.broadcast(config);
        this.listener = listener;
        notes = spark.sc().collectionAccumulator();
        group = config.id();
        taskCores = spark.getConf().getDouble("spark.task.cpus", 1);
    }

    /** How many tasks can run at once, with the executors that have joined so far. */
    int slots() {
        return (int) Math.max(1, spark.defaultParallelism() / taskCores);
    }

    /** The executors that are alive, as Spark's status pages would list them. */
    List<ExecutorSummary> executors() {
        return CollectionConverters.asJava(spark.sc().statusStore().executorList(true)).stream()
                .filter(executor -> executor.totalCores() > 0)
                .toList();
    }

    long setting(String name, long fallback) {
        String key = "spark.swale." + name;
        String value = spark.getConf().get(key, Long.toString(fallback));
        if (!value.matches("0*[1-9]\\d{0,17}")) {
            throw new SwaleException(key + " must be a whole number above 0, not '" + value + "'");
        }
        return Long.parseLong(value);
    }

    <T> Broadcast<T> broadcast(T value) {
        return spark.broadcast(value);
    }

    /** One task for each item. */
    <T, R> JavaRDD<R> each(List<T> items, Work<T, R> work) {
        return each(spark.parallelize(items, items.size()), work);
    }

    private <T, R> JavaRDD<R> each(JavaRDD<T> items, Work<T, R> work) {
        Broadcast<TaskConfig> shared = config;
        CollectionAccumulator<String> heard = notes;
        return items.map(item -> {
            ExecutorState executor = ExecutorState.of(shared.value());
            R result = work.on(executor, item);
            executor.drainNotes(heard::add);
            return result;
        });
    }

    /** The results for large items, in order. Each goes as a broadcast, because Spark limits the size of a task. */
    <T, R> List<R> collect(List<T> items, Work<T, R> work) {
        List<Broadcast<T>> sent = items.stream().map(this::broadcast).toList();
        List<R> results =
                each(sent, (executor, item) -> work.on(executor, item.value())).collect();
        sent.forEach(Broadcast::destroy);
        return results;
    }

    /** Starts Spark jobs on a thread of their own, so that several overlap. */
    <R> Future<R> start(Supplier<R> jobs) {
        unawaited.incrementAndGet();
        return threads.submit(() -> {
            spark.setJobGroup(group, "swale", true);
            return jobs.get();
        });
    }

    /** Starts a job of one task, which Spark places at a location if it can. Any thread may call this. */
    <T, R> CompletableFuture<R> startOn(@Nullable String location, T item, Work<T, R> work) {
        Seq<String> preferred = seq(location == null ? List.of() : List.of(location));
        ClassTag<T> tag = ClassTag.apply(Object.class);
        Future<R> job = start(() -> {
            RDD<T> one = spark.sc().makeRDD(seq(List.of(new Tuple2<>(item, preferred))), tag);
            return each(JavaRDD.fromRDD(one, tag), work).collect().get(0);
        });
        return CompletableFuture.supplyAsync(() -> await(job), threads);
    }

    private static <T> Seq<T> seq(List<T> list) {
        return CollectionConverters.asScala(list).toList();
    }

    /** Waits for what was started, and words a failure as one line. */
    <R> R await(Future<R> started) {
        try {
            return started.get();
        } catch (InterruptedException interrupt) {
            Thread.currentThread().interrupt();
            throw new CancellationException("the job was interrupted");
        } catch (ExecutionException failure) {
            Throwable cause = Objects.requireNonNullElse(failure.getCause(), failure);
            for (Throwable inner = cause; inner != null; inner = inner.getCause()) {
                if (inner instanceof SwaleException own) {
                    throw own;
                }
            }
            throw new SwaleException(
                    "Spark could not finish the job: "
                            + cause.toString().lines().findFirst().orElse(""),
                    cause);
        } finally {
            unawaited.decrementAndGet();
            notes.value().stream().filter(told::add).forEach(note -> listener.note("on an executor: " + note));
        }
    }

    /** Cancels what is still running. */
    @Override
    public void close() {
        threads.shutdownNow();
        if (unawaited.get() > 0 && !spark.sc().isStopped()) {
            spark.cancelJobGroup(group);
        }
    }

    /** What a task does on an executor. */
    interface Work<T, R> extends Serializable {
        R on(ExecutorState executor, T item);
    }
}
