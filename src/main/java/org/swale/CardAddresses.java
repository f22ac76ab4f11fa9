package org.swale;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.swale.device.DeviceInfo;

/** The names by which a cluster's scheduler hands out GPUs: an index or a UUID, as {@code nvidia-smi} prints them. */
final class CardAddresses {
    private final List<DeviceInfo> cards;
    private final List<Integer> indexes;

    /** {@code visible} is {@code CUDA_VISIBLE_DEVICES}, which hides cards from the driver but not from {@code nvidia-smi}. */
    CardAddresses(List<DeviceInfo> found, @Nullable String visible) {
        List<DeviceInfo> gpus = found.stream()
                .filter(info -> info.kind() == DeviceInfo.Kind.GPU)
                .toList();
        // If CUDA sees any card, only those count, which leaves out integrated GPUs.
        boolean cuda = gpus.stream().anyMatch(info -> info.backEnd().equals("cuda"));
        List<DeviceInfo> counted = gpus.stream()
                .filter(info -> !cuda || info.backEnd().equals("cuda"))
                .toList();
        cards = IntStream.range(0, counted.size())
                .filter(card -> counted.subList(0, card).stream().noneMatch(counted.get(card)::isSameHardware))
                .mapToObj(counted::get)
                .sorted(Comparator.comparing(DeviceInfo::address))
                .toList();
        String[] listed = visible == null ? new String[0] : visible.strip().split(" *, *", -1);
        boolean renumbered = listed.length >= cards.size()
                && cards.stream().allMatch(info -> info.vendor().startsWith("NVIDIA"))
                && Arrays.stream(listed).limit(cards.size()).allMatch(CardAddresses::isIndex);
        indexes = IntStream.range(0, cards.size())
                .map(card -> renumbered ? Integer.parseInt(listed[card]) : card)
                .sorted()
                .boxed()
                .toList();
    }

    private static boolean isIndex(String address) {
        return address.matches("\\d{1,4}");
    }

    /** Whether an address names a GPU, through whichever back end that is seen. A UUID may be cut short. */
    boolean names(String address, DeviceInfo gpu) {
        String uuid =
                address.toLowerCase(Locale.ROOT).replaceFirst("^(gpu|mig)-", "").replace("-", "");
        return IntStream.range(0, cards.size())
                .filter(card -> cards.get(card).isSameHardware(gpu))
                .anyMatch(card -> isIndex(address)
                        ? indexes.get(card) == Integer.parseInt(address)
                        : !uuid.isEmpty()
                                && cards.get(card).hasUuid()
                                && cards.get(card).hardware().startsWith(uuid));
    }

    boolean namesAny(String address) {
        return cards.stream().anyMatch(card -> names(address, card));
    }
}
