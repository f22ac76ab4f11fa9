package org.swale.search.words;

import java.io.Reader;
import java.util.List;
import org.swale.sequence.SequenceBlock;

/**
 * A second count of one form's words, along diagonals. An alignment's words lie within as many diagonals as it has gap
 * columns, while those shared by chance are spread over all. One thread may use it.
 */
final class BandCounts {
    /** From this length on, a query's alignment is much quicker in a window that is hardly longer than itself. */
    static final int LONG_QUERY = 4000;

    private final int queryLength;
    private final Demand demand;
    private final WordIndex index;
    private final WordIndex.Reader reader;

    /** Diagonals are counted in bins, whose width is 2 to this power. */
    private final int binShift;

    /** So many bins in a row hold all of an alignment's diagonals. */
    private final int binsInBand;

    BandCounts(byte[] form, Demand demand) {
        this.demand = demand;
        queryLength = form.length;
        index = new WordIndex(List.of(form), demand.shape(), WordIndex.Posting.PLACE);
        reader = index.new Reader(false);
        binShift = Integer.SIZE - Integer.numberOfLeadingZeros(demand.gaps() / 8 | 3);
        binsInBand = (demand.gaps() >> binShift) + 2;
    }

    /** Adds the parts of a stretch that have enough words in one band. Its codes must have no wild one. */
    void narrow(SequenceBlock targets, Stretch stretch, List<Stretch> found) {
        int[] bins = new int[(stretch.to() - stretch.from() + queryLength >> binShift) + 1];
        int origin = stretch.from() - queryLength;
        for (int from = stretch.from(); from < stretch.to(); from += WordIndex.Reader.BLOCK) {
            count(
                    reader.read(targets, stretch.target(), from, Math.min(stretch.to(), from + WordIndex.Reader.BLOCK)),
                    origin,
                    bins);
        }
        long words = 0;
        for (int bin = 0; bin < bins.length; bin++) {
            words += bins[bin] - (bin < binsInBand ? 0 : bins[bin - binsInBand]);
            // Each alignment is found at the bin of its last diagonal with a word.
            if (words >= demand.words() && bins[bin] > 0) {
                long diagonal = origin + ((long) bin << binShift);
                found.add(stretch.withValue((int) Math.min(words, stretch.value()))
                        .between(
                                Math.max(stretch.from(), diagonal - demand.gaps()),
                                diagonal + (1 << binShift) + demand.gaps() + queryLength,
                                stretch.to()));
            }
        }
    }

    private void count(int shared, int origin, int[] bins) {
        int[] starts = index.starts();
        int[] places = index.postings();
        for (int word = 0; word < shared; word++) {
            int diagonal = reader.ends[word] - origin;
            for (int posting = starts[reader.numbers[word]]; posting < starts[reader.numbers[word] + 1]; posting++) {
                bins[diagonal - places[posting] >> binShift]++;
            }
        }
    }
}
