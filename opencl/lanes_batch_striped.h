// All lanes share one pair: lane l holds rows l * vectors + 1 to (l + 1) * vectors.
//
//   profile[code][vector]   each row's score against a column's code; `spare` after it holds one column's, with bars
//   e[vector]               the deletions arriving in the next column; e[vectors] is each lane's last row
//   columns[n][vector]      H without the insertions from earlier lanes; vector `vectors` holds those insertions
//   saved[block]            e and columns[0] as they were before each block of columns
//   peaks[column]           the highest cell
//
// A column takes one pass, however alike the sequences are. A prefix scan over the lanes finds the insertion that
// enters each lane, and the next column's pass applies it as it reads. No deletion opens from an insertion, which
// changes no score, because the two gaps cost the same in the other order.
//
// The scan costs as much as a few vectors of cells, so a local pair is transposed if that gives it fewer columns, and
// it has a long latency, so two small pairs take turns. A large pair keeps one block of columns, which stays in the
// cache, and computes a block again when the traceback comes to it.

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
    Cells cost[SCAN_STEPS + 1];   // of an insertion across 2^step lanes; the last is across one lane less a row
    Cells least[SCAN_STEPS + 1];  // the lowest cell from which that cost can be taken without wrapping
    int reach[SCAN_STEPS];        // with a lower peak, no insertion crosses 2^step lanes above the floor
    __global const char *across;
    __global const int *barred;
    __global Cells *profile, *spare, *e, *columns, *saved;
    __global CELL *peaks;
    int rows, length, vectors, transposed, zero;
    int width;          // the columns of a block
    int start, filled;  // the column in columns[0], and the last one computed since
    int peak;           // the highest cell so far; CELL_MAX if the cells may not have held the scores
    Cell last_row;      // the best end in the last row so far
} Stripes;

INLINE int vectors_for(int rows) {
    return (rows + LANES - 1) / LANES;
}

INLINE Pair as_striped(const Rules *rules, Pair pair) {
    Pair transposed = {pair.target, pair.columns, pair.query, pair.rows, -1, -1};
    return (rules->mode & FLOORED) && pair.columns > pair.rows && pair.profile < 0 && pair.barred < 0 ? transposed : pair;
}

// The columns to keep at a time.
INLINE int block_width(const Rules *rules, Pair pair) {
    int width = max(1, rules->header->block_bytes / ((vectors_for(pair.rows) + 1) * (int)sizeof(Cells)));
    width = width < pair.columns ? max(1, width / 8) : width;  // small blocks, since some are computed twice
    while (width < pair.columns / width) {
        width *= 2;  // else the saved columns would take more than the block
    }
    return min(width, pair.columns);
}

INLINE void build_profile(const Rules *rules, Stripes *s, __global const char *down, __global const int *by_position) {
    __global const Header *header = rules->header;
    const int vectors = s->vectors;
    const int rows = s->rows;
    const int codes = header->codes;
    // Padding scores 0 against everything, so it never beats a cell that came before it.
    __global Bytes *striped = (__global Bytes *)s->e;
    for (int vector = 0; vector < vectors; vector++) {
        striped[vector] = (Bytes)((char)codes);
        __global char *lanes = (__global char *)(striped + vector);
        AS_WRITTEN
        for (int row = vector; row < rows; row += vectors) {
            *lanes++ = down[row];
        }
    }
    int highest_code = 0;  // the rare letters come last
    for (int column = 0; column < s->length; column++) {
        highest_code = max(highest_code, (int)s->across[column]);
    }
    for (int code = 0; code <= highest_code; code++) {
        __global Cells *scores = s->profile + code * vectors;
        if (by_position) {
            for (int vector = 0; vector < vectors; vector++) {
                scores[vector] = SPLAT(0);
                __global CELL *lanes = (__global CELL *)(scores + vector);
                AS_WRITTEN
                for (int row = vector; row < rows; row += vectors) {
                    *lanes++ = by_position[row * CODES + code];
                }
            }
        } else if (header->lowest >= CHAR_MIN && header->highest <= CHAR_MAX) {
            __global const char *row = s->transposed ? header->by_query[code] : header->by_target[code];
            for (int vector = 0; vector < vectors; vector++) {
                scores[vector] = WIDEN(look_up(row, striped[vector], codes + 1));
            }
        } else {
            AS_WRITTEN
            for (int i = 0; i < vectors * LANES; i++) {
                int other = ((__global char *)striped)[i];
                ((__global CELL *)scores)[i] = s->transposed ? header->table[code][other] : header->table[other][code];
            }
        }
    }
}

