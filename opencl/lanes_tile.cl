// Computes one tile of a large matrix, with all lanes of a vector in that one tile.
//
// The tile is taken in stripes. In a stripe each lane owns `height` consecutive rows and runs one group of COLUMNS
// columns behind the lane above it, so no lane ever waits for another, however similar the sequences are. The top lane
// is the last of the vector. A group's border is loaded and stored in place by unaligned accesses, which hands it from
// each lane to the next with no shuffle.
//
//   data                 32-bit values, laid out by TileLayout.java
//   border[plane][group] planes: COLUMNS of H, COLUMNS of F, the groups' peaks, COLUMNS of target codes
//   stripe[row][plane]    planes: H, E, then the query's code, or its score against each target code; a large
//                        alphabet's scores follow the stripe instead, as lanes_tile_scores.h lays them out
//
// With `differences`, H, E and F are each held as a step from a neighbour, after raising every cell by
// extend * (row + column). Steps fit in 8 bits whatever the scores are; but there is no floor and no peak.
#include "lanes.h"
#ifndef COLUMNS
#define COLUMNS 4  // columns held in registers
#endif

#include "lanes_tile_scores.h"

#define FEW_CODES 8  // up to this many target codes, comparing with each costs less than transposing
#define MARGIN 64  // groups of padding at each end of a border plane, where idle lanes work
#define TRANSPOSED (-1)  // in place of a number of codes: the scores have been laid out already
#define F_PLANE COLUMNS
#define PEAK_PLANE (2 * COLUMNS)
#define TARGET_PLANE (2 * COLUMNS + 1)
#define BORDER_PLANES (3 * COLUMNS + 1)

#ifdef WIDE
typedef Cells Unaligned __attribute__((aligned(1)));
#define LOAD(at) (*(__global const Unaligned *)(at))
#define STORE(value, at) (*(__global Unaligned *)(at) = (value))
#else
#define LOAD(at) PASTE(vload, LANES)(0, at)
#define STORE(value, at) PASTE(vstore, LANES)(value, 0, at)
#endif

// Narrow cells put the floor at their lowest value, where saturation keeps it for nothing.
#if CELL_BITS == 32
#define PLUS_FLOORED(a, b) MAX((a) + (b), costs.floor)
#define MINUS(a, b) ((a) - (b))
#else
#define PLUS_FLOORED(a, b) ADD_SAT(a, b)
#define MINUS(a, b) SUB_SAT(a, b)
#endif

typedef struct {
    Cells match;
    Cells mismatch;
    Cells first_gap;  // with differences only the opening cost, since each step has `extend` built in
    Cells extend;
    Cells floor;
    char16 by_difference;  // the score for each exclusive or of two codes
} Costs;

// A row's scores against the group's columns. With no `codes` the row has its own code, and that is compared.
INLINE void score_row(Cells *scores, __global const Cells *row, __global const Cells *target, int codes, const Costs costs) {
    UNROLL for (int c = 0; c < COLUMNS; c++) {
#if CELL_BITS == 8 && defined(SHUFFLE)
        scores[c] = codes ? row[0] : SHUFFLE(costs.by_difference, row[0] ^ target[c]);
#else
        scores[c] = codes ? row[0] : row[0] == target[c] ? costs.match : costs.mismatch;
#endif
    }
    for (int code = 1; code < codes; code++) {
        UNROLL for (int c = 0; c < COLUMNS; c++) {
            scores[c] = target[c] == SPLAT(code) ? row[code] : scores[c];
        }
    }
}

// One step: each lane takes its rows through one group of columns. Lanes that are not `used` leave the border alone.
INLINE void step_down(__global CELL *border, int stride, __global Cells *stripe, int height, Cells used,
                      int differences, int codes, __global const Bytes *transposed, const Costs costs) {
    const int planes = codes == TRANSPOSED ? 2 : 2 + max(codes, 1);
    Cells h[COLUMNS], f[COLUMNS], scores[COLUMNS];
    // The codes are read from beyond the stripe at each row, which leaves the registers to the scores.
    __global Cells *target = stripe + (height + 1) * planes;
    UNROLL for (int c = 0; c < COLUMNS; c++) {
        h[c] = LOAD(border + c * stride);
        f[c] = LOAD(border + (F_PLANE + c) * stride);
        target[c] = LOAD(border + (TARGET_PLANE + c) * stride);
    }
    Cells peak = LOAD(border + PEAK_PLANE * stride);
    Cells corner = stripe[0];
    stripe[0] = h[COLUMNS - 1];
    for (__global Cells *row = stripe + planes; row <= stripe + height * planes; row += planes) {
        if (codes == TRANSPOSED) {
            UNROLL for (int c = 0; c < COLUMNS; c++) {
                scores[c] = WIDEN(*transposed++);
            }
        } else {
            score_row(scores, row + 2, target, codes, costs);
        }
        Cells left = row[0];
        Cells e = row[1];
        if (differences) {
            UNROLL for (int c = 0; c < COLUMNS; c++) {
                const Cells best = MAX(MAX(scores[c], f[c]), e);
                const Cells opened = best - costs.first_gap;
                const Cells above = h[c];
                e = MAX(e, opened) - above;
                f[c] = MAX(f[c], opened) - left;
                h[c] = best - left;
                left = best - above;
            }
        } else {
            Cells diagonal = corner;
            corner = left;
            UNROLL for (int c = 0; c < COLUMNS; c++) {
                left = MAX(MAX(PLUS_FLOORED(diagonal, scores[c]), f[c]), e);
                const Cells opened = MINUS(left, costs.first_gap);
                diagonal = h[c];
                h[c] = left;
                peak = MAX(peak, left);
                e = MAX(MINUS(e, costs.extend), opened);
                f[c] = MAX(MINUS(f[c], costs.extend), opened);
            }
        }
        row[0] = left;
        row[1] = e;
    }
    UNROLL for (int c = 0; c < COLUMNS; c++) {
        STORE(used ? h[c] : LOAD(border + c * stride), border + c * stride);
        STORE(used ? f[c] : LOAD(border + (F_PLANE + c) * stride), border + (F_PLANE + c) * stride);
    }
    STORE(used ? peak : LOAD(border + PEAK_PLANE * stride), border + PEAK_PLANE * stride);
}

