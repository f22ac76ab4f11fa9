package org.swale.search;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.swale.Settings;
import org.swale.Swale;
import org.swale.alignment.Recurrence;
import org.swale.database.Database;
import org.swale.device.Device;
import org.swale.device.DeviceInfo;
import org.swale.device.Shape;
import org.swale.device.Tuning;
import org.swale.device.backend.cuda.InterpretedCard;
import org.swale.device.backend.java.JavaDevice;
import org.swale.device.backend.opencl.OpenClBackEnd;
import org.swale.device.backend.opencl.Pose;
import org.swale.device.kernel.DeviceException;
import org.swale.device.kernel.Kernel;
import org.swale.device.kernel.Parameters;
import org.swale.io.Alphabets;
import org.swale.schedule.Engine;
import org.swale.schedule.Scheduler;
import org.swale.search.stages.Search;
import org.swale.sequence.Alphabet;
import org.swale.sequence.Sequence;
import org.swale.sequence.Simulator;
import org.swale.support.DeviceProfile;
import org.swale.support.Listener;
import org.swale.testing.Devices;

/**
 * What a search asks of a card, as counts, and that its hits are a CPU's. The cards are the OpenCL CPU device in a pose,
 * with small teams since those are quick there, and the interpreter of PTX.
 */
class CardSearchTest {
    private static final SearchOptions SCORES = SearchOptions.defaults()
            .scoresOnly()
            .compositionStatistics(false)
            .evalue(Double.POSITIVE_INFINITY)
            .top(5);

    private static final Parameters SMALL_TEAMS = Parameters.parse("k=12 p=4 group=32 bins=2");

    private final Simulator proteins = new Simulator(Alphabet.PROTEIN, 1);
    private final Simulator bases = new Simulator(Alphabet.DNA, 2);
    private final List<AutoCloseable> opened = new ArrayList<>();

    /** An engine on given devices. The one that is named broken fails when it opens a kernel. */
    private final class Cards implements Engine, Tuning {
        final Scheduler scheduler;
        final List<String> notes = new CopyOnWriteArrayList<>();
        long memory = 1 << 30;
        volatile Device broken;

        Cards(Device... devices) {
            scheduler = new Scheduler(List.of(devices), this, new Listener() {
                @Override
                public void note(String message) {
                    notes.add(message);
                }
            });
            opened.add(scheduler);
            opened.addAll(List.of(devices));
        }

        @Override
        public <K extends Kernel> K open(Device device, Shape<K> shape) {
            if (device.equals(broken)) {
                throw new DeviceException("it broke");
            }
            boolean card = device.info().kind() == DeviceInfo.Kind.GPU;
            return Tuning.factory(device, shape, null)
                    .open(card && shape.equals(Shape.SCAN) ? SMALL_TEAMS : Parameters.NONE);
        }

        @Override
        public Device host() {
            return JavaDevice.scalar(1);
        }

        @Override
        public Scheduler scheduler(Shape<?> shape, Recurrence recurrence, long cells) {
            return scheduler;
        }

        @Override
        public int threads() {
            return 2;
        }

        @Override
        public long memory(long fallback) {
            return memory;
        }

        @Override
        public Listener listener() {
            return Listener.SILENT;
        }

        DeviceProfile profile(int device) {
            return scheduler.profile().get(device);
        }
    }

    @AfterEach
    void closeDevices() throws Exception {
        for (AutoCloseable one : opened) {
            one.close();
        }
    }

    private static Device posing(int computeUnits, long memory) {
        Devices.openCl();
        return OpenClBackEnd.devices(Integer.MAX_VALUE, Optional.of(new Pose("card", computeUnits, memory)))
                .get(0);
    }

    private static List<Sequence> random(Simulator simulator, int count, int shortest, int longest) {
        return IntStream.range(0, count)
                .mapToObj(i -> simulator.random("s" + i, simulator.length(shortest, longest)))
                .toList();
    }

    private static long residues(List<Sequence> sequences) {
        return sequences.stream().mapToLong(Sequence::length).sum();
    }

    private static List<String> rows(
            Engine engine, Alphabets alphabets, SearchOptions options, List<Sequence> queries, Database database) {
        List<String> rows = new ArrayList<>();
        new Search(engine, SearchPlan.of(options, alphabets, Listener.SILENT), database)
                .run(queries, (query, hits) -> hits.forEach(hit -> rows.add(ScalarSearch.row(hit))));
        return rows;
    }

    /** Searches in batches, as a pipe or a program's calls would, and compares all the hits with those of the lanes. */
    private static void search(
            Cards cards, Alphabets alphabets, SearchOptions options, List<List<Sequence>> batches, Database database) {
        List<String> found = new ArrayList<>();
        batches.forEach(batch -> found.addAll(rows(cards, alphabets, options, batch, database)));
        try (Swale cpu = Swale.open(Settings.defaults().devices(List.of(Devices.openCl())))) {
            List<Sequence> all = batches.stream().flatMap(List::stream).toList();
            assertThat(found).isNotEmpty().isEqualTo(rows(cpu.engine(), alphabets, options, all, database));
        }
    }

