package org.swale;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.swale.alignment.Recurrence;
import org.swale.device.Device;
import org.swale.device.DeviceInfo;
import org.swale.device.Shape;
import org.swale.device.backend.HostCpu;
import org.swale.device.backend.cuda.CudaBackEnd;
import org.swale.device.backend.java.JavaDevice;
import org.swale.device.backend.opencl.OpenClBackEnd;
import org.swale.device.backend.opencl.PrecompiledDevice;
import org.swale.device.kernel.DeviceException;
import org.swale.device.kernel.Family;
import org.swale.schedule.DeviceSet;
import org.swale.support.Internal;

/** The devices that the back ends find, which of them the settings choose, and why the others are not chosen. */
@Internal
public final class DeviceSurvey implements AutoCloseable {
    private static final String JAVA = "java";

    private final Settings settings;
    private final Recurrence recurrence;
    private final DeviceChoice choice;
    private final Supplier<Device> java;
    private final CardAddresses cards;
    private final List<Entry> entries = new ArrayList<>();
    private final Map<String, String> absent = new LinkedHashMap<>();

    /** The back ends come best first, and Java last: it is opened only if it is needed, since that takes time. */
    DeviceSurvey(
            Settings settings,
            Recurrence recurrence,
            Map<String, Supplier<List<Device>>> backEnds,
            Supplier<Device> java) {
        this.settings = settings;
        this.recurrence = recurrence;
        this.java = java;
        choice = settings.deviceChoice();
        List<Device> found = new ArrayList<>();
        backEnds.forEach((name, finder) -> {
            try {
                found.addAll(finder.get());
            } catch (DeviceException none) {
                absent.put(name, String.valueOf(none.getMessage()));
            }
        });
        cards = new CardAddresses(found.stream().map(Device::info).toList(), System.getenv("CUDA_VISIBLE_DEVICES"));
        if (settings.binaryFile() != null) {
            giveBinary(settings.binaryFile(), found);
        }
        // Cards come first, because they decide whether the CPU has threads to spare.
        found.stream().filter(device -> !isCpu(device)).forEach(this::add);
        found.stream().filter(DeviceSurvey::isCpu).forEach(this::add);
        if (choice.given() == null && choice.mayUse(JAVA) && (choice.isList() || (mayFallBack() && !isCpuServed()))) {
            add(java.get());
        }
    }

    /** Asks the back ends that the settings could choose from. */
    public static DeviceSurvey of(Settings settings) {
        return of(settings, Recurrence.AFFINE);
    }

    /** The same for work under a recurrence. Only devices with a kernel that accepts it are chosen. */
    static DeviceSurvey of(Settings settings, Recurrence recurrence) {
        if (settings.namesKernel() && !(recurrence instanceof Recurrence.Affine)) {
            throw new DeviceException("there is only one kernel for " + recurrence + ", so none can be named");
        }
        return survey(settings, recurrence, false);
    }

    /** Asks every back end, chosen or not. */
    public static DeviceSurvey complete(Settings settings) {
        DeviceSurvey survey = survey(settings, Recurrence.AFFINE, true);
        if (survey.choice.given() == null && !survey.hasJava()) {
            survey.add(survey.java.get());
        }
        return survey;
    }

    private static DeviceSurvey survey(Settings settings, Recurrence recurrence, boolean everything) {
        int threads = settings.threadCap();
        List<Device> given = settings.deviceChoice().given();
        Map<String, Supplier<List<Device>>> backEnds = new LinkedHashMap<>();
        if (given != null) {
            backEnds.put("given", () -> given);
        } else if (settings.deviceChoice().isList() || !isOnlyOnJava(recurrence)) {
            backEnds.put("cuda", () -> CudaBackEnd.devices());
            backEnds.put("opencl", () -> OpenClBackEnd.devices(threads));
            backEnds.keySet()
                    .removeIf(name -> !everything && !settings.deviceChoice().mayUse(name));
        }
        return new DeviceSurvey(settings, recurrence, backEnds, () -> JavaDevice.open(threads));
    }

    /** True if no runtime need be loaded to learn that it has no kernel for a recurrence. */
    private static boolean isOnlyOnJava(Recurrence recurrence) {
        return recurrence instanceof Recurrence.Frameshifts;
    }

    /** The devices that were found, cards first. */
    public List<Entry> entries() {
        return List.copyOf(entries);
    }

