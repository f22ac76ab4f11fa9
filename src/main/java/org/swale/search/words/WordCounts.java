package org.swale.search.words;

import java.io.Reader;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.swale.sequence.SequenceBlock;

/** The sieve that counts shared words: it finds where enough of a form's words lie within the span of one alignment. */
final class WordCounts implements Sieve {
    // A form's tally. Its words in a target fall into groups: a group takes those within the span of its first. So an
    // alignment's words lie in one group, or in two in a row.
    private static final int GROUP_END = 0;
    private static final int COUNT = 1;
    private static final int LAST = 2;
    private static final int START = 3;
    private static final int EARLIER_COUNT = 4;
    private static final int EARLIER_START = 5;
    private static final int NEEDED = 6;
    private static final int SPAN = 7;
    private static final int TALLY = 8;

    private final List<Counted> forms;
    private final WordShape shape;
    private final boolean wildTargets;
    private final WordIndex index;
    private final ParallelCounts parallel;

    /** One form's part in a count. */
    static final class Counted {
        final int form;
        final byte[] codes;

        /** The most target residues in a wanted alignment. */
        final int span;

        /** The fewest words of a stretch; at least 1. It may be raised while no thread sifts. */
        int needed;

        /** A stretch reaches no further than this beyond its words. Only a guess may set it. */
        int margin = Integer.MAX_VALUE;

        Counted(int form, byte[] codes, int span, int needed) {
            this.form = form;
            this.codes = codes;
            this.span = span;
            this.needed = needed;
        }
    }

    WordCounts(List<Counted> forms, WordShape shape, boolean wildTargets) {
        this.forms = new ArrayList<>(forms);
        this.forms.sort(Comparator.comparingInt(form -> form.span));
        this.shape = shape;
        this.wildTargets = wildTargets;
        index = new WordIndex(this.forms.stream().map(form -> form.codes).toList(), shape, WordIndex.Posting.SEQUENCE);
        parallel = new ParallelCounts(this.forms, shape, index);
    }

    @Override
    public int overlap() {
        return forms.get(forms.size() - 1).span;
    }

    @Override
    public void sift(SequenceBlock targets, List<Stretch> parts, List<Stretch> found) {
        WordIndex.Reader reader = index.new Reader(wildTargets);
        // Targets come longest first.
        int firstShort = 0;
        while (firstShort < parts.size() && targets.length(parts.get(firstShort).target()) > WordIndex.Reader.BLOCK) {
            firstShort++;
        }
        List<Stretch> whole = parts.subList(firstShort, parts.size());
        boolean inParallel = parallel.isQuicker(reader, targets, whole);
        if (inParallel) {
            parallel.sift(reader, targets, whole, found);
        }
        List<Stretch> rest = inParallel ? parts.subList(0, firstShort) : parts;
        if (!rest.isEmpty() && shape.length() <= BlockCounts.LONGEST_WORD && overlap() <= BlockCounts.LONGEST_SPAN) {
            BlockCounts counts = new BlockCounts(forms, index);
            rest.forEach(part -> counts.count(reader, targets, part, found));
        } else if (!rest.isEmpty()) {
            new Tallies(targets, rest, found).count(reader);
        }
    }

    /** One task's tallies. A position counts through all its parts, laid end to end. */
    private final class Tallies {
        private final SequenceBlock targets;
        private final List<Stretch> parts;
        private final List<Stretch> found;
        private final int[] tallies = new int[TALLY * forms.size()];

        /** Each part's first position, and last the end. */
        private final int[] partStarts;

        private int part;

        Tallies(SequenceBlock targets, List<Stretch> parts, List<Stretch> found) {
            this.targets = targets;
            this.parts = parts;
            this.found = found;
            partStarts = new int[parts.size() + 1];
            for (int i = 0; i < parts.size(); i++) {
                partStarts[i + 1] =
                        partStarts[i] + parts.get(i).to() - parts.get(i).from();
            }
            for (int form = 0; form < forms.size(); form++) {
                tallies[TALLY * form + NEEDED] = forms.get(form).needed;
                tallies[TALLY * form + SPAN] = forms.get(form).span;
            }
        }

        void count(WordIndex.Reader reader) {
            for (part = 0; part < parts.size(); part++) {
                Stretch own = parts.get(part);
                for (int from = own.from(); from < own.to(); from += WordIndex.Reader.BLOCK) {
                    int shared =
                            reader.read(targets, own.target(), from, Math.min(own.to(), from + WordIndex.Reader.BLOCK));
                    add(reader.numbers, reader.ends, shared, partStarts[part] - own.from());
                }
            }
            for (int tally = 0; tally < tallies.length; tally += TALLY) {
                if (tallies[tally + COUNT] + tallies[tally + EARLIER_COUNT] >= tallies[tally + NEEDED]) {
                    report(tally);
                }
            }
        }

        private void add(int[] numbers, int[] ends, int shared, int offset) {
            int[] starts = index.starts();
            int[] postings = index.postings();
            int[] own = tallies;
            int partStart = partStarts[part];
            int partEnd = partStarts[part + 1];
            for (int word = 0; word < shared; word++) {
                int position = offset + ends[word];
                for (int posting = starts[numbers[word]], end = starts[numbers[word] + 1]; posting < end; posting++) {
                    int tally = TALLY * postings[posting];
                    int count = own[tally + COUNT];
                    if (position >= own[tally + GROUP_END]) {
                        if (count + own[tally + EARLIER_COUNT] >= own[tally + NEEDED]) {
                            report(tally);
                        }
                        int span = own[tally + SPAN];
                        own[tally + EARLIER_COUNT] =
                                own[tally + LAST] >= Math.max(partStart, position - span) ? count : 0;
                        own[tally + EARLIER_START] = own[tally + START];
                        own[tally + START] = position;
                        own[tally + GROUP_END] = Math.min(partEnd, position + span);
                        count = 0;
                    }
                    own[tally + COUNT] = count + 1;
                    own[tally + LAST] = position;
                }
            }
        }

        /** An alignment's words lie a stride apart, or more, which leaves it only so many residues outside its groups. */
        private void report(int tally) {
            int first = tallies[tally + (tallies[tally + EARLIER_COUNT] > 0 ? EARLIER_START : START)];
            int place = 0;
            for (int beyond = parts.size(); beyond - place > 1; ) {
                int middle = (place + beyond) >>> 1;
                place = partStarts[middle] <= first ? middle : place;
                beyond = partStarts[middle] <= first ? beyond : middle;
            }
            Stretch own = parts.get(place);
            long offset = (long) own.from() - partStarts[place];
            Counted form = forms.get(tally / TALLY);
            // Where the target has the stride, two words at the seam of two blocks may be closer.
            long outside = Math.min(form.margin, form.span - (tallies[tally + NEEDED] - 2L) * shape.stride());
            int words = tallies[tally + COUNT] + tallies[tally + EARLIER_COUNT];
            found.add(new Stretch(form.form, own.target(), 0, 0, words)
                    .between(
                            offset + first - outside,
                            offset + tallies[tally + LAST] + 1 + outside - shape.length(),
                            targets.length(own.target())));
        }
    }
}
