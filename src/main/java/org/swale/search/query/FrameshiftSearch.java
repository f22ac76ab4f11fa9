package org.swale.search.query;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.concurrent.Future;
import org.swale.alignment.Alignment;
import org.swale.alignment.FrameshiftAligner;
import org.swale.alignment.Strand;
import org.swale.device.Shape;
import org.swale.device.shape.batch.BatchWork;
import org.swale.schedule.Scheduler;
import org.swale.schedule.Widening;
import org.swale.search.ScoredCodes;
import org.swale.search.SearchPlan;

/**
 * Where a search with frameshifts differs from other translated searches. A form is a whole strand, with a row for every
 * base, as {@link FrameshiftAligner} wants it. Its frame is only 1 or -1.
 */
public final class FrameshiftSearch {
    private FrameshiftSearch() {}

    /** The scored code of the codon that starts at each base of a strand. */
    static byte[] codons(SearchPlan plan, byte[] bases, BitSet lowerCase, int strand) {
        byte[] codons = new byte[Math.max(0, bases.length - 2)];
        for (int first = 0; first < 3; first++) {
            byte[] frame = ScoredCodes.of(plan, bases, lowerCase, plan.queryCode(), strand * (first + 1));
            for (int codon = 0; codon < frame.length; codon++) {
                codons[first + 3 * codon] = frame[codon];
            }
        }
        return codons;
    }

    /** Aligns forms with targets, a task for each pair. */
    public static List<Alignment> align(Scheduler scheduler, BatchWork work) {
        List<Future<Alignment>> tasks = new ArrayList<>();
        try {
            for (int pair = 0; pair < work.count(); pair++) {
                BatchWork one = work.select(new int[] {pair});
                tasks.add(scheduler.submit(Shape.BATCH, kernel -> Widening.alignments(kernel, one, null)[0]));
            }
            return tasks.stream().map(Scheduler::await).toList();
        } finally {
            tasks.forEach(task -> task.cancel(false));
        }
    }

    /** The protein that an alignment reads from a form. */
    public static byte[] alignedCodons(SearchQuery.Form form, Alignment alignment) {
        int[] offsets = alignment.path().codonOffsets();
        byte[] protein = new byte[offsets.length];
        for (int codon = 0; codon < protein.length; codon++) {
            protein[codon] = form.codes()[alignment.queryStart() - 1 + offsets[codon]];
        }
        return protein;
    }

    /** The frame in which an alignment with a form starts. */
    public static int firstFrame(SearchQuery.Form form, Alignment alignment) {
        return form.frame() * ((alignment.queryStart() - 1) % 3 + 1);
    }

    /** Restates an alignment with a form in the query's own bases, which run backwards on the minus strand. */
    public static Alignment inBases(SearchQuery.Form form, Alignment alignment, int bases) {
        if (alignment.queryEnd() == 0) {
            return alignment;
        }
        int start = alignment.queryStart();
        int end = alignment.queryEnd() + 2;
        return new Alignment(
                alignment.score(),
                form.frame() > 0 ? start : bases + 1 - start,
                form.frame() > 0 ? end : bases + 1 - end,
                alignment.targetStart(),
                alignment.targetEnd(),
                Strand.PLUS,
                alignment.path());
    }
}