// Sets a pair up, and returns the first scratch that a pair of one block leaves free.
OUT_OF_LINE __global Cells *begin_stripes(
        Rules rules, Stripes *s, Pair given, __global const char *residues, __global Cells *scratch) {
    const int floored = rules.mode & FLOORED;
    const Pair pair = as_striped(&rules, given);
    const int vectors = vectors_for(pair.rows);
    s->across = residues + pair.target;
    s->barred = extra_at(rules.header, pair.barred);
    s->rows = pair.rows;
    s->length = pair.columns;
    s->vectors = vectors;
    s->transposed = pair.rows != given.rows;
    s->zero = s->peak = floored && CELL_BITS < 32 ? CELL_MIN : 0;
    s->width = block_width(&rules, pair);
    s->start = s->filled = 0;
    s->last_row = first_end(&rules, pair.rows);
    s->peaks = (__global CELL *)scratch;
    s->profile = scratch + vectors_for(pair.columns + 1);
    s->spare = s->profile + rules.header->codes * vectors;
    s->e = s->spare + vectors;
    s->columns = s->e + vectors + 1;
    s->saved = s->columns + (size_t)(s->width + 1) * (vectors + 1);
    if ((long)border(&rules, FREE_TARGET_START, pair.columns) + border(&rules, FREE_QUERY_START, pair.rows) <= LOWEST) {
        s->peak = CELL_MAX;  // cells could underflow
        return s->saved;
    }
    build_profile(&rules, s, residues + pair.query, extra_at(rules.header, pair.profile));
    for (int vector = 0; vector < vectors; vector++) {
        s->columns[vector] = SPLAT(s->zero);
        AS_WRITTEN
        for (int lane = 0; lane < LANES && !(rules.mode & FREE_QUERY_START); lane++) {
            int row = min(lane * vectors + vector + 1, pair.rows);
            ((__global CELL *)(s->columns + vector))[lane] = border(&rules, FREE_QUERY_START, row);
        }
        s->e[vector] = MINUS(s->columns[vector], SPLAT(rules.open + rules.extend));
    }
    s->columns[vectors] = SPLAT(LOWEST);
    s->e[vectors] = s->columns[vectors - 1];
    const long range = min((long)CELL_MAX - LOWEST, (long)INT_MAX);
    for (int step = 0; step <= SCAN_STEPS; step++) {
        long rows = step < SCAN_STEPS ? (long)vectors << step : vectors - 1;
        long cost = min(rows * rules.extend, range);
        s->cost[step] = SPLAT(cost);
        s->least[step] = SPLAT(LOWEST + cost);
        if (step < SCAN_STEPS) {
            s->reach[step] = (int)min(s->zero + cost + rules.open + rules.extend, (long)INT_MAX);
        }
    }
    return s->saved;
}

INLINE int column_score(const Rules *rules, const Stripes *s, int row, int column) {
    __global const CELL *cells = (__global const CELL *)(s->columns + (size_t)(column - s->start) * (s->vectors + 1));
    int lane = (uint)(row - 1) / (uint)s->vectors;
    int vector = row - 1 - lane * s->vectors;
    long inserted = cells[s->vectors * LANES + lane] - (long)vector * rules->extend;
    return (int)max((long)cells[vector * LANES + lane], inserted) - s->zero;
}

