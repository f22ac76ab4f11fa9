package org.swale.sequence;

import java.util.Map;
import java.util.StringJoiner;
import java.util.concurrent.ConcurrentHashMap;
import org.swale.support.Internal;
import org.swale.support.Resources;

/** One of NCBI's genetic codes, which turns DNA codes into protein codes. */
@Internal
public final class GeneticCode {
    private static final int BASE_BITS = 4;
    /** For each DNA code, the bases that it may be, as their places in NCBI's order TCAG. */
    private static final String[] BASES = {
        "2", "1", "3", "0", "0123", "23", "01", "13", "02", "03", "12", "013", "023", "012", "123"
    };

    private static final Map<Integer, GeneticCode> READ = new ConcurrentHashMap<>();

    private final int number;
    private final byte[] aminoAcids = new byte[1 << 3 * BASE_BITS];

    private GeneticCode(int number, String letters) {
        this.number = number;
        for (int first = 0; first < BASES.length; first++) {
            for (int second = 0; second < BASES.length; second++) {
                for (int third = 0; third < BASES.length; third++) {
                    aminoAcids[codon(first, second, third)] =
                            Alphabet.PROTEIN.code(meaning(letters, BASES[first], BASES[second], BASES[third]));
                }
            }
        }
    }

    /**
     * The code with one of NCBI's numbers; 1 is the standard code.
     *
     * @throws IllegalArgumentException if there is none
     */
    public static GeneticCode of(int number) {
        return READ.computeIfAbsent(number, GeneticCode::read);
    }

    private static GeneticCode read(int number) {
        StringJoiner known = new StringJoiner(", ");
        for (String line : Resources.text("sequence/genetic-codes").split("\n", -1)) {
            int space = line.indexOf(' ');
            if (space > 0 && line.charAt(0) != '#') {
                if (Integer.parseInt(line.substring(0, space)) == number) {
                    return new GeneticCode(number, line.substring(space + 1));
                }
                known.add(line.substring(0, space));
            }
        }
        throw new IllegalArgumentException("there is no genetic code " + number + ". NCBI's are " + known + ".");
    }

    /** The one amino acid, or pair with a letter of its own, that all readings of a codon give; else X. */
    private static char meaning(String letters, String firsts, String seconds, String thirds) {
        char meaning = 0;
        for (int i = 0; i < firsts.length(); i++) {
            for (int j = 0; j < seconds.length(); j++) {
                for (int k = 0; k < thirds.length(); k++) {
                    char letter = letters.charAt(
                            16 * (firsts.charAt(i) - '0') + 4 * (seconds.charAt(j) - '0') + thirds.charAt(k) - '0');
                    if (meaning == 0 || meaning == letter) {
                        meaning = letter;
                    } else {
                        meaning = pairOf(meaning) == pairOf(letter) ? pairOf(letter) : 'X';
                    }
                }
            }
        }
        return meaning;
    }

    private static char pairOf(char letter) {
        return switch (letter) {
            case 'D', 'N', 'B' -> 'B';
            case 'E', 'Q', 'Z' -> 'Z';
            case 'I', 'L', 'J' -> 'J';
            default -> 'X';
        };
    }

    private static int codon(int first, int second, int third) {
        return (first << BASE_BITS | second) << BASE_BITS | third;
    }

    public int number() {
        return number;
    }

    /** The number of whole codons in a frame. */
    public static int length(int bases, int frame) {
        return Math.max(0, (bases - Math.abs(frame) + 1) / 3);
    }

    /** Translates frame 1, 2 or 3, or frame -1, -2 or -3 of the reverse complement. A stop becomes {@code *}. */
    public byte[] translate(byte[] dna, int frame) {
        if (frame == 0 || Math.abs(frame) > 3) {
            throw new IllegalArgumentException("there is no frame " + frame);
        }
        byte[] strand = frame > 0 ? dna : Alphabet.reverseComplement(dna);
        byte[] protein = new byte[length(dna.length, frame)];
        for (int i = 0, base = Math.abs(frame) - 1; i < protein.length; i++, base += 3) {
            protein[i] = aminoAcids[codon(strand[base], strand[base + 1], strand[base + 2])];
        }
        return protein;
    }
}
