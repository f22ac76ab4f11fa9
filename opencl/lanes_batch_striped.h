// All lanes share one pair: lane l holds rows l * vectors + 1 to (l + 1) * vectors.
//
//   profile[code][vector]   each row's score against a target code
//   e[vector]               the deletions arriving in the next column
//   columns[n][vector]      H without the insertions from earlier lanes; vector `vectors` holds those insertions
//
// A column takes one pass, however alike the sequences are. A prefix scan over the lanes finds the insertion that
// enters each lane, and the next column's pass applies it as it reads. No deletion opens from an insertion, which
// changes no score, because the two gaps cost the same in the other order. The scan has a long latency, so two pairs
// take turns, column by column.

#if CELL_BITS == 32
#define LOWEST UNREACHABLE
#define PLUS(a, b, floor) MAX((a) + (b), floor)
#define MINUS(a, b) MAX((a) - (b), SPLAT(LOWEST))
#else
#define LOWEST CELL_MIN  // under a floor this stands for 0, so saturation is the floor
#define PLUS(a, b, floor) ADD_SAT(a, b)
#define MINUS(a, b) SUB_SAT(a, b)
#endif

// SHIFT(fill, cells, n) moves cells n lanes up, and fills the lanes below.
#define FROM4(n) (n), (n) + 1, (n) + 2, (n) + 3
#define FROM8(n) FROM4(n), FROM4((n) + 4)
#define FROM16(n) FROM8(n), FROM8((n) + 8)
#define FROM32(n) FROM16(n), FROM16((n) + 16)
#define FROM64(n) FROM32(n), FROM32((n) + 32)
#ifdef WIDE
#define SHIFT(fill, cells, n) __builtin_shufflevector(fill, cells, PASTE(FROM, LANES)(LANES - (n)))
#define HIGHEST(cells) __builtin_reduce_max(cells)
#else
#define SHIFT(fill, cells, n) shuffle2(fill, cells, (PASTE(u, PASTE(CELL, LANES)))(PASTE(FROM, LANES)(LANES - (n))))
#define HIGHEST(cells) highest_lane(cells)
INLINE CELL highest_lane(Cells cells) {
    union {
        Cells vector;
        CELL lane[LANES];
    } all = {cells};
    CELL highest = all.lane[0];
    for (int lane = 1; lane < LANES; lane++) {
        highest = max(highest, all.lane[lane]);
    }
    return highest;
}
#endif

#define SCAN_STEPS 6

typedef struct {
    Cells last;  // each lane's last row in the latest column
    Cells cost[SCAN_STEPS], least[SCAN_STEPS];  // of an insertion across 2^step lanes, and the least that can pay it
    __global const char *query, *target;
    __global Cells *profile, *e, *columns;
    int rows, length, vectors, zero;
    int lane_cost, peak;  // an insertion across one lane; the highest cell so far
    int latest, best_at;  // places in `columns`
    int live_until;       // the last column to compute
    Cell best;
} Stripes;

INLINE int vectors_for(int rows) {
    return (rows + LANES - 1) / LANES;
}

INLINE size_t striped_bytes(const Rules *rules, Pair pair) {
    return (size_t)(vectors_for(pair.rows) + 1) * (CODES + 4 + (rules->path ? pair.columns : 0)) * sizeof(Cells);
}

INLINE void build_profile(const Rules *rules, Stripes *s) {
    __global const Job *job = rules->job;
    // Padding scores 0 against everything, so it never beats a cell that came before it.
    __global char *codes = (__global char *)s->e;
    for (int lane = 0, row = 0; lane < LANES; lane++) {
        for (int vector = 0; vector < s->vectors; vector++, row++) {
            codes[vector * LANES + lane] = row < s->rows ? s->query[row] : job->codes;
        }
    }
    for (int code = 0; code < job->codes; code++) {
        __global Cells *scores = s->profile + code * s->vectors;
        if (job->lowest >= CHAR_MIN && job->highest <= CHAR_MAX) {
            for (int vector = 0; vector < s->vectors; vector++) {
                scores[vector] = WIDEN(look_up(job->by_target[code], ((__global Bytes *)codes)[vector], job->codes + 1));
            }
        } else {
            for (int i = 0; i < s->vectors * LANES; i++) {
                ((__global CELL *)scores)[i] = job->table[codes[i]][code];
            }
        }
    }
}