    private static void searchProteins(
            Cards cards, SearchOptions options, List<List<Sequence>> batches, Database database) {
        search(cards, new Alphabets(Alphabet.PROTEIN, Alphabet.PROTEIN), options, batches, database);
    }

    private static List<List<Sequence>> oneByOne(List<Sequence> queries) {
        return queries.stream().map(List::of).toList();
    }

    /** Two bytes for each of a query's residues against each code. */
    private static long profileBytes(List<Sequence> queries) {
        return 2 * residues(queries) * Alphabet.PROTEIN.size();
    }

    /** With little memory the host reads the database anew for each query, in many chunks. */
    @ParameterizedTest
    @ValueSource(longs = {1 << 30, 1 << 20})
    void theDatabaseIsUploadedOnce(long hostMemory) {
        List<Sequence> targets = random(proteins, 1500, 100, 400);
        List<Sequence> queries = random(proteins, 8, 10, 40);
        Cards cards = new Cards(posing(132, 1 << 30));
        cards.memory = hostMemory;
        searchProteins(cards, SCORES, oneByOne(queries), Database.of(targets));
        assertThat(cards.profile(0).bytesToDevice())
                .isBetween(residues(targets), residues(targets) * 12 / 10 + profileBytes(queries));
    }

    @Test
    void theWordFilterSendsACardOnlyWhatItLeaves() {
        Sequence genome = bases.random("genome", 400_000);
        List<Sequence> genes = IntStream.range(0, 4)
                .mapToObj(i -> bases.mutate(
                        "g" + i,
                        Sequence.of("", genome.letters().substring(90_000 * i, 90_000 * i + 300)),
                        0.02,
                        0.003))
                .toList();
        Cards cards = new Cards(posing(132, 1 << 30));
        search(
                cards,
                new Alphabets(Alphabet.DNA, Alphabet.DNA),
                SCORES.minIdentity(92).minQueryCover(80),
                List.of(genes),
                Database.of(List.of(genome)));
        assertThat(cards.profile(0).bytesToDevice()).isLessThan(genome.length() / 4);
        assertThat(cards.profile(0).cells()).isLessThan(residues(genes) * genome.length() / 20);
    }

    @Test
    void aGenomeIsUploadedOnceHoweverItsQueriesCutIt() {
        List<Sequence> genome = random(bases, 2, 60_000, 70_000);
        List<Sequence> queries =
                List.of(bases.random("a", 20), bases.random("b", 140), bases.random("c", 30), bases.random("d", 300));
        Cards cards = new Cards(posing(2, 1 << 30));
        search(
                cards,
                new Alphabets(Alphabet.DNA, Alphabet.DNA),
                SCORES,
                List.of(queries.subList(0, 2), queries.subList(2, 4)),
                Database.of(genome));
        assertThat(cards.profile(0).bytesToDevice()).isLessThan(residues(genome) * 12 / 10);
    }

    @Test
    void aDatabaseThatDoesNotFitStaysInPartAndStreamsInPart() {
        List<Sequence> targets = random(proteins, 1500, 100, 400);
        Cards cards = new Cards(posing(2, 400_000));
        cards.memory = 1 << 20;
        searchProteins(cards, SCORES, oneByOne(random(proteins, 3, 10, 60)), Database.of(targets));
        assertThat((double) cards.profile(0).bytesToDevice() / residues(targets))
                .isBetween(1.9, 2.7);
    }

    @Test
    void twoCardsEachHoldHalf() {
        List<Sequence> targets = random(proteins, 1500, 100, 400);
        Cards cards = new Cards(posing(2, 1 << 30), posing(2, 1 << 30));
        searchProteins(cards, SCORES, oneByOne(random(proteins, 4, 10, 40)), Database.of(targets));
        for (int card = 0; card < 2; card++) {
            assertThat((double) cards.profile(card).bytesToDevice() / residues(targets))
                    .isBetween(0.5, 0.6);
        }
    }

    @Test
    void aDatabaseMakesWayForTheNextAndNoneIsTakenForAnother() {
        List<Sequence> queries = random(proteins, 3, 10, 40);
        Cards cards = new Cards(posing(2, 300_000));
        long all = 0;
        for (int database = 0; database < 3; database++) {
            List<Sequence> targets = random(proteins, 400, 250, 250);
            all += residues(targets);
            searchProteins(cards, SCORES, oneByOne(queries), Database.of(targets));
        }
        assertThat(cards.profile(0).bytesToDevice()).isLessThan(all * 13 / 10);
    }

    @Test
    void codesThatAreTranslatedOrMaskedAreNotTakenForEachOther() {
        List<Sequence> targets = new ArrayList<>(random(bases, 40, 30, 300));
        targets.add(Sequence.of("lower", "ACGTTGCATGCCGATAGCtagctaggatcgatgatgaagagaGGCATCAGGACTTTGA"));
        Cards cards = new Cards(posing(2, 1 << 30));
        Database database = Database.of(targets);
        Alphabets dna = new Alphabets(Alphabet.DNA, Alphabet.DNA);
        SearchOptions translated = SCORES.translate(Translation.BOTH);
        for (SearchOptions options :
                List.of(SCORES, SCORES.mask(Mask.LOWERCASE), translated, translated.geneticCodes(1, 2))) {
            search(
                    cards,
                    dna,
                    options,
                    List.of(List.of(Sequence.of("q", "ACGTTGCATGCCGATAGCTAGCTAGGATCGATGATGAAGAGAGGCATCAGG"))),
                    database);
        }
    }

