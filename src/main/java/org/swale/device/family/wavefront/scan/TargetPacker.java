package org.swale.device.family.wavefront.scan;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.swale.device.family.wavefront.launch.Gpu;
import org.swale.device.family.wavefront.launch.KernelVariant;
import org.swale.device.family.wavefront.launch.LaunchGrid;
import org.swale.device.family.wavefront.launch.LaunchLoad;
import org.swale.device.family.wavefront.launch.Launcher;
import org.swale.device.family.wavefront.launch.ResidentMemory;
import org.swale.device.shape.scan.KeptBlock;
import org.swale.device.shape.scan.KeptTargets;
import org.swale.sequence.SequenceBlock;

/**
 * Brings targets to the card, where a kernel packs them. It works on queue 0, beside the scans of earlier targets. What
 * it returns is complete once that queue is, and lasts until {@link #release}.
 */
final class TargetPacker {
    /** In {@link #gather}, a place that is only padding. */
    static final int NO_TARGET = -1;

    private static final int ORIGIN_BYTES = 2 * Integer.BYTES;

    private final Launcher launcher;
    private final ResidentMemory residents;
    private final Launcher.Buffer codes;
    private final Launcher.Buffer origins;
    private final Launcher.Buffer places;
    private final Launcher.Buffer spanTable;
    /** For targets that the card does not keep: the residues and then the spans of each block in this call. */
    private final List<Launcher.Buffer> passing = new ArrayList<>();

    private final List<ResidentMemory.Lease> leases = new ArrayList<>();
    private int passingInUse;

    private record PackedName(Object codes, long cut, int packSize) {}

    private record CodesName(Object codes, int from, int to) {}

    private record Codes(Gpu.Memory memory) implements ResidentMemory.Content {
        @Override
        public void close() {
            memory.close();
        }
    }

    /** The stretch of a block's buffer that its targets lie in. */
    private record Extent(int from, int to) {
        static Extent of(SequenceBlock block) {
            int from = Integer.MAX_VALUE;
            int to = 0;
            for (int target = 0; target < block.count(); target++) {
                from = Math.min(from, block.starts()[target]);
                to = Math.max(to, block.starts()[target] + block.length(target));
            }
            return new Extent(Math.min(from, to), to);
        }

        int bytes() {
            return to - from;
        }
    }

    /** Targets on the card that are not packed yet: where each starts in the memory, with its codes a stride apart. */
    private record Source(Gpu.Memory memory, int[] starts, int stride) {}

    TargetPacker(Launcher launcher) {
        this.launcher = launcher;
        residents = launcher.residents();
        codes = launcher.buffer();
        origins = launcher.buffer();
        places = launcher.buffer();
        spanTable = launcher.buffer();
    }

    /** Packs targets, which come longest first, for this call alone. */
    PackedTargets.Range pack(SequenceBlock block, WavefrontScanCosts costs) {
        TargetPacks packs = new TargetPacks(block.lengths(), costs.format().pack());
        PackedTargets packed = passing(packs);
        packWhole(block, upload(block), packed, costs);
        return new PackedTargets.Range(packed, 0, block.count());
    }

    /**
     * Finds a range's whole block on the card, or packs it to stay there. A range that finds no room, or that starts
     * inside a pack, is packed for this call alone.
     */
    PackedTargets.Range pack(KeptTargets.Range range, WavefrontScanCosts costs) {
        if (range.from() % costs.format().pack() != 0) {
            return pack(range.targets(), costs);
        }
        KeptBlock block = range.block();
        PackedName name =
                new PackedName(block.codesName(), block.cut(), costs.format().pack());
        ResidentMemory.Lease lease = residents.find(block.owner(), name);
        if (lease == null) {
            TargetPacks packs = new TargetPacks(block.targets().lengths(), name.packSize());
            long bytes = packs.residueBytes() + packs.spanBytes();
            lease = residents.keep(block.owner(), name, bytes, () -> packToKeep(block, packs, costs));
        }
        if (lease == null) {
            return pack(range.targets(), costs);
        }
        leases.add(lease);
        return new PackedTargets.Range((PackedTargets) lease.content(), range.from(), range.to());
    }

