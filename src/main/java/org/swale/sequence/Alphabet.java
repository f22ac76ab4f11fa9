package org.swale.sequence;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.swale.support.Internal;

/** The kind of residue that a sequence's letters stand for. */
public enum Alphabet {
    /** Amino acids. U scores as C, and O as X. */
    PROTEIN("ARNDCQEGHILKMFPSTWYVBJZX*", 'X', 'C'),
    /** Nucleotides, with the IUPAC ambiguity codes. U is T, and any other letter is N. */
    DNA("ACGTNRYSWKMBDHV", 'N', 'T');

    /** Every code is below this, with room for one more that kernels use as padding. */
    @Internal
    public static final int CODES = 32;

    private static final long ONES = 0x0101010101010101L;
    private static final byte[] COMPLEMENTS = {3, 2, 1, 0, 4, 6, 5, 7, 8, 10, 9, 14, 13, 12, 11};

    /** For each DNA code, the bases that it stands for: 1 is A, 2 is C, 4 is G and 8 is T. */
    private static final byte[] BASES = {1, 2, 4, 8, 15, 5, 10, 6, 9, 12, 3, 14, 13, 11, 7};

    private final String letters;

    @SuppressWarnings("ImmutableEnumChecker") // never written after construction
    private final byte[] codes = new byte[256];

    Alphabet(String letters, char unknown, char meaningOfU) {
        this.letters = letters;
        Arrays.fill(codes, (byte) letters.indexOf(unknown));
        for (int code = 0; code < letters.length(); code++) {
            codes[letters.charAt(code)] = (byte) code;
        }
        codes['U'] = codes[meaningOfU];
    }

    /** The letters in code order. Stored databases hold these codes, so the order is fixed. */
    @Internal
    public String letters() {
        return letters;
    }

    /** The number of codes, which is also the first code free for padding. */
    @Internal
    public int size() {
        return letters.length();
    }

    /** The number of codes for the 20 amino acids or the 4 bases, which come first. */
    @Internal
    public int unambiguous() {
        return this == DNA ? 4 : 20;
    }

    /** The code of X or N. */
    @Internal
    public byte unknown() {
        return codes[0];
    }

    /** Whether a DNA code stands for a base, or for any base that another code stands for. */
    @Internal
    public static boolean shareBase(int a, int b) {
        return (BASES[a] & BASES[b]) != 0;
    }

    /** The code of an upper-case letter. */
    @Internal
    public byte code(int letter) {
        return codes[letter & 0xff];
    }

    /** The codes of upper-case letters. */
    @Internal
    public byte[] encode(byte[] residues) {
        byte[] encoded = new byte[residues.length];
        int done = this == DNA ? encodeBases(residues, encoded) : 0;
        for (int i = done; i < encoded.length; i++) {
            encoded[i] = codes[residues[i] & 0xff];
        }
        return encoded;
    }

    /** Encodes eight bases at a time while all are A, C, G or T, and returns how many it did. */
    private static int encodeBases(byte[] residues, byte[] encoded) {
        ByteBuffer from = ByteBuffer.wrap(residues).order(ByteOrder.LITTLE_ENDIAN);
        ByteBuffer to = ByteBuffer.wrap(encoded).order(ByteOrder.LITTLE_ENDIAN);
        int at = 0;
        for (; at < residues.length - 7; at += Long.BYTES) {
            long letters = from.getLong(at);
            // In ASCII, bits 1 to 3 of A, C, G and T give the codes 0 to 3. Spelling the codes out again checks them.
            long eight = (letters >>> 1 ^ letters >>> 2) & 3 * ONES;
            long highBits = eight >>> 1 & ONES;
            if ('A' * ONES + 2 * (eight + highBits) + 11 * (eight & highBits) != letters) {
                break;
            }
            to.putLong(at, eight);
        }
        return at;
    }

    /** Whether two codes count as an identity. An ambiguous nucleotide is identical to nothing. */
    @Internal
    public boolean identical(int a, int b) {
        return a == b && (this == PROTEIN || a < 4);
    }

    /** The other strand of DNA codes. */
    @Internal
    public static byte[] reverseComplement(byte[] dna) {
        byte[] other = new byte[dna.length];
        for (int i = 0; i < other.length; i++) {
            other[i] = COMPLEMENTS[dna[dna.length - 1 - i]];
        }
        return other;
    }
}