__kernel void tile(__global int *restrict data, __global CELL *restrict border, __global Cells *restrict stripe,
                   int rows, int groups, int stride, int tallest, int differences, int codes,
                   int match, int mismatch, int first_gap, int extend, int floor) {
    Costs costs = {SPLAT(match), SPLAT(mismatch), SPLAT(first_gap), SPLAT(extend), SPLAT(floor), (char16)((char)mismatch)};
    costs.by_difference.s0 = (char)match;
    __global int *right = data;
    __global int *wide_border = right + 2 * (rows + 1);
    __global const int *left = wide_border + BORDER_PLANES * stride;
    __global CELL *cells = (__global CELL *)stripe;
    const bool transposes = TRANSPOSES && codes > FEW_CODES && match <= CHAR_MAX && mismatch >= CHAR_MIN;
    const int planes = transposes ? 2 : 2 + max(codes, 1);
    // A row's scores against each code soon fill the first-level cache.
    tallest = codes <= FEW_CODES ? tallest : min(tallest, transposes ? 64 : 16);
    __global Bytes *scores = (__global Bytes *)(stripe + (tallest + 1) * planes + COLUMNS);
    __global char *profiles = (__global char *)(scores + (tallest + 15) * COLUMNS);

    for (int i = 0; i < BORDER_PLANES * stride; i++) {
        border[i] = (CELL)wide_border[i];
    }
    for (int first = 0; first < rows;) {
        const int height = min(tallest, (rows - first + LANES - 1) / LANES);
        const int lanes = min(LANES, (rows - first) / height);
        for (int lane = 0; lane < LANES; lane++) {
            cells[lane] = (CELL)(lane < LANES - lanes ? 0 : -1);
        }
        const Cells used = LOAD(cells);
        const int padded_height = (height + 15) / 16 * 16;
        for (int i = 0; transposes && i < lanes * codes; i++) {
            __global const int *from = left + (2 + i % codes) * (rows + 1) + first + i / codes * height + 1;
            __global char *to = profiles + ((LANES - 1 - i / codes) * codes + i % codes) * padded_height;
            for (int row = 0; row < height; row++) {
                to[row] = (char)from[row];
            }
        }
        for (int step = 0; step < groups + lanes - 1; step++) {
            // A lane is given its left border as it enters the tile, and gives up its right border as it leaves.
            for (int plane = 0; plane < planes && step < lanes; plane++) {
                __global const int *from = left + plane * (rows + 1) + first + step * height;
                for (int row = 0; row <= height; row++) {
                    cells[(row * planes + plane) * LANES + LANES - 1 - step] = (CELL)from[row];
                }
            }
            __global CELL *at = border + MARGIN + step - (LANES - 1);
            for (int c = 0; transposes && c < COLUMNS; c++) {
                score_column(scores + c, profiles, at + (TARGET_PLANE + c) * stride, codes, padded_height);
            }
            // Constant arguments give each case a loop of its own.
            if (CELL_BITS == 8 && differences && codes == 0) {
                step_down(at, stride, stripe, height, used, 1, 0, scores, costs);
            } else if (codes == 0) {
                step_down(at, stride, stripe, height, used, 0, 0, scores, costs);
            } else if (CELL_BITS == 8 && differences && transposes) {
                step_down(at, stride, stripe, height, used, 1, TRANSPOSED, scores, costs);
            } else if (transposes) {
                step_down(at, stride, stripe, height, used, 0, TRANSPOSED, scores, costs);
            } else {
                step_down(at, stride, stripe, height, used, CELL_BITS == 8 && differences, max(codes, 1), scores, costs);
            }
            const int leaving = step - (groups - 1);
            for (int plane = 0; plane < 2 && leaving >= 0; plane++) {
                __global int *to = right + plane * (rows + 1) + first + leaving * height;
                for (int row = 1; row <= height; row++) {
                    to[row] = cells[(row * planes + plane) * LANES + LANES - 1 - leaving];
                }
            }
        }
        first += lanes * height;
    }
    for (int i = 0; i < TARGET_PLANE * stride; i++) {
        wide_border[i] = border[i];
    }
}