INLINE void begin_stripes(
        const Rules *rules, Stripes *s, Pair pair, __global const char *residues, __global Cells *scratch) {
    int floored = rules->start & FREE_ANYWHERE;
    int vectors = vectors_for(pair.rows);
    s->query = residues + pair.query;
    s->target = residues + pair.target;
    s->rows = pair.rows;
    s->length = s->live_until = pair.columns;
    s->vectors = vectors;
    s->zero = s->peak = floored && CELL_BITS < 32 ? CELL_MIN : 0;
    s->e = scratch;
    s->profile = scratch + vectors;
    s->columns = s->profile + CODES * vectors;
    s->latest = s->best_at = 0;
    s->best = first_end(rules, pair.rows);
    int above = border(rules, FREE_TARGET, pair.columns);
    int beside = border(rules, FREE_QUERY, pair.rows);
    if ((long)above + beside <= LOWEST) {
        s->peak = CELL_MAX;  // cells could underflow
        s->live_until = 0;
        return;
    }
    build_profile(rules, s);
    for (int vector = 0; vector < vectors; vector++) {
        s->columns[vector] = SPLAT(s->zero);
    }
    if (!(rules->start & FREE_QUERY)) {
        for (int lane = 0, row = 1; lane < LANES; lane++) {
            for (int vector = 0; vector < vectors; vector++, row++) {
                ((__global CELL *)s->columns)[vector * LANES + lane] = border(rules, FREE_QUERY, min(row, pair.rows));
            }
        }
    }
    s->columns[vectors] = SPLAT(LOWEST);
    for (int vector = 0; vector < vectors; vector++) {
        s->e[vector] = MINUS(s->columns[vector], SPLAT(rules->open + rules->extend));
    }
    s->last = s->columns[vectors - 1];
    long range = min((long)CELL_MAX - LOWEST, (long)INT_MAX);
    s->lane_cost = (int)min((long)vectors * rules->extend, range);
    for (int step = 0; step < SCAN_STEPS; step++) {
        long cost = min((long)s->lane_cost << step, range);
        s->cost[step] = SPLAT(cost);
        s->least[step] = SPLAT(LOWEST + cost);
    }
}

// Under a floor, no insertion outlives the highest cell, so the longer steps of the scan are seldom needed.
#define SCAN(step) \
    if (LANES > 1 << step && (long)s->lane_cost << step < reach) { \
        f = MAX(f, SHIFT(SPLAT(LOWEST), MAX(f, s->least[step]) - s->cost[step], (1 << step) % LANES)); \
    }

