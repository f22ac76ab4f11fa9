// Scores queries against LANES targets at once, one target in each vector lane.
//
//   by_lane[lane][column]  residues; a lane holds its targets one after another, padded to a multiple of 16
//   codes[column][lane]    the same, interleaved
//   ends[]                 after which strip of COLUMNS columns each target ends, and in which lane
//   blocks[], sections[]   the queries' rows, in blocks that share a profile and fit the cache
//   rows[]                 for each row, its entry in the block's profile
//   table[entry][code]      the scores that the profile is built from; or when bounding by class, the table of LetterClasses.java
//   border[row]            H and the gap state at the right edge of the previous strip
//   tops[strip]            the same at the bottom edge of the previous block, for a query that spans blocks
//
// Cells wrap round instead of saturating, which suits more of a CPU's ports. A score of 0 is stored as `zero`, high
// enough that nothing wraps downwards. A cell on its way to wrap upwards first lifts the best score past a limit that
// the host checks. ScanCosts.java derives these constants, and proves the bound. Only the gapless pass saturates, which
// gives it its floor for nothing.
#include "lanes.h"
#include "lanes_transpose.h"
#ifndef COLUMNS
#define COLUMNS 4  // target columns held in registers; even
#endif
#define GAPLESS_COLUMNS 12  // a column without gaps takes one register, and AVX2 has 16

typedef enum { EXACT, BOUND, BOUND_BY_CLASS, GAPLESS } Pass;

#if CELL_BITS == 32
#define Score int
#else
#define Score char
#endif
#ifdef WIDE
typedef PASTE(u, CELL) Wrapping __attribute__((ext_vector_type(LANES)));
#define ADD(a, b) __builtin_astype(__builtin_astype(a, Wrapping) + __builtin_astype(b, Wrapping), Cells)
#else
#define AS(type, value) PASTE(as_, PASTE(type, LANES))(value)
#define ADD(a, b) AS(CELL, AS(PASTE(u, CELL), a) + AS(PASTE(u, CELL), b))
#endif

typedef struct {
    int strip, lane, target;
} End;

typedef struct {
    int first_section, end_section, first_entry, entries;
} Block;

// An even number of one query's rows. It resumes from `tops`, or suspends into it, where the query spans blocks.
typedef struct {
    int query, first_row, end_row, resumes, suspends;
} Section;

// The row above the next one: H of the column to the left, then H and the gap state of each column.
typedef struct {
    Cells corner, h[COLUMNS], gap[COLUMNS];
} Top;

typedef struct {
    Cells zero, first_gap, gap_step;  // the last two are negative: they are added when a gap starts, and when it goes on
} Costs;

typedef union {
    Cells vector;
    CELL lane[LANES];
} Lanes;

// Gotoh's recurrence along one row. border holds H and E.
INLINE Cells exact_row(Top *top, __global Cells *border, const Cells *scores, Costs costs, Cells best) {
    Cells diagonal = top->corner;
    Cells e = border[1];
    top->corner = border[0];
    UNROLL for (int c = 0; c < COLUMNS; c++) {
        Cells paired = ADD(diagonal, scores[c]);
        diagonal = top->h[c];
        best = MAX(best, paired);
        top->h[c] = MAX(MAX(paired, top->gap[c]), e);
        Cells opened = MAX(ADD(top->h[c], costs.first_gap), costs.zero);
        e = MAX(ADD(e, costs.gap_step), opened);
        top->gap[c] = MAX(ADD(top->gap[c], costs.gap_step), opened);
    }
    border[0] = top->h[COLUMNS - 1];
    border[1] = e;
    return best;
}

// The bounding recurrence along two rows: each square of four cells has one gap state, for both directions.
// border holds the two rows' H and that state.
INLINE Cells bound_rows(
        Top *top, __global Cells *border, const Cells *upper, const Cells *lower, Costs costs, Cells best) {
    Cells corner = top->corner;
    Cells left = border[0];
    Cells gap = border[2];
    top->corner = border[1];
    UNROLL for (int c = 0; c < COLUMNS; c += 2) {
        Cells entering = MAX(gap, top->gap[c]);
        Cells nw = ADD(corner, upper[c]);
        Cells ne = ADD(top->h[c], upper[c + 1]);
        Cells sw = ADD(left, lower[c]);
        Cells se = ADD(MAX(nw, entering), lower[c + 1]);
        Cells peak = MAX(MAX(MAX(nw, ne), sw), se);
        Cells opened = ADD(peak, costs.first_gap);
        Cells inside = MAX(entering, opened);
        best = MAX(best, peak);
        gap = MAX(MAX(ADD(entering, costs.gap_step), costs.zero), opened);
        corner = top->h[c + 1];
        left = MAX(ne, inside);
        top->h[c] = MAX(sw, inside);
        top->h[c + 1] = MAX(se, inside);
        top->gap[c] = gap;
    }
    border[0] = left;
    border[1] = top->h[COLUMNS - 1];
    border[2] = gap;
    return best;
}

