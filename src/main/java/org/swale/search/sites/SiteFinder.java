package org.swale.search.sites;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.IntUnaryOperator;
import org.swale.alignment.Cigar;
import org.swale.search.Differences;
import org.swale.sequence.SequenceBlock;

/**
 * Finds every site of some patterns. A {@link PieceIndex} or the {@link SlicedScan} marks a diagonal of each match, and
 * perhaps others. The marked diagonals are then compared letter by letter.
 */
final class SiteFinder {
    /** The letters of a block, whose planes in the scan then stay in a core's nearest caches. */
    static final int BLOCK_LETTERS = 1 << 15;

    private final List<Pattern> patterns;
    private final Differences differences;
    private final List<PieceIndex> indexes = new ArrayList<>();
    private final BitSet indexed = new BitSet();
    private final BitSet scanned = new BitSet();
    private final Queue<Worker> idle = new ConcurrentLinkedQueue<>();
    private final int[] scannedRows;
    private final int mostScannedRows;
    private final int margin;
    private final int blockLetters;

    /** The codes that match a row of an indexed pattern but are no letters of its words, as N is under --iupac. */
    private final int wildCodes;

    /**
     * Prepares for patterns. An empty one has no sites.
     *
     * @param members the patterns to index, by length of word; the rest are scanned
     * @param wholeRows whether the scan must use all of each pattern
     */
    SiteFinder(
            List<Pattern> patterns,
            Differences differences,
            Letters letters,
            List<List<PieceIndex.Member>> members,
            boolean wholeRows,
            int leastBlockLetters) {
        this.patterns = patterns;
        this.differences = differences;
        int accepted = 0;
        for (List<PieceIndex.Member> ofWord : members) {
            indexes.add(new PieceIndex(ofWord, differences, letters));
            for (PieceIndex.Member member : ofWord) {
                indexed.set(member.number());
                for (int accepts : member.pattern().accepts()) {
                    accepted |= accepts;
                }
            }
        }
        wildCodes = accepted & ~letters.all();
        scannedRows = new int[patterns.size()];
        int longest = 0;
        int mostRows = 0;
        for (int number = 0; number < scannedRows.length; number++) {
            Pattern pattern = patterns.get(number);
            scannedRows[number] = wholeRows ? pattern.length() : SlicedScan.tellingRows(pattern, differences);
            scanned.set(number, pattern.length() > 0 && !indexed.get(number));
            longest = Math.max(longest, pattern.length());
            mostRows = Math.max(mostRows, scannedRows[number]);
        }
        mostScannedRows = mostRows;
        margin = longest + 2 * differences.drift();
        blockLetters = Math.max(leastBlockLetters, (int) Math.min(1 << 26, 4L * margin));
    }

    List<TextBlock> blocks(SequenceBlock sequences) {
        return TextBlock.cut(sequences, blockLetters);
    }

    /** The rows of all the patterns. */
    long rows() {
        return patterns.stream().mapToLong(Pattern::length).sum();
    }

    /** A block's sites, in a new list. Any thread may ask. */
    List<Site> find(TextBlock block) {
        Worker worker = Objects.requireNonNullElseGet(idle.poll(), Worker::new);
        List<Site> sites = worker.find(block);
        idle.add(worker);
        return sites;
    }

    /** The buffers of one thread. */
    private final class Worker {
        private final byte[] text = new byte[blockLetters + 2 * (margin + PieceIndex.PADDING)];
        private final Marks marks = new Marks();
        private final SlicedScan scan = new SlicedScan(differences);
        private final EditBand band = new EditBand(text, differences.most());
        private final Cigar.Builder path = new Cigar.Builder();

        /** Where each of the block's sequences starts in the text, and where the last ends. */
        private int[] starts = new int[0];

        List<Site> find(TextBlock block) {
            int skipped = Math.max(0, block.from() - margin);
            int end = load(block, skipped);
            marks.clear();
            for (PieceIndex index : indexes) {
                index.find(text, PieceIndex.PADDING, end, marks);
            }
            if (!scanned.isEmpty()) {
                scan.load(text, PieceIndex.PADDING, end, mostScannedRows);
                mark(scanned, place -> PieceIndex.PADDING + place);
            }
            if (wildCodes != 0) {
                markNearWildCodes(end);
            }
            marks.sort();
            List<Site> sites = new ArrayList<>();
            int drift = differences.drift();
            for (int mark = 0; mark < marks.count(); ) {
                int pattern = marks.pattern(mark);
                int low = marks.diagonal(mark);
                int high = low;
                for (; mark < marks.count() && marks.pattern(mark) == pattern; mark++) {
                    if (marks.diagonal(mark) > high + 2 * drift) {
                        break;
                    }
                    high = marks.diagonal(mark);
                }
                compare(block, skipped, pattern, low - drift, high + drift, sites);
            }
            return sites;
        }