INLINE void next_column(const Rules *rules, Stripes *s, int column) {
    const int vectors = s->vectors;
    const Cells extend = SPLAT(rules->extend);
    const Cells open = SPLAT(rules->open + rules->extend);
    const Cells floor = SPLAT(rules->start & FREE_ANYWHERE ? s->zero : LOWEST);
    // Without a traceback three places take turns: the latest column, the best one, and this one.
    int place = s->latest == 2 ? 0 : s->latest + 1;
    place = place != s->best_at ? place : place == 2 ? 0 : place + 1;
    place = rules->path ? column : place;
    __global const Cells *left = s->columns + (size_t)s->latest * (vectors + 1);
    __global Cells *here = s->columns + (size_t)place * (vectors + 1);
    __global const Cells *scores = s->profile + s->target[column - 1] * vectors;
    __global Cells *deletions = s->e;

    Cells inserted = left[vectors];
    Cells diagonal = SHIFT(SPLAT(s->zero + border(rules, FREE_TARGET, column - 1)), s->last, 1);
    Cells f = SPLAT(LOWEST);
    Cells peak = f;
    Cells last = f;
    for (int vector = 0; vector < vectors; vector++) {
        Cells e = deletions[vector];
        Cells h = MAX(PLUS(diagonal, scores[vector], floor), e);
        diagonal = MAX(left[vector], inserted);
        inserted = MINUS(inserted, extend);
        peak = MAX(peak, h);
        here[vector] = last = MAX(h, f);
        h = MINUS(h, open);
        deletions[vector] = MAX(MINUS(e, extend), h);
        f = MAX(MINUS(f, extend), h);
    }
    int highest = HIGHEST(peak);
    int better = highest > s->peak;
    s->peak = max(s->peak, highest);
    long reach = rules->start & FREE_ANYWHERE ? s->peak - s->zero - rules->open - rules->extend : LONG_MAX;
    f = SHIFT(MINUS(SPLAT(s->zero + border(rules, FREE_TARGET, column)), open), f, 1);
    SCAN(0) SCAN(1) SCAN(2) SCAN(3) SCAN(4) SCAN(5)
    here[vectors] = f;
    s->last = MAX(last, MAX(f, s->least[0] - extend) - (s->cost[0] - extend));
    s->latest = place;

    if (rules->end & FREE_ANYWHERE) {
        s->best.column = better ? column : s->best.column;
        s->best_at = better ? place : s->best_at;
    } else if ((rules->end & FREE_TARGET) && column < s->length) {
        offer(&s->best, striped_score(rules, (__global CELL *)here, vectors, s->zero, s->rows), s->rows, column);
    }
    if (highest == CELL_MAX) {
        s->live_until = 0;
    }
}

INLINE __global int *end_stripes(const Rules *rules, Stripes *s, __global int *out) {
    Cell best = s->best;
    if (s->peak == CELL_MAX) {
        best.score = OVERFLOWED;
        return put_result(out, best, 0, 0, 0);
    }
    int anywhere = rules->end & FREE_ANYWHERE;
    __global const CELL *cells =
            (__global const CELL *)(s->columns + (size_t)(anywhere ? s->best_at : s->latest) * (s->vectors + 1));
    if (!anywhere) {
        if (rules->end & FREE_QUERY) {
            offer(&best, border(rules, FREE_TARGET, s->length), 0, s->length);
        }
        for (int row = rules->end & FREE_QUERY ? 1 : s->rows; row <= s->rows; row++) {
            offer(&best, striped_score(rules, cells, s->vectors, s->zero, row), row, s->length);
        }
    } else if (best.column > 0) {
        // The first of the best cells is reached by the diagonal, so the insertions do not matter.
        best.score = s->peak - s->zero;
        for (int lane = 0; lane < LANES && best.row == 0; lane++) {
            for (int vector = s->vectors - 1; vector >= 0; vector--) {
                best.row = cells[vector * LANES + lane] == s->peak ? lane * s->vectors + vector + 1 : best.row;
            }
        }
    }
    if (!rules->path) {
        return put_result(out, best, 0, 0, 0);
    }
    Kept kept = {(__global const CELL *)(s->columns + s->vectors + 1), s->vectors, s->zero, 1};
    return put_path(rules, &kept, s->query, s->target, best, out);
}

INLINE __global int *align_striped(
        const Rules *rules,
        __global const Pair *pairs,
        int count,
        __global const char *residues,
        __global Cells *scratch,
        __global int *out) {
    size_t half_scratch = rules->job->half_scratch;
    for (int first = 0; first < count;) {
        int both = first + 1 < count && striped_bytes(rules, pairs[first]) <= half_scratch &&
                   striped_bytes(rules, pairs[first + 1]) <= half_scratch;
        Stripes two[2];
        two[1].live_until = 0;
        for (int i = 0; i <= both; i++) {
            size_t taken = i * striped_bytes(rules, pairs[first]) / sizeof(Cells);
            begin_stripes(rules, two + i, pairs[first + i], residues, scratch + taken);
        }
        for (int column = 1; column <= max(two[0].live_until, two[1].live_until); column++) {
            UNROLL
            for (int i = 0; i < 2; i++) {
                if (column <= two[i].live_until) {
                    next_column(rules, two + i, column);
                }
            }
        }
        for (int i = 0; i <= both; i++) {
            out = end_stripes(rules, two + i, out);
        }
        first += 1 + both;
    }
    return out;
}