// A copy of a column's scores in which the barred rows have the lowest.
INLINE __global const Cells *without_pairs(const Stripes *s, int column, __global const Cells *scores) {
    const uint vectors = s->vectors;
    AS_WRITTEN
    for (uint vector = 0; vector < vectors; vector++) {
        s->spare[vector] = scores[vector];
    }
    AS_WRITTEN
    for (int at = s->barred[column - 1]; at < s->barred[column]; at++) {
        uint row = s->barred[at];
        ((__global CELL *)(s->spare + row % vectors))[row / vectors] = LOWEST;
    }
    return s->spare;
}

// The lowest score takes only the lower half of a narrow cell's range back to the floor, so only that half bars a pair.
INLINE int has_overflowed(const Stripes *s) {
    return s->peak == CELL_MAX || (CELL_BITS < 32 && s->barred && s->peak > 0);
}

#define AFTER_INSERTION(cells, step) (MAX(cells, s->least[step]) - s->cost[step])

// Under a floor, no insertion outlives the highest cell, so the longer steps of the scan are seldom needed.
#define SCAN(step, longer) \
    if (LANES > 1 << step && (!floored || peak > s->reach[step])) { \
        f = MAX(f, SHIFT(SPLAT(LOWEST), AFTER_INSERTION(f, step), (1 << step) % LANES)); \
        longer \
    }

// `floored` is a constant in each copy, so that a local pair pays nothing for the borders and ends of the other modes.
INLINE void next_column(const Rules *rules, Stripes *s, int column, const int floored) {
    const int vectors = s->vectors;
    const Cells extend = SPLAT(rules->extend);
    const Cells first_gap = SPLAT(rules->open + rules->extend);
    const Cells floor = SPLAT(floored && CELL_BITS == 32 ? 0 : LOWEST);
    __global Cells *here = s->columns + (size_t)(column - s->start) * (vectors + 1);
    __global const Cells *left = here - (vectors + 1);
    __global const Cells *scores = s->profile + s->across[column - 1] * vectors;
    __global Cells *deletions = s->e;
    if (floored && s->barred && s->barred[column - 1] < s->barred[column]) {
        scores = without_pairs(s, column, scores);
    }

    Cells inserted = left[vectors];
    Cells diagonal = SHIFT(floored ? floor : SPLAT(border(rules, FREE_TARGET_START, column - 1)), deletions[vectors], 1);
    Cells f = SPLAT(LOWEST);
    Cells highest = f;
    Cells last;
    int vector = 0;
    AS_WRITTEN
    do {
        Cells e = deletions[vector];
        Cells h = MAX(PLUS(diagonal, scores[vector], floor), e);
        diagonal = MAX(left[vector], inserted);
        inserted = MINUS(inserted, extend);
        highest = MAX(highest, h);
        here[vector] = last = MAX(h, f);
        h = MINUS(h, first_gap);
        deletions[vector] = MAX(MINUS(e, extend), h);
        f = MAX(MINUS(f, extend), h);
    } while (++vector < vectors);
    const int peak = max(s->peak, (int)(s->peaks[column] = HIGHEST(highest)));
    s->peak = peak;
    f = SHIFT(floored ? SPLAT(LOWEST) : MINUS(SPLAT(border(rules, FREE_TARGET_START, column)), first_gap), f, 1);
    SCAN(0, SCAN(1, SCAN(2, SCAN(3, SCAN(4, SCAN(5, ))))))
    here[vectors] = f;
    deletions[vectors] = MAX(last, AFTER_INSERTION(f, SCAN_STEPS));
    if (!floored && (rules->mode & (FREE_TARGET_END | ENDS_ANYWHERE)) == FREE_TARGET_END && column < s->length) {
        offer(&s->last_row, column_score(rules, s, s->rows, column), s->rows, column);
    }
}

// Computes a block from its start up to a column.
OUT_OF_LINE void fill_block(Rules rules, Stripes *s, int until) {
    if (rules.mode & FLOORED) {
        for (int column = s->start + 1; column <= until && s->peak < CELL_MAX; column++) {
            next_column(&rules, s, column, 1);
        }
    } else {
        for (int column = s->start + 1; column <= until && s->peak < CELL_MAX; column++) {
            next_column(&rules, s, column, 0);
        }
    }
    s->filled = until;
}

