package org.swale.cli.compat;

import java.util.Locale;
import org.swale.scoring.Scoring;

/** The scoring that a BLAST program takes from its task and its flags. */
final class BlastScoring {
    private BlastScoring() {}

    static Scoring nucleotide(Flags flags) {
        String task = blastnTask(flags);
        boolean megablast = task.equals("megablast");
        int reward = flags.whole("-reward", 1, megablast || task.equals("blastn-short") ? 1 : 2);
        int penalty = (int) flags.number("-penalty", -Scoring.MAX_COST, -1, megablast ? -2 : -3);
        int open = flags.whole("-gapopen", 0, megablast ? 0 : 5);
        int extend = flags.whole("-gapextend", 0, megablast ? 0 : 2);
        // Costs of 0 and 0 stand for those of the greedy extension, which makes a gap as dear as a mismatch.
        return Scoring.dna(reward, penalty).gaps(open, open == 0 && extend == 0 ? reward / 2.0 - penalty : extend);
    }

    static Scoring protein(String program, Flags flags) {
        String task = program.equals("blastp")
                ? flags.choice("-task", "blastp", "blastp-fast", "blastp-short")
                : flags.choice("-task", program, program + "-fast");
        String matrix = flags.text("-matrix", task.endsWith("-short") ? "PAM30" : "BLOSUM62")
                .toUpperCase(Locale.ROOT);
        int[] gaps = switch (matrix) {
            case "BLOSUM62" -> new int[] {11, 1};
            case "BLOSUM45", "PAM250" -> new int[] {14, 2};
            case "BLOSUM50" -> new int[] {13, 2};
            case "BLOSUM80", "BLOSUM90", "PAM70" -> new int[] {10, 1};
            case "PAM30" -> new int[] {9, 1};
            default -> throw flags.refusal("-matrix " + matrix);
        };
        return Scoring.matrix(matrix).gaps(flags.whole("-gapopen", 0, gaps[0]), flags.whole("-gapextend", 0, gaps[1]));
    }

    static String blastnTask(Flags flags) {
        return flags.choice("-task", "megablast", "dc-megablast", "blastn", "blastn-short");
    }
}