    private PackedTargets packToKeep(KeptBlock block, TargetPacks packs, WavefrontScanCosts costs) {
        List<Gpu.Memory> unfinished = new ArrayList<>();
        try {
            Source source = block.cut() == 0 ? upload(block.targets()) : keepCodes(block);
            unfinished.add(residents.allocate(Math.max(1, packs.residueBytes())));
            unfinished.add(residents.allocate(packs.spanBytes()));
            PackedTargets packed = new PackedTargets(packs, unfinished.get(0), unfinished.get(1));
            packWhole(block.targets(), source, packed, costs);
            launcher.queue(0).await();
            unfinished.clear();
            return packed;
        } finally {
            discard(unfinished);
        }
    }

    /** Other queries will cut long targets into other windows, so their plain codes stay on the card too. */
    private Source keepCodes(KeptBlock block) {
        SequenceBlock targets = block.targets();
        Extent extent = Extent.of(targets);
        CodesName name = new CodesName(block.codesName(), extent.from(), extent.to());
        ResidentMemory.Lease lease = residents.keep(block.owner(), name, extent.bytes(), () -> {
            List<Gpu.Memory> unfinished = new ArrayList<>(List.of(residents.allocate(Math.max(1, extent.bytes()))));
            try {
                codes.stageOnHost(extent.bytes()).put(0, targets.codes(), extent.from(), extent.bytes());
                launcher.queue(0).upload(codes, 0, unfinished.get(0), 0, extent.bytes());
                launcher.queue(0).await();
                return new Codes(unfinished.remove(0));
            } finally {
                discard(unfinished);
            }
        });
        if (lease == null) {
            return upload(targets);
        }
        leases.add(lease);
        return new Source(((Codes) lease.content()).memory(), startsWithin(extent, targets), 1);
    }

    private void discard(List<Gpu.Memory> unfinished) {
        unfinished.forEach(memory -> launcher.closeOnceIdle(memory::close));
    }

    private static int[] startsWithin(Extent extent, SequenceBlock block) {
        int[] starts = new int[block.count()];
        Arrays.setAll(starts, target -> block.starts()[target] - extent.from());
        return starts;
    }

    /** Sends a block's codes as they lie, unless they are so scattered that it pays to leave out what is between. */
    private Source upload(SequenceBlock block) {
        Extent extent = Extent.of(block);
        long residues = block.residues();
        int[] starts = startsWithin(extent, block);
        boolean scattered = extent.bytes() > residues + residues / 16;
        int bytes = scattered ? (int) residues : extent.bytes();
        ByteBuffer letters = codes.stage(bytes);
        if (!scattered) {
            letters.put(0, block.codes(), extent.from(), bytes);
        }
        for (int target = 0, at = 0; scattered && target < block.count(); at += block.length(target++)) {
            letters.put(at, block.codes(), block.starts()[target], block.length(target));
            starts[target] = at;
        }
        launcher.queue(0).upload(codes, bytes);
        return new Source(codes.memory(), starts, 1);
    }

    private void packWhole(SequenceBlock block, Source source, PackedTargets packed, WavefrontScanCosts costs) {
        int count = packed.packs().count() * packed.packs().size();
        ByteBuffer table = origins.stage((long) count * ORIGIN_BYTES);
        for (int place = 0; place < count; place++) {
            boolean real = place < block.count();
            table.putInt(real ? source.starts()[place] : 0).putInt(real ? block.length(place) : 0);
        }
        uploadTables(packed, count, 0);
        launch(source, packed, costs, 0, count, false);
    }