    /** The devices that {@code --device} lists, or all of them if it is not a list. */
    public List<Device> candidates() {
        return entries.stream()
                .map(Entry::device)
                .filter(device -> !choice.isList() || choice.has(device.info()))
                .toList();
    }

    /** Whether the settings name this family or none. */
    public boolean allows(Family family) {
        return settings.family() == null || settings.family() == family;
    }

    /** For each back end with no device, the reason and what to install. */
    public Map<String, String> absent() {
        return Collections.unmodifiableMap(absent);
    }

    /** A line for each OpenCL runtime that is installed but does not load. */
    public List<String> brokenRuntimes() {
        return OpenClBackEnd.faults();
    }

    /**
     * The chosen devices and their spares. It notes a fall back to Java. Closing it closes this survey.
     *
     * @throws DeviceException if a named device is missing, or none is chosen
     */
    public DeviceSet deviceSet() {
        requireChoice();
        List<DeviceSet.Spare> spares = new ArrayList<>();
        for (Entry entry : entries) {
            if (entry.use() == Use.SPARE) {
                spares.add(new DeviceSet.Spare(hardware(entry.device()), entry::device));
            }
        }
        if (!choice.isList() && mayFallBack() && !hasJava()) {
            spares.add(new DeviceSet.Spare(HostCpu.HARDWARE, java));
        }
        for (String address : settings.cardAddresses().orElse(Set.of())) {
            if (!choice.isList() && !cards.namesAny(address)) {
                settings.listener()
                        .note("this task was given GPU " + address + ", but no driver shows that card. "
                                + "Have the discovery script print nvidia-smi's indexes or UUIDs.");
            }
        }
        List<Device> chosen = chosen();
        if (!choice.isList()
                && !isOnlyOnJava(recurrence)
                && chosen.get(0).info().backEnd().equals(JAVA)) {
            String reason = absent.getOrDefault("opencl", "no OpenCL device suits this job. 'swale devices' says why.");
            settings.listener().note("running on Java, which is slower: " + reason);
        }
        return new DeviceSet(chosen, settings.threadCap(), spares, this::close);
    }

    /** Throws {@link DeviceException} if a named device is missing, or none is chosen. */
    public void requireChoice() {
        if (choice.isList() && choice.given() == null) {
            choice.names().forEach(this::require);
        }
        if (chosen().isEmpty()) {
            String reason = entries.stream()
                    .filter(entry ->
                            choice.isList() && choice.has(entry.device().info()))
                    .map(entry -> entry.device().info().id() + " cannot be used: " + entry.reason())
                    .findFirst()
                    .orElse("no device can run this job: "
                            + absent.getOrDefault("opencl", "'swale devices' says why."));
            throw new DeviceException(reason);
        }
    }

    private void require(String name) {
        if (entries.stream()
                .map(entry -> entry.device().info())
                .noneMatch(info -> name.equals(info.id()) || name.equals(info.backEnd()))) {
            throw new DeviceException(absent.getOrDefault(
                    name.split(":", -1)[0], "there is no device " + name + ". 'swale devices' lists them."));
        }
    }

    private List<Device> chosen() {
        return entries.stream()
                .filter(entry -> entry.use() == Use.CHOSEN)
                .map(Entry::device)
                .toList();
    }

    private boolean isAssigned(DeviceInfo gpu) {
        return settings.cardAddresses()
                .map(addresses -> addresses.stream().anyMatch(address -> cards.names(address, gpu)))
                .orElse(true);
    }

    /** The scheduler knows hardware by the name that its chosen device gives it. */
    private String hardware(Device spare) {
        return chosen().stream()
                .map(Device::info)
                .filter(spare.info()::isSameHardware)
                .findFirst()
                .orElse(spare.info())
                .hardware();
    }

    /** Gives a binary to the accelerators that could be chosen, or to all such OpenCL devices if none is one. */
    private void giveBinary(Path binary, List<Device> found) {
        List<Device> openCl = found.stream()
                .filter(device -> PrecompiledDevice.accepts(device) && (!choice.isList() || choice.has(device.info())))
                .toList();
        List<Device> accelerators =
                openCl.stream().filter(DeviceSurvey::isAccelerator).toList();
        List<Device> recipients = accelerators.isEmpty() ? openCl : accelerators;
        if (recipients.isEmpty()) {
            throw new DeviceException(
                    "--kernel-binary needs an OpenCL device: " + absent.getOrDefault("opencl", "--device names none"));
        }
        found.replaceAll(device -> recipients.contains(device) ? PrecompiledDevice.of(device, binary) : device);
    }

