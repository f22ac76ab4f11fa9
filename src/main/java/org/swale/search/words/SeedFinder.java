package org.swale.search.words;

import java.io.Reader;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.swale.scoring.QueryProfile;
import org.swale.sequence.SequenceBlock;

/** The sieve of a fast search: it finds the diagonal of every {@linkplain SeedRule seed}. */
final class SeedFinder implements Sieve {
    /** A table gives the first form at each multiple of 2 to this power, among the index's places. */
    private static final int TABLE_SHIFT = 5;

    /** A query that is this many times longer than a target is cut in its place, as a genome is against a gene. */
    private static final int LONGER_QUERY = 6;

    private final List<Seeded> forms;
    private final WordIndex index;

    /** Each form's first place in the index, and last the end. */
    private final int[] firstPlaces;

    private final int[] formsByPlace;

    /** One form's part in the search for seeds. */
    record Seeded(int form, QueryProfile profile, SeedRule rule) {}

    SeedFinder(List<Seeded> forms, WordShape shape) {
        this.forms = forms;
        index = new WordIndex(
                forms.stream().map(form -> form.profile().codes()).toList(), shape, WordIndex.Posting.PLACE);
        firstPlaces = new int[forms.size() + 1];
        for (int form = 0; form < forms.size(); form++) {
            firstPlaces[form + 1] =
                    firstPlaces[form] + forms.get(form).profile().length();
        }
        formsByPlace = new int[(firstPlaces[forms.size()] >> TABLE_SHIFT) + 1];
        for (int form = forms.size() - 1; form >= 0; form--) {
            Arrays.fill(
                    formsByPlace, firstPlaces[form] >> TABLE_SHIFT, (firstPlaces[form + 1] >> TABLE_SHIFT) + 1, form);
        }
    }

    @Override
    public int overlap() {
        return 0;
    }

    @Override
    public void sift(SequenceBlock targets, List<Stretch> parts, List<Stretch> found) {
        WordIndex.Reader reader = index.new Reader(false);
        @Nullable Stretch[] latest = new Stretch[forms.size()];
        for (Stretch part : parts) {
            for (int from = part.from(); from < part.to(); from += WordIndex.Reader.BLOCK) {
                int shared =
                        reader.read(targets, part.target(), from, Math.min(part.to(), from + WordIndex.Reader.BLOCK));
                extend(reader, shared, targets, part.target(), latest, found);
            }
        }
    }

    /** Extends each shared word, unless the latest stretch of its form already holds its diagonal. */
    private void extend(
            WordIndex.Reader reader,
            int shared,
            SequenceBlock targets,
            int target,
            @Nullable Stretch[] latest,
            List<Stretch> found) {
        int[] starts = index.starts();
        int[] places = index.postings();
        int length = targets.length(target);
        for (int word = 0; word < shared; word++) {
            for (int posting = starts[reader.numbers[word]]; posting < starts[reader.numbers[word] + 1]; posting++) {
                int form = formsByPlace[places[posting] >> TABLE_SHIFT];
                while (firstPlaces[form + 1] <= places[posting]) {
                    form++;
                }
                Seeded seeded = forms.get(form);
                byte[] query = seeded.profile().codes();
                int queryEnd = places[posting] - firstPlaces[form];
                int from = Math.max(0, reader.ends[word] - queryEnd);
                int to = Math.min(length, reader.ends[word] - queryEnd + query.length);
                boolean alongQuery = query.length / LONGER_QUERY > length;
                int shift = alongQuery ? queryEnd - reader.ends[word] : 0;
                Stretch known = latest[form];
                if ((known == null
                                || known.target() != target
                                || known.from() > from + shift
                                || known.to() < to + shift)
                        && seeded.rule()
                                .isSeed(
                                        query,
                                        queryEnd,
                                        targets.codes(),
                                        targets.starts()[target] + reader.ends[word],
                                        reader.ends[word] - from,
                                        to - 1 - reader.ends[word])) {
                    Stretch stretch =
                            new Stretch(seeded.form(), target, from + shift, to + shift, query.length, alongQuery);
                    latest[form] = stretch;
                    found.add(stretch);
                }
            }
        }
    }
}
