package org.swale.search.sites;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.swale.scoring.Matrix;
import org.swale.scoring.Scoring;
import org.swale.search.Differences;
import org.swale.sequence.Alphabet;
import org.swale.sequence.SequenceBlock;

/** The scan and every cut into pieces must each give the sites of the definition. */
class SiteFinderTest {
    @ParameterizedTest
    @CsvSource({
        "dna,false",
        "dna,true",
        "query,false",
        "query,true",
        "both,false",
        "both,true",
        "protein,false",
        "protein,true"
    })
    void everyRouteFindsTheSitesOfTheDefinition(String kind, boolean gaps) {
        Matrix matrix = (switch (kind) {
                    case "dna" -> Scoring.dna();
                    case "query" -> Scoring.dna().iupacQuery();
                    case "both" -> Scoring.dna().iupac();
                    default -> Scoring.blosum62();
                })
                .substitutions();
        Letters letters = Letters.of(matrix.alphabet());
        int indexedSites = 0;
        for (int seed = 0; seed < Integer.getInteger("seeds", 60); seed++) {
            Random random = new Random(31L * seed + kind.hashCode());
            int rows = 1 + random.nextInt(seed % 10 == 0 ? 70 : 30);
            Differences differences = new Differences(random.nextInt(seed % 5 == 0 ? rows + 2 : 6), gaps);
            int common = seed % 3 == 0 ? 2 : letters.common();
            byte[] query = codes(random, rows, common, matrix.alphabet());
            List<byte[]> targets = IntStream.range(0, 5)
                    .mapToObj(i -> target(random, query, differences, common, matrix.alphabet()))
                    .toList();
            int[] accepts = IntStream.range(0, rows)
                    .map(row -> IntStream.range(0, matrix.alphabet().size())
                            .map(code -> matrix.identical(query[row], code) ? 1 << code : 0)
                            .sum())
                    .toArray();
            List<Pattern> patterns = List.of(new Pattern(accepts, false), new Pattern(accepts, true));
            List<String> expected = expected(patterns, targets, differences);
            for (List<List<PieceIndex.Member>> members : routes(random, patterns, differences, letters)) {
                SiteFinder finder = new SiteFinder(
                        patterns, differences, letters, members, random.nextBoolean(), 1 + random.nextInt(300));
                assertThat(found(finder, targets))
                        .as("seed %d, %s", seed, members)
                        .isEqualTo(expected);
                indexedSites += members.isEmpty() ? 0 : expected.size();
            }
        }
        assertThat(indexedSites).isGreaterThan(500);
    }

    /** The scan, and random cuts into pieces. */
    private static List<List<List<PieceIndex.Member>>> routes(
            Random random, List<Pattern> patterns, Differences differences, Letters letters) {
        List<List<List<PieceIndex.Member>>> routes = new ArrayList<>();
        routes.add(List.of());
        int rows = patterns.get(0).length();
        for (int attempt = 0; attempt < 12; attempt++) {
            int count = differences.most() / (1 + random.nextInt(letters.bits() == 2 ? 3 : 2)) + 1;
            int allowance = differences.most() / count;
            int word = 1 + random.nextInt(letters.longestWord());
            int length = word + (differences.gaps() ? random.nextInt(allowance + 1) : 0);
            if (count * length <= rows && Pieces.isLongEnough(word, allowance, differences)) {
                Pieces pieces = new Pieces(random.nextInt(rows - count * length + 1), length, count, word);
                routes.add(List.of(List.of(
                        new PieceIndex.Member(0, patterns.get(0), pieces, 1),
                        new PieceIndex.Member(1, patterns.get(1), pieces, 1))));
            }
        }
        return routes;
    }

    private static byte[] codes(Random random, int length, int common, Alphabet alphabet) {
        byte[] codes = new byte[length];
        for (int i = 0; i < length; i++) {
            codes[i] = (byte) random.nextInt(random.nextInt(15) == 0 ? alphabet.size() : common);
        }
        return codes;
    }

    /** Copies of the query with about as many differences as are allowed, often side by side or at the very ends. */
    private static byte[] target(Random random, byte[] query, Differences differences, int common, Alphabet alphabet) {
        ByteArrayOutputStream target = new ByteArrayOutputStream();
        for (int copies = random.nextInt(4); copies > 0; copies--) {
            target.writeBytes(codes(random, random.nextInt(2) * random.nextInt(30), common, alphabet));
            List<Byte> copy = new ArrayList<>();
            for (byte code : query) {
                copy.add(code < alphabet.unambiguous() || random.nextBoolean() ? code : (byte) random.nextInt(common));
            }
            int at = 0;
            for (int left = differences.most() + random.nextInt(2); left > 0 && !copy.isEmpty(); left--) {
                at = (random.nextInt(3) == 0 ? at + 1 : random.nextInt(copy.size())) % copy.size();
                byte letter = random.nextInt(4) == 0 ? alphabet.unknown() : (byte) random.nextInt(common);
                switch (differences.gaps() ? random.nextInt(3) : 0) {
                    case 0 -> copy.set(at, letter);
                    case 1 -> copy.add(at, letter);
                    default -> copy.remove(at);
                }
            }
            copy.forEach(target::write);
        }
        return target.toByteArray();
    }

    private static List<String> expected(List<Pattern> patterns, List<byte[]> targets, Differences differences) {
        List<String> sites = new ArrayList<>();
        for (int number = 0; number < patterns.size(); number++) {
            Pattern pattern = patterns.get(number);
            for (int sequence = 0; sequence < targets.size(); sequence++) {
                byte[] target = targets.get(sequence);
                int length = target.length;
                for (BruteForceSites.Found site : BruteForceSites.of(
                        pattern.length(),
                        length,
                        (row, at) -> ~pattern.alongQuery(row) >>> target[pattern.backward() ? length - 1 - at : at] & 1,
                        differences)) {
                    int from = pattern.backward() ? length - site.to() : site.from();
                    sites.add(line(
                            number,
                            sequence,
                            from,
                            from + site.to() - site.from(),
                            BruteForceSites.cigar(site.operations())));
                }
            }
        }
        return sites.stream().sorted().toList();
    }

    private static List<String> found(SiteFinder finder, List<byte[]> targets) {
        return finder.blocks(SequenceBlock.of(targets)).stream()
                .flatMap(block -> finder.find(block).stream())
                .map(site -> line(
                        site.pattern(),
                        site.sequence(),
                        site.from(),
                        site.to(),
                        site.path().toString()))
                .sorted()
                .toList();
    }

    private static String line(int pattern, int sequence, int from, int to, String cigar) {
        return pattern + " " + sequence + " " + from + " " + to + " " + cigar;
    }
}