        /** Copies a block's sequences into the text, one straight after the other, and returns where they end. */
        private int load(TextBlock block, int skipped) {
            SequenceBlock sequences = block.sequences();
            starts = new int[block.last() - block.first() + 2];
            int at = PieceIndex.PADDING;
            for (int sequence = block.first(); sequence <= block.last(); sequence++) {
                int from = sequence == block.first() ? skipped : 0;
                int length = sequences.length(sequence);
                int to = sequence == block.last() ? Math.min(length, block.to() + margin) : length;
                starts[sequence - block.first()] = at;
                sequences.codes().get(sequences.starts()[sequence] + from, text, at, to - from);
                at += to - from;
            }
            starts[starts.length - 1] = at;
            return at;
        }

        private void mark(BitSet numbers, IntUnaryOperator placeInText) {
            for (int next = numbers.nextSetBit(0); next >= 0; next = numbers.nextSetBit(next + 1)) {
                int number = next;
                int rows = scannedRows[number];
                scan.find(
                        patterns.get(number).accepts(),
                        rows,
                        lastLetter -> marks.add(number, placeInText.applyAsInt(lastLetter) + 1 - rows));
            }
        }

        /** The indexes may miss a match that has a wild code, so the letters around those are gathered and scanned. */
        private void markNearWildCodes(int end) {
            BitSet near = new BitSet();
            for (int at = PieceIndex.PADDING; at < end; at++) {
                if ((wildCodes >>> text[at] & 1) != 0) {
                    near.set(Math.max(PieceIndex.PADDING, at - margin), Math.min(end, at + margin));
                }
            }
            if (!near.isEmpty()) {
                int[] places = near.stream().toArray();
                byte[] gathered = new byte[places.length];
                for (int i = 0; i < places.length; i++) {
                    gathered[i] = text[places[i]];
                }
                scan.load(gathered, 0, gathered.length, mostScannedRows);
                mark(indexed, place -> places[place]);
            }
        }

        /** Adds the sites between two diagonals, in each sequence that those cross. */
        private void compare(TextBlock block, int skipped, int number, int low, int high, List<Site> sites) {
            Pattern pattern = patterns.get(number);
            int found = Arrays.binarySearch(starts, low);
            int reach = high + pattern.length();
            for (int i = Math.max(0, found < 0 ? -found - 2 : found); i + 1 < starts.length && starts[i] < reach; i++) {
                int shared = Math.min(reach, starts[i + 1]) - Math.max(low, starts[i]);
                if (shared < Math.max(1, pattern.length() - differences.drift())) {
                    continue;
                }
                int sequence = block.first() + i;
                int shift = (i == 0 ? skipped : 0) - starts[i];
                EditBand.Sink sink = (from, to, cigar) -> {
                    if (block.owns(sequence, shift + (pattern.backward() ? to - 1 : from))) {
                        sites.add(new Site(number, sequence, shift + from, shift + to, cigar));
                    }
                };
                if (differences.gaps()) {
                    band.find(pattern, starts[i], starts[i + 1], low, high, sink);
                } else if (hasFewMismatches(pattern.accepts(), low)) {
                    sink.accept(low, reach, ungappedPath(pattern, low));
                }
            }
        }

        private boolean hasFewMismatches(int[] accepts, int from) {
            int left = differences.most();
            for (int row = 0; row < accepts.length && left >= 0; row++) {
                left -= ~accepts[row] >>> text[from + row] & 1;
            }
            return left >= 0;
        }

        private Cigar ungappedPath(Pattern pattern, int from) {
            for (int row = 0; row < pattern.length(); row++) {
                path.add((pattern.accepts()[row] >>> text[from + row] & 1) != 0 ? Cigar.MATCH : Cigar.MISMATCH, 1);
            }
            return pattern.backward() ? path.buildReversed() : path.build();
        }
    }
}
