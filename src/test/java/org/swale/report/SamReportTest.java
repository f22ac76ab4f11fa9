package org.swale.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import htsjdk.samtools.AlignmentBlock;
import htsjdk.samtools.CigarElement;
import htsjdk.samtools.SAMRecord;
import htsjdk.samtools.SamReader;
import htsjdk.samtools.SamReaderFactory;
import htsjdk.samtools.ValidationStringency;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.swale.alignment.Alignment;
import org.swale.alignment.Cigar;
import org.swale.alignment.Hit;
import org.swale.alignment.Mode;
import org.swale.scoring.Scoring;
import org.swale.sequence.Alphabet;
import org.swale.sequence.Sequence;
import org.swale.testing.Programs;
import org.swale.testing.RandomSequences;

class SamReportTest {
    private static final ReportContext DNA = ReportContext.pairs(Scoring.dna(), true);

    @TempDir
    Path folder;

    /** Reads in every mode, on both strands, some empty, some with qualities, and some with several targets. */
    private static List<Hit> hits(int count) {
        Random random = new Random(count);
        List<Hit> hits = new ArrayList<>();
        Sequence query = null;
        for (int pair = 0; pair < count; pair++) {
            byte[] target = RandomSequences.codes(random, Alphabet.DNA, random.nextInt(60));
            if (query == null || random.nextInt(3) > 0) {
                byte[] read = RandomSequences.mutated(random, Alphabet.DNA, target, 0.2);
                read = random.nextBoolean() ? read : Alphabet.reverseComplement(read);
                byte[] qualities = new byte[read.length];
                for (int i = 0; i < read.length; i++) {
                    qualities[i] = (byte) ('+' + random.nextInt(60));
                }
                query = new Sequence(
                        "q" + pair,
                        RandomSequences.sequence("", Alphabet.DNA, read).residues(),
                        random.nextBoolean() ? qualities : null);
            }
            Scoring scoring =
                    random.nextBoolean() ? Scoring.dna() : Scoring.dna(2, -9).gaps(random.nextInt(2), 1);
            hits.add(Reports.hit(
                    query,
                    RandomSequences.sequence("t" + pair, Alphabet.DNA, target),
                    scoring,
                    Mode.values()[random.nextInt(5)]));
        }
        return hits;
    }

    private List<SAMRecord> readStrictly(String sam) throws IOException {
        Path file = Files.writeString(folder.resolve("out.sam"), sam);
        List<SAMRecord> records = new ArrayList<>();
        try (SamReader reader = SamReaderFactory.makeDefault()
                .validationStringency(ValidationStringency.STRICT)
                .open(file)) {
            for (SAMRecord record : reader) {
                assertThat(record.isValid()).isNull();
                assertThat(record.validateCigar(-1)).isNull();
                records.add(record);
            }
        }
        Programs.require("samtools");
        Programs.Result counted = Programs.run("samtools", "view", "-c", file);
        assertThat(counted.success().strip()).isEqualTo(String.valueOf(records.size()));
        assertThat(counted.err()).isEmpty();
        return records;
    }

    @Test
    void strictReadersAcceptItAndFindTheSameEditDistance() throws IOException {
        List<Hit> hits = hits(600);
        List<SAMRecord> records = readStrictly(Reports.write("sam", DNA, hits, 7));
        assertThat(records.stream()
                        .filter(record -> !record.isSecondaryAlignment())
                        .map(SAMRecord::getReadName))
                .containsExactlyElementsOf(
                        hits.stream().map(hit -> hit.query().id()).distinct().toList());
        hits = withLines(hits);
        assertThat(records).hasSameSizeAs(hits).extracting(SAMRecord::getFlags).contains(0, 4, 16, 256, 272);
        Map<String, Integer> best = new HashMap<>();
        Map<String, Integer> primary = new HashMap<>();
        for (int i = 0; i < hits.size(); i++) {
            SAMRecord record = records.get(i);
            Sequence query = hits.get(i).query();
            int score = record.getIntegerAttribute("AS");
            assertThat(score).isEqualTo(hits.get(i).alignment().score());
            if (record.getReadUnmappedFlag()) {
                continue;
            }
            best.merge(record.getReadName(), score, Math::max);
            if (!record.isSecondaryAlignment()) {
                assertThat(primary.put(record.getReadName(), score)).isNull();
            }
            assertThat(record.getIntegerAttribute("NM"))
                    .isEqualTo(editDistance(record, hits.get(i).target().residues()));
            if (query.qualities() != null) {
                StringBuilder qualities = new StringBuilder(record.getBaseQualityString());
                assertThat(record.getReadNegativeStrandFlag() ? qualities.reverse() : qualities)
                        .hasToString(new String(query.qualities(), StandardCharsets.US_ASCII));
            }
        }
        assertThat(primary).isEqualTo(best);
    }