    private void add(Device device) {
        entries.add(decideUse(device));
    }

    private Entry decideUse(Device device) {
        DeviceInfo info = device.info();
        if (choice.isList() && !choice.has(info)) {
            return new Entry(device, Use.UNUSED, "--device does not name it");
        }
        if (info.kind() == DeviceInfo.Kind.GPU && !isAssigned(info)) {
            return new Entry(device, Use.UNUSED, "it is not assigned to this task");
        }
        if (!(recurrence instanceof Recurrence.Affine)
                && Shape.BATCH.factories(device, recurrence).isEmpty()) {
            return new Entry(
                    device,
                    Use.UNUSED,
                    "it has no kernel for " + recurrence + ". Leave out --device, or give --device java.");
        }
        Family family = settings.family();
        if (family != null && !offers(device, family)) {
            // A named device stays, to be dropped with a message.
            return new Entry(device, choice.isList() ? Use.CHOSEN : Use.UNUSED, "it has no " + family + " kernel");
        }
        if (choice.isList()) {
            return new Entry(device, Use.CHOSEN, "");
        }
        if (choice.isAutomatic() && !(device instanceof PrecompiledDevice)) {
            if (settings.binaryFile() != null) {
                return new Entry(device, Use.UNUSED, "the kernel binary is not for it");
            }
            if (isAccelerator(device) && family != Family.SYSTOLIC) {
                return new Entry(
                        device, Use.UNUSED, "auto takes an accelerator only with --kernel systolic or a binary");
            }
        }
        int cardThreads = 0;
        for (Device other : chosen()) {
            boolean sameBackEnd = other.info().backEnd().equals(info.backEnd());
            // Several CPU devices of one runtime may each have their own cores, so "all" takes them all.
            if (other.info().isSameHardware(info) && !(sameBackEnd && isCpu(device) && !choice.isAutomatic())) {
                // Another runtime may work where the chosen one fails.
                boolean sameRuntime = sameBackEnd && other.info().driver().equals(info.driver());
                return new Entry(
                        device,
                        sameRuntime ? Use.UNUSED : Use.SPARE,
                        other.info().id() + " drives the same hardware");
            }
            cardThreads += isCpu(other) ? 0 : other.slots();
        }
        if (choice.isAutomatic() && isCpu(device) && cardThreads > 0) {
            if (family != null && family != Family.LANES) {
                return new Entry(device, Use.SPARE, "a CPU adds little with the " + family + " kernel");
            }
            if (cardThreads >= settings.threadCap()) {
                return new Entry(device, Use.SPARE, "the CPU's threads are needed to feed the cards");
            }
        }
        return new Entry(device, Use.CHOSEN, "");
    }

    private static boolean offers(Device device, Family family) {
        return Shape.ALL.stream()
                .anyMatch(shape -> shape.factories(device).stream().anyMatch(factory -> factory.family() == family));
    }

    /** True if Java may stand in for other devices. It cannot run a kernel binary, or any family but lanes. */
    private boolean mayFallBack() {
        return allows(Family.LANES) && settings.binaryFile() == null;
    }

    private static boolean isAccelerator(Device device) {
        return device.info().kind() == DeviceInfo.Kind.ACCELERATOR;
    }

    private boolean isCpuServed() {
        return entries.stream().anyMatch(entry -> isCpu(entry.device()) && entry.use() != Use.UNUSED);
    }

    private boolean hasJava() {
        return entries.stream()
                .anyMatch(entry -> entry.device().info().backEnd().equals(JAVA));
    }

    private static boolean isCpu(Device device) {
        return device.info().kind() == DeviceInfo.Kind.CPU;
    }

    @Override
    public void close() {
        if (choice.given() == null) {
            entries.forEach(entry -> entry.device().close());
        }
    }

    /** How a job uses a device. */
    public enum Use {
        CHOSEN,
        /** It takes over if a chosen one fails. */
        SPARE,
        UNUSED
    }

    /** A device and its use. The reason says why it is not chosen, and is usually empty if it is. */
    public record Entry(Device device, Use use, String reason) {}
}
