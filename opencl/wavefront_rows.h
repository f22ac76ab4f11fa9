// The rows of Batch and Tile, with any floor. A team has P members with K rows each, and member m works on column
// step - m. With 32-bit cells a work-item is one member. With packed cells it is two, one in each half of its words.
//
// A cell holds its score plus a bias, which is 0 for 32-bit cells.
#ifndef PROFILED
#define PROFILED 0  // 1 gives each query row its own scores, which stay in global memory
#endif
#include "wavefront.h"

#define CODES 32
// With this stride, all pairs of A, C, G, T and N lie in different banks of local memory.
#define MATRIX_STRIDE (CODES + 5)
#define MATRIX_WORDS (CODES * MATRIX_STRIDE)
#define MOVE_WORDS ((K + 7) / 8)
#if PROFILED
#define SCORE_SPACE __global
#else
#define SCORE_SPACE __local
#endif

typedef struct {
    int h[K];               // H in the column before
    int e[K];               // E arriving in this column
    int scores[PARTS * K];  // where each row's scores start in the matrix or the profiles
    int corner;             // H above the first row, in the column before
    int count;              // the query's rows from the work-item's first on
} Rows;

// The cost of a gap's first residue and of each further one, and the lowest cell, in every part of a word.
typedef struct {
    int first, extend, floor;
} Costs;

// A score, its 1-based row and its 1-based column.
typedef int3 End;

INLINE bool beats(End a, End b) {
    return a.x != b.x ? a.x > b.x : a.z != b.z ? a.z < b.z : a.y < b.y;
}

// Both files define:
//
//   get_part(word, part)           one cell of a word
//   set_part(word, part, cell)     the word with that cell, given its earlier parts
//   spread(cell)                   a word with the cell in every part
//   highest(a, b)                  the maximum in every part
//   advance(...)                   one step, which returns the H and F below the rows
//
// `advance` takes the H and F above the rows, and the target's codes in this column and the one before. Only if `careful`
// do rows past the query's end hand on what they receive, and does a member outside the matrix keep its cells. It writes
// MOVE_WORDS words of moves for each member, whose two gap bits are those of the gaps that leave each cell.
#if PARTS == 1
#include "wavefront_rows_s32.h"
#else
#include "wavefront_rows_packed.h"
#endif

// Each part has its own copy of the matrix, shifted so that adding a score changes that part.
INLINE void load_matrix(__local int *matrix, __global const int *source) {
    for (int i = get_local_id(0); i < CODES * CODES; i += get_local_size(0)) {
        UNROLL for (int part = 0; part < PARTS; part++) {
            matrix[part * MATRIX_WORDS + i / CODES * MATRIX_STRIDE + i % CODES] = source[i] * (1 << 16 * part);
        }
    }
    barrier(CLK_LOCAL_MEM_FENCE);
}

// Rows past the query's end get the last code, which scores 0.
INLINE void load_query(Rows *rows, __global const uchar *query, int count) {
    rows->count = count;
    UNROLL for (int row = 0; row < PARTS * K; row++) {
        rows->scores[row] = row / K * MATRIX_WORDS + (row < count ? query[row] : CODES - 1) * MATRIX_STRIDE;
    }
}

// The same for the profiles' rows from `first` on. Rows past the query's end get row 0, which scores 0.
INLINE void load_profile(Rows *rows, int first, int count) {
    rows->count = count;
    UNROLL for (int row = 0; row < PARTS * K; row++) {
        rows->scores[row] = row < count ? (first + row) * CODES : 0;
    }
}

// Whether row < count. Intel's CPU runtime miscompiles a run of such comparisons that each guard a load or a store.
INLINE bool has_row(const Rows *rows, int row) {
    int count = min(max(rows->count - (row & -16), 0), 16);
    return ((1 << count) - 1) >> row % 16 & 1;
}

// The H and F that a work-item hands to the next: those of its last member.
INLINE int2 last_member(int2 below) {
    return (int2)(get_part(below.x, PARTS - 1), get_part(below.y, PARTS - 1));
}

// What lies above each member: the first gets what was handed to it, and a second the first's bottom from the last step.
INLINE int2 above_members(int2 handed, int2 below) {
    return PARTS == 1 ? handed : (int2)(set_part(handed.x, 1, below.x), set_part(handed.y, 1, below.y));
}

// Whether some work-item of a team has only one of its members inside the matrix, at the team's step in a stripe.
INLINE bool is_ramp(int step, int columns) {
    return PARTS > 1 && (step < P || step >= columns);
}

// The better of `best` and the best cell of the step just made. The work-item's first member starts at `row` and is in
// `column`, and only the columns from `first_column` to `last_column` count. All are 1-based.
INLINE End best_of_step(const Rows *rows, End best, int row, int column, int first_column, int last_column, int bias) {
    int peaks = rows->h[0];
    UNROLL for (int i = 1; i < K; i++) {
        peaks = highest(peaks, rows->h[i]);
    }
    UNROLL for (int part = 0; part < PARTS; part++) {
        int peak = get_part(peaks, part), score = peak - bias, at = column - part;
        if ((score > best.x || (score == best.x && at < best.z)) && at >= first_column && at <= last_column) {
            int offset = K - 1;
            UNROLL for (int i = K - 2; i >= 0; i--) {
                offset = get_part(rows->h[i], part) == peak ? i : offset;
            }
            best = (End)(score, row + part * K + offset, at);
        }
    }
    return best;
}

// Leaves the best of the team's ends with every work-item.
#define SHARE_BEST(best, item)                                                                           \
    for (int distance = ITEMS / 2; distance > 0; distance /= 2) {                                            \
        int2 place = EXCHANGE(best.yz, item + distance);                                                 \
        End other = (End)(EXCHANGE(best.xx, item + distance).x, place);                                  \
        best = beats(other, best) ? other : best;                                                        \
    }
