package org.swale.search.sites;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.swale.search.Differences;

/**
 * Chooses for each pattern between the scan and some pieces in an index, by the time that each would take on a random
 * text. Costs are in nanoseconds for each letter of the text. They affect only speed.
 */
final class PieceChoice {
    private static final double INDEX_PASS = 1.2;
    private static final double LISTING_AN_ENTRY = 40;

    private final Differences differences;
    private final Letters letters;
    private final long textLetters;
    private final double mostEntries;

    /** Patterns have the same options if each of their rows accepts as many letters. */
    private final Map<ByteBuffer, Options> byShape = new HashMap<>();

    private record Option(@Nullable Pieces pieces, double entries, double cost) {}

    /** The best option of some patterns for each length of word, with the scan in place 0, and the one now chosen. */
    private static final class Options {
        final Option[] byWord;
        Option chosen;
        int patterns;

        Options(Option[] byWord) {
            this.byWord = byWord;
            chosen = byWord[0];
        }
    }

    /** Chooses for a text of about so many letters, with at most so many entries for each pattern. */
    PieceChoice(Differences differences, Letters letters, long textLetters, double mostEntries) {
        this.differences = differences;
        this.letters = letters;
        this.textLetters = Math.max(1, textLetters);
        this.mostEntries = mostEntries;
    }

    /** The entries that a pattern would have as one of very many. */
    double entries(Pattern pattern) {
        Options options = options(pattern);
        Option best = options.chosen;
        for (Option option : options.byWord) {
            best = option.cost() < best.cost() ? option : best;
        }
        return best.entries();
    }

    /** The patterns to index, by length of word. Each length costs a pass, so one is added only while that pays. */
    List<List<PieceIndex.Member>> choose(List<Pattern> patterns) {
        List<Options> ofPattern = new ArrayList<>();
        for (Pattern pattern : patterns) {
            Options options = options(pattern);
            options.patterns++;
            ofPattern.add(options);
        }
        for (int word = bestWord(); word > 0; word = bestWord()) {
            for (Options options : byShape.values()) {
                Option option = options.byWord[word];
                options.chosen = option.cost() < options.chosen.cost() ? option : options.chosen;
            }
        }
        Map<Integer, List<PieceIndex.Member>> byWord = new HashMap<>();
        for (int number = 0; number < patterns.size(); number++) {
            Option option = ofPattern.get(number).chosen;
            Pieces pieces = option.pieces();
            if (pieces != null) {
                byWord.computeIfAbsent(pieces.word(), word -> new ArrayList<>())
                        .add(new PieceIndex.Member(number, patterns.get(number), pieces, option.entries()));
            }
        }
        return List.copyOf(byWord.values());
    }

    /** The length of word whose index would save most; 0 if none would save anything. */
    private int bestWord() {
        int best = 0;
        double mostSaved = INDEX_PASS;
        for (int word = 1; word <= letters.longestWord(); word++) {
            double saved = 0;
            for (Options options : byShape.values()) {
                saved += options.patterns * Math.max(0, options.chosen.cost() - options.byWord[word].cost());
            }
            if (saved > mostSaved) {
                best = word;
                mostSaved = saved;
            }
        }
        return best;
    }

    private Options options(Pattern pattern) {
        byte[] shape = new byte[pattern.length()];
        for (int row = 0; row < shape.length; row++) {
            shape[row] = (byte) Integer.bitCount(pattern.accepts()[row] & letters.all());
        }
        Options options = byShape.get(ByteBuffer.wrap(shape));
        if (options == null) {
            Option[] byWord = new Option[letters.longestWord() + 1];
            byWord[0] = new Option(null, 0, SlicedScan.cost(SlicedScan.tellingRows(pattern, differences), differences));
            for (int word = 1; word < byWord.length; word++) {
                byWord[word] = bestCut(shape, word, byWord[0]);
            }
            options = new Options(byWord);
            byShape.put(ByteBuffer.wrap(shape), options);
        }
        return options;
    }

    private Option bestCut(byte[] shape, int word, Option scan) {
        Option best = scan;
        int most = differences.most();
        int plain = 0;
        while (plain < shape.length && shape[plain] > 1) {
            plain++;
        }
        for (int allowance = 0; allowance <= Math.min(most, Pieces.MOST_DIFFERENCES); allowance++) {
            int count = most / (allowance + 1) + 1;
            int length = Math.min(shape.length / count, word + (differences.gaps() ? most / count : 0));
            if (length >= word && Pieces.isLongEnough(word, allowance, differences)) {
                Pieces pieces = new Pieces(Math.min(plain, shape.length - count * length), length, count, word);
                Option option = price(shape, pieces);
                best = option.entries() <= mostEntries && option.cost() < best.cost() ? option : best;
            }
        }
        return best;
    }

    private Option price(byte[] shape, Pieces pieces) {
        double chance =
                Math.max(Math.pow(letters.common(), -pieces.word()), Math.scalb(1.0, -PieceIndex.MOST_KEY_BITS));
        int most = differences.most();
        double check = differences.gaps() ? 100 + 3.0 * (2 * most + 1) * Math.min(shape.length, 2 * most + 8) : 100;
        double entries = 0;
        double cost = 0;
        for (int piece = 0; piece < pieces.count(); piece++) {
            int first = pieces.firstRow(piece);
            int allowance = pieces.allowance(piece, differences);
            double words = words(shape, first, pieces.word(), allowance, Integer.bitCount(letters.all()));
            int flank = Math.min(PieceIndex.FLANK, Math.max(first, shape.length - first - pieces.length()));
            int flankRow = first > shape.length - first - pieces.length() ? first - flank : first + pieces.length();
            int left = most - allowance;
            double passing = left > (differences.gaps() ? PieceIndex.MOST_FLANK_EDITS : flank)
                    ? 1
                    : Math.min(1, words(shape, flankRow, flank, left, 4) / Math.pow(4, flank));
            entries += words;
            cost += words * chance * ((differences.gaps() ? 6 : 2) + passing * check);
        }
        return new Option(pieces, entries, cost + entries * LISTING_AN_ENTRY / textLetters);
    }

    /** About how many words are within an allowance of some rows. */
    private double words(byte[] shape, int from, int rows, int allowance, int alphabet) {
        double[] bySpent = new double[allowance + 1];
        bySpent[0] = 1;
        for (int row = from; row < from + rows; row++) {
            for (int spent = allowance; spent >= 0; spent--) {
                bySpent[spent] *= shape[row];
                if (spent > 0) {
                    bySpent[spent] += bySpent[spent - 1] * (alphabet - shape[row]) * (differences.gaps() ? 3 : 1);
                }
            }
        }
        double words = 0;
        for (double count : bySpent) {
            words += count;
        }
        return words;
    }
}
