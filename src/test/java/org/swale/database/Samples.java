package org.swale.database;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.swale.sequence.Alphabet;
import org.swale.sequence.Sequence;
import org.swale.sequence.SequenceBlock;
import org.swale.sequence.Simulator;

/** Records for database tests, and a pass that checks what every chunk promises. */
final class Samples {
    private Samples() {}

    /** Uneven lengths, with empty records, titles beyond ASCII, and letters that codes do not give back. */
    static List<Sequence> proteins(int count) {
        Simulator simulator = new Simulator(Alphabet.PROTEIN, count);
        List<Sequence> records = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            String letters = simulator.random("", simulator.length(1, 400)).letters();
            int lower = i % 4 == 0 ? letters.length() / 2 : 0;
            letters = letters.substring(0, lower).toLowerCase(Locale.ROOT) + letters.substring(lower);
            records.add(
                    Sequence.of("p" + i + " β-subunit", i % 50 == 7 ? "" : i % 9 == 0 ? letters + "U*OK" : letters));
        }
        return records;
    }

    static String fasta(List<Sequence> records) {
        return records.stream()
                .map(record -> ">" + record.title() + "\n" + record.letters() + "\n")
                .collect(Collectors.joining());
    }

    static Database.Size size(List<Sequence> records) {
        return new Database.Size(
                records.size(), records.stream().mapToLong(Sequence::length).sum());
    }

    /** The records of one pass, in the database's order. */
    static List<Sequence> walk(Database database, Alphabet alphabet, long memory) {
        TreeMap<Long, Sequence> records = new TreeMap<>();
        try (DatabasePass pass = database.pass(alphabet, memory)) {
            while (pass.hasNext()) {
                Chunk chunk = pass.next();
                SequenceBlock block = chunk.block();
                assertThat(block.longestFirst()).isSorted();
                for (int i = 0; i < block.count(); i++) {
                    Sequence record = chunk.record(i);
                    assertThat(block.get(i)).isEqualTo(alphabet.encode(record.residues()));
                    assertThat(chunk.lowerCase(i)).isEqualTo(record.lowerCase());
                    assertThat(records.put(chunk.ordinal(i), record)).isNull();
                }
            }
        }
        assertThat(records.isEmpty() ? 0 : records.lastKey() + 1).isEqualTo(records.size());
        return new ArrayList<>(records.values());
    }
}