    /** The mapped hits, and the first hit of each read that has no mapped one. */
    private static List<Hit> withLines(List<Hit> hits) {
        Predicate<Hit> mapped =
                hit -> hit.alignment().queryEnd() > 0 && hit.alignment().targetEnd() > 0;
        Set<Sequence> listed =
                new HashSet<>(hits.stream().filter(mapped).map(Hit::query).toList());
        return hits.stream().filter(mapped.or(hit -> listed.add(hit.query()))).toList();
    }

    /** As the SAM tags specification defines it: an ambiguous base matches nothing. */
    private static int editDistance(SAMRecord record, byte[] target) {
        int distance = 0;
        for (CigarElement element : record.getCigar()) {
            distance += element.getOperator().isIndel() ? element.getLength() : 0;
        }
        for (AlignmentBlock block : record.getAlignmentBlocks()) {
            for (int i = -1; i < block.getLength() - 1; i++) {
                byte base = record.getReadBases()[block.getReadStart() + i];
                distance += base == target[block.getReferenceStart() + i] && "ACGT".indexOf(base) >= 0 ? 0 : 1;
            }
        }
        return distance;
    }

    @Test
    void theBytesDoNotDependOnWhereRunsAreCutOrOnSpooling() {
        List<Hit> hits = hits(12_000);
        String whole = Reports.write("sam", DNA, hits, hits.size());
        assertThat(whole.length()).isGreaterThan(1 << 20);
        for (int runLength : new int[] {1, 2, 5, 1000}) {
            assertThat(Reports.write("sam", DNA, hits, runLength).equals(whole))
                    .as("runs of %d", runLength)
                    .isTrue();
        }
    }

    @Test
    void oddIdsLettersAndPathsStayValid() throws IOException {
        Cigar zigzag = new Cigar.Builder()
                .add(Cigar.MATCH, 1)
                .add(Cigar.INSERTION, 1)
                .add(Cigar.DELETION, 2)
                .add(Cigar.INSERTION, 1)
                .add(Cigar.MATCH, 1)
                .build();
        String sam = Reports.pairs(
                "sam",
                Reports.dna("@r\u00e9ad", "ACGUX", "*chr(1),a", "ACGT"),
                new Hit(
                        DNA.scoredBy(),
                        Sequence.of("", "ACCT"),
                        Sequence.of("=", "AGGT"),
                        Alignment.between(0, 0, 4, 0, 4, zigzag)));
        assertThat(readStrictly(sam)).hasSize(2);
        assertThat(sam).contains("%40r%C3%A9ad\t0\t%2Achr%281%29%2Ca\t1\t255\t4=1S\t*\t0\t0\tACGTN\t*", "\t1=2I2D1=\t");
    }

    @Test
    void proteinsHaveNoSeqField() throws IOException {
        Hit hit = Reports.hit(Sequence.of("q", "MEFLW"), Sequence.of("t", "EFLW"), Scoring.blosum62(), Mode.LOCAL);
        String sam = Reports.write("sam", ReportContext.pairs(Scoring.blosum62(), true), List.of(hit), 1);
        assertThat(readStrictly(sam).get(0).getSAMString()).contains("\t1S4=\t*\t0\t0\t*\t*\t");
    }

    @Test
    void anIdStandsForOneTarget() {
        List<Hit> hits = new ArrayList<>(hits(3000));
        Sequence first = hits.get(0).target();
        hits.add(Reports.dna("again", "ACGT", first.id() + " with more words", first.letters()));
        assertThat(Reports.write("sam", DNA, hits, 100)).containsOnlyOnce("SN:t0\t");
        hits.add(Reports.dna("other", "ACGT", first.id(), "N".repeat(first.length())));
        assertThatThrownBy(() -> Reports.write("sam", DNA, hits, 100))
                .hasMessageContaining("two different targets have the id 't0'");
        assertThatThrownBy(() -> Reports.pairs("sam", Reports.dna("q".repeat(255), "A", "t", "A")))
                .hasMessageContaining("limit of 254");
    }
}
