package org.swale.longpair;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import org.swale.longpair.spread.Machines;
import org.swale.schedule.Engine;

/** A cluster in one thread. Each machine has its own copies of the shared values, and loses them when it dies. */
final class TestMachines implements Machines, AutoCloseable {
    private static final ThreadLocal<Map<Object, Object>> COPIES = new ThreadLocal<>();

    final Map<Object, Object> shared = new ConcurrentHashMap<>();
    final AtomicInteger patches = new AtomicInteger();
    /** The chance that a machine dies during a task. Another takes its place. */
    double deathRate;
    /** The whole cluster fails from this patch on. */
    int lastPatch = Integer.MAX_VALUE;

    private final Engine engine;
    private final long taskCells;
    private final Random random;
    private final List<Machine> alive = new CopyOnWriteArrayList<>();
    private final Map<String, Map<Object, Object>> copies = new HashMap<>();
    private final ExecutorService thread = Executors.newSingleThreadExecutor();

    TestMachines(Engine engine, int count, long taskCells, long seed) {
        this.engine = engine;
        this.taskCells = taskCells;
        random = new Random(seed);
        for (int machine = 0; machine < count; machine++) {
            join();
        }
    }

    private void join() {
        String name = "machine " + copies.size();
        copies.put(name, new HashMap<>());
        alive.add(new Machine(name, 1));
    }

    @Override
    public List<Machine> alive() {
        return new ArrayList<>(alive);
    }

    @Override
    public long taskCells() {
        return taskCells;
    }

    @Override
    @SuppressWarnings("unchecked")
    public <T extends Serializable> Shared<T> share(T value) {
        Shared<T> reference = new Shared<>() {
            @Override
            public T value() {
                Object original = Objects.requireNonNull(shared.get(this), "a released value was used");
                return (T)
                        (COPIES.get() == null ? original : COPIES.get().computeIfAbsent(this, any -> copy(original)));
            }
        };
        shared.put(reference, value);
        return reference;
    }

    @Override
    public void release(Shared<?> value) {
        Objects.requireNonNull(shared.remove(value));
    }

    @Override
    public <R> CompletableFuture<Done<R>> submit(String preferred, Task<R> task) {
        return CompletableFuture.supplyAsync(() -> run(preferred, task), thread);
    }

    private <R> Done<R> run(String preferred, Task<R> task) {
        if (task.getClass().getSimpleName().equals("PatchTask") && patches.incrementAndGet() >= lastPatch) {
            throw new IllegalStateException("killed");
        }
        Machine machine = alive.stream()
                .filter(each -> each.name().equals(preferred))
                .findAny()
                .orElse(alive.get(random.nextInt(alive.size())));
        COPIES.set(copies.get(machine.name()));
        R result = task.on(engine);
        COPIES.remove();
        if (random.nextDouble() < deathRate) {
            alive.remove(machine);
            join();
            return run(null, task);
        }
        return new Done<>(machine.name(), copy(result));
    }

    @SuppressWarnings("unchecked")
    private static <T> T copy(T value) {
        try {
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
                out.writeObject(value);
            }
            return (T) new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
        } catch (IOException | ClassNotFoundException failure) {
            throw new AssertionError(failure);
        }
    }

    @Override
    public void close() {
        thread.shutdownNow();
    }
}