    /** One wait brings the database, one the bounds, and two the rounds of exact scores. */
    @Test
    void aHundredQueriesFillAnH100WithAFewWaits() {
        Cards cards = new Cards(posing(Pose.H100.computeUnits(), Pose.H100.memory()));
        List<Sequence> queries = random(proteins, 100, 8, 60);
        List<Sequence> targets = random(proteins, 6000, 10, 40);
        searchProteins(cards, SCORES.top(100), List.of(queries), Database.of(targets));
        DeviceProfile profile = cards.profile(0);
        assertThat(profile.cells()).isGreaterThan(residues(queries) * residues(targets));
        assertThat(profile.balance().orElseThrow()).isGreaterThan(0.8);
        assertThat(profile.waits()).isLessThanOrEqualTo(4);
    }

    /** One long target takes a warp as long as the rest take the card, so a second round would double the time. */
    @Test
    void aScanThatBarelyFillsTheCardIsExactAtOnce() {
        Cards cards = new Cards(posing(4, 1 << 30));
        List<Sequence> queries = random(proteins, 20, 8, 90);
        List<Sequence> targets = new ArrayList<>(random(proteins, 400, 10, 100));
        targets.add(proteins.random("long", 400));
        searchProteins(cards, SCORES, List.of(queries), Database.of(targets));
        assertThat(cards.profile(0).cells()).isEqualTo(residues(queries) * residues(targets));
        assertThat(cards.profile(0).balance().orElseThrow()).isGreaterThan(0.8);
    }

    @Test
    void onlyTheHighestValuesComeBack() {
        Cards cards = new Cards(posing(1, 1 << 30));
        List<Sequence> targets = random(proteins, 70_000, 8, 12);
        searchProteins(cards, SCORES, List.of(random(proteins, 2, 20, 30)), Database.of(targets));
        assertThat(cards.profile(0).bytesFromDevice()).isLessThan(targets.size());
    }

    @Test
    void moreEqualScoresThanAListHoldsCostASecondScan() {
        Sequence query = proteins.random("q", 12);
        List<Sequence> targets = new ArrayList<>(random(proteins, 500, 8, 12));
        targets.addAll(Collections.nCopies(5000, query));
        Cards cards = new Cards(posing(1, 1 << 30));
        searchProteins(cards, SCORES, List.of(List.of(query)), Database.of(targets));
        assertThat(cards.profile(0).cells()).isGreaterThanOrEqualTo(2 * query.length() * residues(targets));
    }

    @ParameterizedTest
    @ValueSource(ints = {80, 90})
    void theSamePlansRunAsPtx(int capability) {
        List<Sequence> queries = random(proteins, 4, 20, 60);
        List<Sequence> targets = new ArrayList<>(random(proteins, 1500, 8, 24));
        queries.forEach(query -> targets.add(proteins.mutate("relative", query, 0.2, 0.05)));
        InterpretedCard card = InterpretedCard.of(capability);
        Cards cards = new Cards(card.device());
        Database database = Database.of(targets);
        searchProteins(cards, SCORES, List.of(queries), database);
        DeviceProfile cold = cards.profile(0);
        searchProteins(cards, SCORES, List.of(queries.subList(0, 2)), database);
        assertThat(cold.cells()).isGreaterThan(residues(queries) * residues(targets));
        assertThat(cold.waits()).isLessThanOrEqualTo(4);
        assertThat(cards.profile(0).bytesToDevice() - cold.bytesToDevice()).isLessThan(residues(targets) / 3);
    }

    @Test
    void aCpuHelpsACardAndTakesOverWhenItFails() {
        List<Sequence> queries = random(proteins, 3, 10, 60);
        Database database = Database.of(random(proteins, 25_000, 8, 20));
        Device card = posing(2, 1 << 30);
        searchProteins(new Cards(card, JavaDevice.scalar(1)), SCORES, List.of(queries), database);

        Device failing = posing(2, 1 << 30);
        Cards cards = new Cards(failing, JavaDevice.scalar(1));
        cards.broken = failing;
        searchProteins(cards, SCORES, List.of(queries.subList(0, 1)), database);
        assertThat(cards.notes).singleElement().asString().contains("it broke");
    }

    @Test
    void aCardWhoseMemoryIsTakenGetsLessWorkAtATime() {
        InterpretedCard card = new InterpretedCard(90, 1 << 20);
        opened.add(card.allocate((1 << 20) - 40_000));
        searchProteins(
                new Cards(card.device()),
                SCORES,
                oneByOne(random(proteins, 2, 10, 30)),
                Database.of(random(proteins, 700, 20, 40)));
    }
}
