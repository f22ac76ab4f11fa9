// A member's K rows in 32-bit cells with any floor, for the Batch and Tile kernels.
#include "wavefront.h"

#define CODES 32
// With this stride, all pairs of A, C, G, T and N lie in different banks of local memory.
#define MATRIX_STRIDE (CODES + 5)
#define MOVE_WORDS ((K + 7) / 8)

typedef struct {
    int h[K];       // H in the column before
    int e[K];       // E arriving in this column
    int scores[K];  // where each row's scores start in the matrix
    int corner;     // H above the first row, in the column before
    int count;      // how many rows the query has here
} Rows;

// A score, its 1-based row and its 1-based column.
typedef int3 End;

INLINE bool beats(End a, End b) {
    return a.x != b.x ? a.x > b.x : a.z != b.z ? a.z < b.z : a.y < b.y;
}

INLINE void load_matrix(__local int *matrix, __global const int *source) {
    for (int i = get_local_id(0); i < CODES * CODES; i += get_local_size(0)) {
        matrix[i / CODES * MATRIX_STRIDE + i % CODES] = source[i];
    }
    barrier(CLK_LOCAL_MEM_FENCE);
}

// Rows past the query's end get the last code, which scores 0.
INLINE void load_query(Rows *rows, __global const uchar *query, int count) {
    rows->count = count;
    UNROLL for (int row = 0; row < K; row++) {
        rows->scores[row] = (row < count ? query[row] : CODES - 1) * MATRIX_STRIDE;
    }
}

// Computes one column from the H and F above it, and returns those below. `scores` is the matrix's column for the
// target's code. If `ragged`, rows past the query's end hand on what they receive. The moves' two gap bits are those of
// the gaps that leave each cell.
INLINE int2 advance(Rows *rows, int2 above, __local const int *scores, int first, int extend, int floor, bool ragged,
                    uint *moves) {
    int diagonal = rows->corner, h = above.x, f = above.y;
    rows->corner = h;
    UNROLL for (int row = 0; row < K; row++) {
        int paired = diagonal + scores[rows->scores[row]], e = rows->e[row];
        bool real = !ragged || row < rows->count;
        diagonal = rows->h[row];
        h = real ? CELL_SCORE(paired, e, f, floor) : h;
        uint bits = MOVE(h, paired, e, floor) | (GAP_EXTENDS(e, h, first, extend) ? DELETION_EXTENDS : 0) |
                    (GAP_EXTENDS(f, h, first, extend) ? INSERTION_EXTENDS : 0);
        moves[row / 8] = (row % 8 ? moves[row / 8] : 0) | bits << row % 8 * 4;
        rows->h[row] = h;
        rows->e[row] = GAP_SCORE(e, h, first, extend);
        f = real ? GAP_SCORE(f, h, first, extend) : f;
    }
    return (int2)(h, f);
}

// The better of `best` and the best cell of the column just computed, whose first row is `row`.
INLINE End best_in_column(const Rows *rows, End best, int row, int column) {
    int peak = rows->h[0];
    UNROLL for (int i = 1; i < K; i++) {
        peak = max(peak, rows->h[i]);
    }
    if (peak > best.x || (peak == best.x && column < best.z)) {
        int offset = K - 1;
        UNROLL for (int i = K - 2; i >= 0; i--) {
            offset = rows->h[i] == peak ? i : offset;
        }
        best = (End)(peak, row + offset, column);
    }
    return best;
}

// Leaves the best of the team's ends with every member.
#define SHARE_BEST(best, member)                                                                         \
    for (int distance = P / 2; distance > 0; distance /= 2) {                                            \
        int2 place = EXCHANGE(best.yz, member + distance);                                               \
        End other = (End)(EXCHANGE(best.xx, member + distance).x, place);                                \
        best = beats(other, best) ? other : best;                                                        \
    }