    /**
     * Packs chosen targets for this call alone. Those of blocks that are on the card are copied there.
     *
     * @param byPlace the number of the target at each place, or {@link #NO_TARGET}; whole packs
     */
    PackedTargets gather(KeptTargets targets, int[] byPlace, WavefrontScanCosts costs) {
        int ranges = targets.ranges().size();
        @Nullable PackedTargets[] resident = new PackedTargets[ranges];
        Arrays.setAll(resident, range -> find(targets.ranges().get(range).block()));
        // Each resident range is a source, and the host is the last.
        int[] sourceOf = new int[byPlace.length];
        int[] starts = new int[byPlace.length];
        int[] lengths = new int[byPlace.length];
        int[] firsts = new int[ranges + 2];
        List<byte[]> sent = new ArrayList<>();
        for (int place = 0, sentBytes = 0; place < byPlace.length; place++) {
            int target = byPlace[place];
            sourceOf[place] = ranges;
            if (target != NO_TARGET) {
                int range = targets.rangeOf(target);
                PackedTargets source = resident[range];
                lengths[place] = targets.length(target);
                if (source != null) {
                    sourceOf[place] = range;
                    starts[place] = source.packs().offset(targets.index(range, target));
                } else {
                    sent.add(targets.get(target));
                    starts[place] = sentBytes;
                    sentBytes += lengths[place];
                }
            }
            firsts[sourceOf[place] + 1]++;
        }
        Arrays.parallelPrefix(firsts, Integer::sum);

        PackedTargets packed = passing(new TargetPacks(lengths, costs.format().pack()));
        Source host = upload(SequenceBlock.of(sent));
        ByteBuffer originTable = origins.stage((long) byPlace.length * ORIGIN_BYTES);
        ByteBuffer placeTable = places.stage((long) byPlace.length * Integer.BYTES);
        int[] next = firsts.clone();
        for (int place = 0; place < byPlace.length; place++) {
            int entry = next[sourceOf[place]]++;
            originTable.putInt(entry * ORIGIN_BYTES, starts[place]);
            originTable.putInt(entry * ORIGIN_BYTES + Integer.BYTES, lengths[place]);
            placeTable.putInt(entry * Integer.BYTES, place);
        }
        uploadTables(packed, byPlace.length, byPlace.length);
        for (int range = 0; range <= ranges; range++) {
            PackedTargets kept = range < ranges ? resident[range] : null;
            Source source = kept == null
                    ? host
                    : new Source(kept.residues(), starts, kept.packs().size());
            launch(source, packed, costs, firsts[range], firsts[range + 1], true);
        }
        return packed;
    }

    /** A block as it lies on the card, in packs of any size. */
    private @Nullable PackedTargets find(KeptBlock block) {
        for (int size = 1; size <= Integer.BYTES; size *= 2) {
            ResidentMemory.Lease lease =
                    residents.find(block.owner(), new PackedName(block.codesName(), block.cut(), size));
            if (lease != null) {
                leases.add(lease);
                return (PackedTargets) lease.content();
            }
        }
        return null;
    }

    private PackedTargets passing(TargetPacks packs) {
        while (passing.size() < passingInUse + 2) {
            passing.add(launcher.buffer());
        }
        Launcher.Buffer residues = passing.get(passingInUse++);
        Launcher.Buffer spans = passing.get(passingInUse++);
        residues.reserve(packs.residueBytes());
        spans.reserve(packs.spanBytes());
        return new PackedTargets(packs, residues.memory(), spans.memory());
    }

    private void uploadTables(PackedTargets packed, int originCount, int placeCount) {
        packed.packs().putSpans(spanTable.stageOnHost(packed.packs().spanBytes()));
        launcher.queue(0).upload(spanTable, 0, packed.spans(), 0, packed.packs().spanBytes());
        launcher.queue(0).upload(origins, (long) originCount * ORIGIN_BYTES);
        launcher.queue(0).upload(places, (long) placeCount * Integer.BYTES);
    }

    private void launch(
            Source source, PackedTargets packed, WavefrontScanCosts costs, int from, int to, boolean listed) {
        if (from < to) {
            KernelVariant variant = costs.withoutTeams(KernelVariant.Function.PACK);
            int groupSize = launcher.groupSize(variant);
            launcher.queue(0)
                    .launch(
                            variant,
                            new LaunchGrid((to - from - 1) / (groupSize / LaunchGrid.WARP) + 1, groupSize),
                            0,
                            LaunchLoad.NONE,
                            source.memory(),
                            origins,
                            places,
                            packed.spans(),
                            packed.residues(),
                            from,
                            to,
                            listed ? 1 : 0,
                            source.stride(),
                            costs.padding());
        }
    }

    /** Ends a call. The card may drop its targets once the queued work is done. */
    void release() {
        leases.forEach(lease -> launcher.closeOnceIdle(lease::close));
        leases.clear();
        passingInUse = 0;
    }
}
