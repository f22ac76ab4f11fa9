package org.swale;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.swale.alignment.Hit;
import org.swale.cli.Cli;
import org.swale.database.Database;
import org.swale.io.SequenceFile;
import org.swale.io.Sequences;
import org.swale.pairs.AlignOptions;
import org.swale.report.OutputFormat;
import org.swale.scoring.Pssm;
import org.swale.scoring.Scoring;
import org.swale.search.SearchOptions;
import org.swale.search.Translation;
import org.swale.sequence.Sequence;
import org.swale.support.Destination;
import org.swale.support.Listener;
import org.swale.support.Progress;

/** A program can do all that the commands do, and gets the same bytes. */
class LibraryTest {
    private static final Path QUERIES = Path.of("testdata/queries.fasta");
    private static final List<Sequence> PROTEINS = Sequences.read(QUERIES);
    private static final Swale SWALE = Swale.open();

    @TempDir
    Path folder;

    @AfterAll
    static void close() {
        SWALE.close();
    }

    private static String output(Job job, String format) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        SWALE.run(job, Output.to(out).format(format));
        return out.toString(StandardCharsets.UTF_8);
    }

    @ParameterizedTest
    @ValueSource(strings = {"6", "7 qseqid btop", "pair", "sam", "paf", "json"})
    void aSearchIsWrittenAsTheCommandWritesIt(String format) {
        try (SequenceFile queries = SequenceFile.open(QUERIES);
                Database database = Database.open(QUERIES)) {
            assertThat(output(Job.search(queries, database, SearchOptions.defaults()), format))
                    .isNotEmpty()
                    .isEqualTo(Cli.swale("search", "-q", QUERIES, "-d", QUERIES, "--outfmt", format)
                            .success());
        }
    }

    @Test
    void aSharedDatabaseIsLoadedOnceEvenIfItsFirstQueriesCameFromAFile() throws IOException {
        Path copy = Files.copy(QUERIES, folder.resolve("database.fa"));
        try (SequenceFile queries = SequenceFile.open(QUERIES);
                Database database = Database.open(copy)) {
            String first = output(Job.search(queries, database, SearchOptions.defaults()), "6");
            Files.delete(copy);
            assertThat(output(Job.search(PROTEINS, database, SearchOptions.defaults()), "6"))
                    .isNotEmpty()
                    .isEqualTo(first);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"6", "sam"})
    void anInterruptDuringAWriteIsACancellation(String format) {
        Job job = Job.allPairs(PROTEINS, Scoring.blosum62(), AlignOptions.defaults());
        Listener interruptsAtTheEnd = new Listener() {
            @Override
            public void progress(Progress progress) {
                if (progress.done() == progress.total()) {
                    Thread.currentThread().interrupt();
                }
            }
        };
        try (Swale swale = Swale.open(Settings.defaults().devices("java").listener(interruptsAtTheEnd))) {
            assertThatThrownBy(() ->
                            swale.run(job, Output.to(folder.resolve("rows")).format(format)))
                    .isInstanceOf(CancellationException.class);
            assertThat(Thread.interrupted()).isTrue();
        }
        assertThat(folder).isEmptyDirectory();

        // With the flag set, a channel fails at its first write, and a stream may clear the flag and throw.
        try (Destination file = Destination.file(folder.resolve("rows"))) {
            file.write(format);
            Thread.currentThread().interrupt();
            assertThatThrownBy(file::commit).isInstanceOf(CancellationException.class);
            assertThat(Thread.interrupted()).isTrue();
        }
        OutputStream interrupted = new OutputStream() {
            @Override
            public void write(int oneByte) throws IOException {
                throw new InterruptedIOException();
            }
        };
        assertThatThrownBy(() -> SWALE.run(job, Output.to(interrupted).format(format)))
                .isInstanceOf(CancellationException.class);
        assertThat(Thread.interrupted()).isTrue();
    }

    @Test
    void aMatrixGoesToAFile() {
        Path file = folder.resolve("matrix.tsv");
        SWALE.run(
                Job.allPairs(PROTEINS, Scoring.blosum62(), AlignOptions.defaults()),
                Output.to(file).format("score-matrix"));
        assertThat(file)
                .hasContent(Cli.swale("allpairs", "-i", QUERIES, "--outfmt", "score-matrix")
                        .success());
    }

    @Test
    void aFormatThatTheJobLacksIsRefusedAndLeavesNoFile() {
        Job job = Job.align(PROTEINS, PROTEINS, Scoring.blosum62(), AlignOptions.defaults());
        assertThatThrownBy(() -> SWALE.run(job, Output.to(folder.resolve("out")).format("score-matrix")))
                .isInstanceOf(IllegalArgumentException.class);
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void aHitGivesItsCountsCoverageAndStrings() {
        List<Sequence> query = List.of(Sequence.of("q", "GGGWKIWCHHWCWY"));
        List<Sequence> target = List.of(Sequence.of("t", "WRDWCWCWYPPPPPPPPP"));
        Hit hit = SWALE.alignPairs(query, target, Scoring.blosum62(), AlignOptions.defaults())
                .toList()
                .get(0);
        assertThat(hit.alignedQuery()).isEqualTo("WKIWCHHWCWY");
        assertThat(hit.alignedTarget()).isEqualTo("WRDWC--WCWY");
        assertThat(List.of(
                        hit.length(),
                        hit.identities(),
                        hit.mismatches(),
                        hit.positives(),
                        hit.gaps(),
                        hit.gapOpenings()))
                .containsExactly(11, 7, 2, 8, 2, 1);
        assertThat(List.of(hit.percentIdentity(), hit.queryCoverage(), hit.targetCoverage()))
                .containsExactly(700.0 / 11, 1100.0 / 14, 50.0);
    }

    @Test
    void aTranslatedHitIsSpeltInAminoAcids() {
        try (Database contig = Database.of(List.of(Sequence.of("contig", "TTATAATGACACCACATGG")))) {
            Hit hit = SWALE.search(
                            List.of(Sequence.of("q", "MWCHY")),
                            contig,
                            SearchOptions.defaults().translate(Translation.DATABASE))
                    .get(0);
            assertThat(hit.targetFrame()).isNegative();
            assertThat(hit.alignedTarget()).isEqualTo("MWCHY");
        }
    }

    @Test
    void aStoredDatabaseGivesTheSameScoresWithoutPaths() {
        Path file = folder.resolve("proteins.swale");
        try (Database listed = Database.of(PROTEINS)) {
            SWALE.store(listed, file);
            try (Database stored = Database.open(file)) {
                List<Hit> bare =
                        SWALE.search(PROTEINS, stored, SearchOptions.defaults().scoresOnly());
                assertThat(bare)
                        .allMatch(hit -> hit.alignment().cigar().equals("*")
                                && hit.evalue().isPresent());
                assertThat(scores(bare))
                        .isNotEmpty()
                        .isEqualTo(scores(SWALE.search(PROTEINS, listed, SearchOptions.defaults())));
            }
        }
    }

    private static List<Integer> scores(List<Hit> hits) {
        return hits.stream().map(hit -> hit.alignment().score()).toList();
    }

    @Test
    void aPssmScoresByPosition() throws IOException {
        String letters = "ARNDCQEGHILKMFPSTWYV";
        StringBuilder text = new StringBuilder(String.join(" ", letters.split("")));
        for (int position = 1; position <= 4; position++) {
            text.append("\n").append(position).append(" A");
            for (int column = 0; column < letters.length(); column++) {
                text.append(column == position ? " " + (position + 4) : " -2");
            }
        }
        Pssm pssm = Pssm.read(Files.writeString(folder.resolve("motif.pssm"), text));
        try (Database database = Database.of(List.of(Sequence.of("t", "LLRNDCLL")))) {
            Hit hit = SWALE.search(pssm, database, SearchOptions.defaults()).get(0);
            assertThat(hit.alignment().score()).isEqualTo(5 + 6 + 7 + 8);
            assertThat(hit.alignedTarget()).isEqualTo("RNDC");
            assertThat(hit.positives()).isEqualTo(4);
        }
    }

    @Test
    void aPairHasFurtherAlignmentsAndACheckpoint() {
        List<Sequence> query = List.of(Sequence.of("q", "GATTACAGGCTTACCG"));
        List<Sequence> target = List.of(Sequence.of("t", "GATTACAGGCTTACCGAAAAAAAAAAGATTACAGGCTT"));
        AlignOptions options = AlignOptions.defaults().alignments(2).checkpoint(folder);
        for (int run = 0; run < 2; run++) {
            assertThat(SWALE.alignPairs(query, target, Scoring.dna(), options)
                            .map(hit -> hit.alignment().cigar()))
                    .containsExactly("16=", "12=");
            assertThat(folder).isNotEmptyDirectory();
        }
    }

    @Test
    void aForecastDescribesTheJobAndWritesNothing() {
        Job job = Job.alignCross(
                PROTEINS, PROTEINS, Scoring.blosum62(), AlignOptions.defaults().checkpoint(folder.resolve("saved")));
        assertThat(SWALE.forecast(job, Output.to(folder.resolve("out"))))
                .contains(PROTEINS.size() * PROTEINS.size() + " pairs");
        assertThat(folder).isEmptyDirectory();
    }

    /** Spark ships these values, so a field that cannot travel would fail only on a cluster, and only when it is set. */
    @ParameterizedTest
    @ValueSource(classes = {SearchOptions.class, AlignOptions.class, Settings.class, OutputFormat.class})
    void everyOptionCanTravel(Class<?> options) {
        Set<Class<?>> seen = new HashSet<>();
        requireSerializable(options, seen);
        assertThat(seen).hasSizeGreaterThan(1);
    }

    private static void requireSerializable(Class<?> type, Set<Class<?>> seen) {
        if (type.isPrimitive() || type.getPackageName().equals("java.util") && type.isInterface() || !seen.add(type)) {
            return;
        }
        assertThat(Serializable.class).isAssignableFrom(type);
        for (Field field :
                type.getName().startsWith("org.swale") && !type.isEnum() ? type.getDeclaredFields() : new Field[0]) {
            if (!Modifier.isStatic(field.getModifiers()) && !Modifier.isTransient(field.getModifiers())) {
                requireSerializable(field.getType(), seen);
            }
        }
    }
}