INLINE void take_turns(const Rules *rules, Stripes *one, Stripes *other, const int floored) {
    for (int column = 1, until = max(one->length, other->length); column <= until; column++) {
        if (column <= one->length && one->peak < CELL_MAX) {
            next_column(rules, one, column, floored);
        }
        if (column <= other->length && other->peak < CELL_MAX) {
            next_column(rules, other, column, floored);
        }
    }
    one->filled = one->length;
    other->filled = other->length;
}

// Computes two pairs of one block each.
OUT_OF_LINE void fill_two(Rules rules, Stripes *restrict one, Stripes *restrict other) {
    if (rules.mode & FLOORED) {
        take_turns(&rules, one, other, 1);
    } else {
        take_turns(&rules, one, other, 0);
    }
}

INLINE void copy(__global Cells *to, __global const Cells *from, int vectors) {
    for (int vector = 0; vector < vectors; vector++) {
        to[vector] = from[vector];
    }
}

// Computes a pair of any size, and leaves its last block in place.
INLINE void fill_alone(const Rules *rules, Stripes *s) {
    const int state = 2 * (s->vectors + 1);
    for (int block = 0; s->filled < s->length && s->peak < CELL_MAX; block++) {
        if (block > 0) {
            copy(s->columns, s->columns + (size_t)s->width * (s->vectors + 1), s->vectors + 1);
        }
        copy(s->saved + (size_t)block * state, s->e, state);
        s->start = block * s->width;
        fill_block(*rules, s, min(s->start + s->width, s->length));
    }
}

// Computes the block that holds a column again, unless that column is still in place.
INLINE void bring_back(const Rules *rules, Stripes *s, int column) {
    if (column < s->start || column > s->filled) {
        const int state = 2 * (s->vectors + 1);
        const int block = (column - 1) / s->width;
        copy(s->e, s->saved + (size_t)block * state, state);
        s->start = block * s->width;
        // A traceback looks at the diagonal first, and may then step right again.
        fill_block(*rules, s, min(column + 1, min(s->start + s->width, s->length)));
    }
}

// The score of an inner cell, by query row and target column.
INLINE int stripes_score(const Rules *rules, Stripes *s, int row, int column) {
    bring_back(rules, s, s->transposed ? row : column);
    return column_score(rules, s, s->transposed ? column : row, s->transposed ? row : column);
}

// The first row of a column to reach the peak. The diagonal takes it there, so the insertions do not matter.
INLINE int peak_row(const Rules *rules, Stripes *s, int column) {
    bring_back(rules, s, column);
    __global const Cells *cells = s->columns + (size_t)(column - s->start) * (s->vectors + 1);
    union {
        Cells vector;
        CELL lane[LANES];
    } highest = {cells[0]};
    for (int vector = 1; vector < s->vectors; vector++) {
        highest.vector = MAX(highest.vector, cells[vector]);
    }
    int lane = 0;
    while (lane < LANES - 1 && highest.lane[lane] != s->peak) {
        lane++;
    }
    int vector = 0;
    while (vector < s->vectors - 1 && ((__global const CELL *)(cells + vector))[lane] != s->peak) {
        vector++;
    }
    return lane * s->vectors + vector + 1;
}

INLINE Cell stripes_end(const Rules *rules, Stripes *s) {
    Cell best = s->last_row;
    if (!(rules->mode & ENDS_ANYWHERE)) {
        if (rules->mode & FREE_QUERY_END) {
            offer(&best, border(rules, FREE_TARGET_START, s->length), 0, s->length);
        }
        for (int row = rules->mode & FREE_QUERY_END ? 1 : s->rows; row <= s->rows; row++) {
            offer(&best, column_score(rules, s, row, s->length), row, s->length);
        }
        return best;
    }
    best.score = s->peak - s->zero;
    for (int column = 1; column <= s->length && best.score > 0; column++) {
        if (s->peaks[column] == s->peak) {
            int row = peak_row(rules, s, column);
            if (!s->transposed) {
                best.row = row;
                best.column = column;
                break;
            } else if (best.column == 0 || row < best.column) {
                best.row = column;
                best.column = row;
            }
        }
    }
    return best;
}