// Fills WIDTH columns of a profile that has `columns` for each entry.
#define WIDTH (COLUMNS % 4 == 0 ? 4 : 2)
INLINE void build_profile(
        Cells *profile, const int columns, __global const Score *table, int entries, __global const Bytes *codes) {
    Bytes code[WIDTH];
    UNROLL for (int c = 0; c < WIDTH; c++) {
        code[c] = codes[c];
    }
    for (int entry = 0; entry < entries; entry++) {
        UNROLL for (int c = 0; c < WIDTH; c++) {
#if CELL_BITS == 32
            Lanes scores = {WIDEN(code[c])};
            _Pragma("nounroll") for (int lane = 0; lane < LANES; lane++) {
                scores.lane[lane] = table[entry * 32 + scores.lane[lane]];
            }
            profile[entry * columns + c] = scores.vector;
#else
            profile[entry * columns + c] = WIDEN(look_up(table + entry * 32, code[c], 32));
#endif
        }
    }
}

#define CLASSES 16
#define GROUPINGS 16
#define UNBOUNDED (-2)

// A row's score against each lane's class of letters; 0 for a negative class.
INLINE Cells class_scores(__global const char *row, Cells classes) {
#if CELL_BITS > 8
    return classes;  // only 8-bit cells bound
#elif defined(SHUFFLE)
    return SHUFFLE(*(__global const char16 *)row, classes);
#else
    return look_up(row, classes & SPLAT(CLASSES - 1), CLASSES) & (classes >= SPLAT(0));
#endif
}

// When bounding by class, the profile holds each lane's class under each grouping, and `by_class` each row's scores.
INLINE Cells sweep(const Pass pass, Section section, __global const uchar *rows, const Cells *profile,
                   __global const char *by_class, __global Cells *border, __global Top *saved, Costs costs, Cells best) {
    const bool bounding = pass != EXACT;
    Top top;
    top.corner = section.resumes ? saved->corner : costs.zero;
    UNROLL for (int c = 0; c < COLUMNS; c++) {
        top.h[c] = section.resumes ? saved->h[c] : costs.zero;
        top.gap[c] = section.resumes ? saved->gap[c] : costs.zero;
    }
    __global const uchar *end = rows + section.end_row;
    by_class += section.first_row * CLASSES;
    for (__global const uchar *row = rows + section.first_row; row < end; row += bounding ? 2 : 1) {
        const Cells *upper = profile + row[0] * COLUMNS, *lower = profile + row[bounding] * COLUMNS;
        if (pass == BOUND_BY_CLASS) {
            Cells scores[2 * COLUMNS];
            UNROLL for (int c = 0; c < COLUMNS; c++) {
                scores[c] = class_scores(by_class, upper[c]);
                scores[COLUMNS + c] = class_scores(by_class + CLASSES, lower[c]);
            }
            best = bound_rows(&top, border, scores, scores + COLUMNS, costs, best);
            by_class += 2 * CLASSES;
        } else {
            best = bounding ? bound_rows(&top, border, upper, lower, costs, best) : exact_row(&top, border, upper, costs, best);
        }
        border += bounding ? 3 : 2;
    }
    if (section.suspends) {
        saved->corner = top.corner;
        UNROLL for (int c = 0; c < COLUMNS; c++) {
            saved->h[c] = top.h[c];
            saved->gap[c] = top.gap[c];
        }
    }
    return best;
}

// The best score of any diagonal. h[c] is H above and to the left of column c; border holds H of the last column.
INLINE Cells sweep_gapless(Section section, __global const uchar *rows, const Cells *profile, __global Cells *border,
                           __global Cells *saved, Cells best) {
    Cells h[GAPLESS_COLUMNS];
    UNROLL for (int c = 0; c < GAPLESS_COLUMNS; c++) {
        h[c] = section.resumes ? saved[c] : SPLAT(CELL_MIN);
    }
    __global const uchar *end = rows + section.end_row;
    _Pragma("nounroll") for (__global const uchar *row = rows + section.first_row; row < end; row++) {
        const Cells *scores = profile + *row * GAPLESS_COLUMNS;
        Cells last = ADD_SAT(h[GAPLESS_COLUMNS - 1], scores[GAPLESS_COLUMNS - 1]);
        Cells peak = last;
        UNROLL for (int c = GAPLESS_COLUMNS - 1; c > 0; c--) {
            h[c] = ADD_SAT(h[c - 1], scores[c - 1]);
            peak = MAX(peak, h[c]);
        }
        best = MAX(best, peak);
        h[0] = *border;
        *border++ = last;
    }
    if (section.suspends) {
        UNROLL for (int c = 0; c < GAPLESS_COLUMNS; c++) {
            saved[c] = h[c];
        }
    }
    return best;
}

