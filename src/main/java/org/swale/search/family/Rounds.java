package org.swale.search.family;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Hit;
import org.swale.scoring.Pssm;
import org.swale.search.SearchPlan;
import org.swale.sequence.Sequence;

/** The rounds of one batch of queries. The queries that still gain hits share each pass over the database. */
public final class Rounds {
    /** One search of the whole database, on this machine or on a cluster. */
    public interface Pass {
        /**
         * Each query's hits.
         *
         * @param profiles for each query its profile, or null for the plan's own scores
         * @param last whether no pass can follow for this batch
         */
        List<List<Hit>> search(List<Sequence> queries, List<@Nullable Pssm> profiles, boolean last);
    }

    private final SearchPlan plan;
    private final List<Family> families = new ArrayList<>();

    /** What is known of one query's relatives. */
    private static final class Family {
        final Sequence query;

        @Nullable
        Pssm profile;

        List<Hit> hits = List.of();

        /** The residues of each target that has been in a profile. Targets are read anew in each pass. */
        final Set<ByteBuffer> known = new HashSet<>();

        Family(Sequence query) {
            this.query = query;
        }
    }

    /** Runs the rounds. A plan without iterations has one. */
    public Rounds(SearchPlan plan, List<Sequence> batch, Pass pass) {
        this.plan = plan;
        for (Sequence query : batch) {
            families.add(new Family(query));
        }
        List<Family> growing = families;
        for (int round = 1; !growing.isEmpty(); round++) {
            List<Sequence> queries = new ArrayList<>();
            List<@Nullable Pssm> profiles = new ArrayList<>();
            for (Family family : growing) {
                queries.add(family.query);
                profiles.add(family.profile);
                family.hits = List.of();
            }
            boolean last = round == plan.iterations();
            List<List<Hit>> hits = pass.search(queries, profiles, last);
            List<Family> next = new ArrayList<>();
            for (int query = 0; query < growing.size(); query++) {
                growing.get(query).hits = hits.get(query);
                if (!last && learns(growing.get(query))) {
                    next.add(growing.get(query));
                }
            }
            growing = next;
        }
    }

    /** Gives a family a new profile, if its last round found a new member. */
    private boolean learns(Family family) {
        List<Hit> included = family.hits.stream()
                .filter(hit -> hit.evalue().orElseThrow() <= plan.includeEvalue() && hit.length() > 0)
                .toList();
        if (included.isEmpty()) {
            return false;
        }
        Members members = new Members(plan, scores(family));
        List<Hit> confirmed = members.confirmed(included);
        boolean gained = false;
        for (Hit hit : confirmed) {
            gained |= family.known.add(ByteBuffer.wrap(hit.target().residues()));
        }
        if (gained) {
            family.profile = members.profile(confirmed);
        }
        return gained;
    }

    /** The scores that a family was last searched with. Its query must have residues. */
    private Pssm scores(Family family) {
        Pssm profile = family.profile != null ? family.profile : plan.pssm();
        return profile != null
                ? profile
                : ProfileBuilder.plain(family.query, plan.scoring().substitutions());
    }

    /** Hands on each query's last hits, in input order. */
    public void deliver(BiConsumer<Sequence, List<Hit>> sink) {
        for (Family family : families) {
            sink.accept(family.query, family.hits);
        }
    }

    /** Hands on the scores that each query's last round searched with. */
    public void deliverProfiles(Consumer<Pssm> sink) {
        for (Family family : families) {
            if (family.query.length() > 0) {
                sink.accept(scores(family));
            }
        }
    }
}