OUT_OF_LINE void interleave(__global Bytes *restrict codes, __global const char *restrict by_lane, int lane_length) {
    uint starts[LANES];
    for (int lane = 0; lane < LANES; lane++) {
        starts[lane] = lane * lane_length;
    }
    _Pragma("nounroll") for (int column = 0; column < lane_length; column += 16) {
        Bytes sixteen[16];
        transpose(sixteen, by_lane + column, starts);
        UNROLL for (int i = 0; i < 16; i++) {
            codes[column + i] = sixteen[i];
        }
    }
}

#define ARGUMENTS                                                                                            \
    __global const char *by_lane, int lane_length,                                                           \
    __global Bytes *codes, __global const End *ends, __global const Block *blocks,                           \
    __global const Section *sections, __global const uchar *rows, __global const Score *table,               \
    __global Cells *border, __global Top *tops, __global Lanes *bests, __global int *scores, int block_count, \
    int strips, int targets, int zero, int first_gap, int gap_step
#define PASSED                                                                                             \
    by_lane, lane_length, codes, ends, blocks, sections, rows, table, border, tops, bests, scores,         \
    block_count, strips, targets, zero, first_gap, gap_step

INLINE void scan(const Pass pass, ARGUMENTS) {
    zero = pass == GAPLESS ? CELL_MIN : zero;
    const Costs costs = {SPLAT(zero), SPLAT(-first_gap), SPLAT(-gap_step)};
    const int per_two_rows = pass == GAPLESS ? 2 : pass == EXACT ? 4 : 3;
    const int columns = pass == GAPLESS ? GAPLESS_COLUMNS : COLUMNS;
    Cells profile[32 * (COLUMNS > GAPLESS_COLUMNS ? COLUMNS : GAPLESS_COLUMNS)];
    __global const char *by_class = (__global const char *)table + GROUPINGS * 32;
    interleave(codes, by_lane, lane_length);
    for (int b = 0; b < block_count; b++) {
        const Block block = blocks[b];
        __global const Section *section = sections + block.first_section;
        const int count = block.end_section - block.first_section;
        const int height = (section[count - 1].end_row - section[0].first_row) / 2 * per_two_rows;
        for (int i = 0; i < height; i++) {
            border[i] = costs.zero;
        }
        for (int s = 0; s < count; s++) {
            bests[s].vector = costs.zero;
        }
        __global const Score *entries = table + (pass == BOUND_BY_CLASS ? 0 : block.first_entry * 32);
        const int entry_count = pass == BOUND_BY_CLASS ? GROUPINGS : block.entries;
        __global const End *end = ends;
        for (int strip = 0; strip < strips; strip++) {
            for (int c = 0; c < columns; c += WIDTH) {
                build_profile(profile + c, columns, entries, entry_count, codes + strip * columns + c);
            }
            Cells least = costs.zero;  // the highest cell in a lane that has a letter without a bound
            UNROLL for (int c = 0; c < COLUMNS && pass == BOUND_BY_CLASS; c++) {
                least = profile[c] == SPLAT(UNBOUNDED) ? SPLAT(CELL_MAX) : least;
            }
            for (int s = 0; s < count; s++) {
                __global Cells *own = border + (section[s].first_row - section[0].first_row) / 2 * per_two_rows;
                Cells best = pass == BOUND_BY_CLASS ? MAX(bests[s].vector, least) : bests[s].vector;
                bests[s].vector = pass == GAPLESS
                        ? sweep_gapless(section[s], rows, profile, own, (__global Cells *)tops + strip * columns, best)
                        : sweep(pass, section[s], rows, profile, by_class, own, tops + strip, costs, best);
            }
            if (end->strip == strip) {
                Lanes kept = {SPLAT(-1)};
                for (; end->strip == strip; end++) {
                    kept.lane[end->lane] = 0;
                    for (int s = 0; s < count; s++) {
                        __global int *score = scores + section[s].query * targets + end->target;
                        *score = max(*score, bests[s].lane[end->lane] - zero);
                        bests[s].lane[end->lane] = zero;
                    }
                }
                for (int i = 0; i < height; i++) {
                    border[i] = (border[i] & kept.vector) | (costs.zero & ~kept.vector);
                }
            }
        }
    }
}

__kernel void scan_exact(ARGUMENTS) {
    scan(EXACT, PASSED);
}

#if CELL_BITS == 8
__kernel void scan_bound(ARGUMENTS) {
    scan(BOUND, PASSED);
}

__kernel void scan_bound_by_class(ARGUMENTS) {
    scan(BOUND_BY_CLASS, PASSED);
}

__kernel void scan_gapless(ARGUMENTS) {
    scan(GAPLESS, PASSED);
}
#endif
