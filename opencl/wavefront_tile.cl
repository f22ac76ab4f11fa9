// Computes stripes of large matrices, one team each and one block of `width` columns in each launch. The blocks of a
// launch are independent: the host launches one anti-diagonal of them after another.
//
//   codes[]        queries and targets
//   jobs[stripe]   see Stripe
//   borders[]      H and the gap score that arrives in the next cell. A stripe's left and right borders start with their
//                  corner. An output may lie where its input does.
//   ends[stripe]   the stripe's best cell so far (score, row, column, 0); row 0 if none is above its `beat`, and the score
//                  OVERFLOW if a block's borders strayed more than `slack` from its corner, too far for packed cells
#include "wavefront_rows.h"

#define OVERFLOW 0x7fffffff
// The packed cell that stands for the score of a block's corner.
#define MIDDLE 0x4000

typedef struct {
    int query, rows, target, columns;  // offsets into codes, and lengths
    int top, bottom, left, right;      // offsets into borders
    int start;                         // the anti-diagonal of its first block
    int beat;                          // the score that a best cell must pass
    int unused[2];
} Stripe;

// Turns a border's scores into cells, and widens `range` to the lowest and highest cell.
INLINE int2 to_cells(int2 scores, int floor, int bias, int2 *range) {
    if (PARTS == 1) {
        return scores;
    }
    int h = (uint)scores.x + bias, gap = (uint)max(scores.y, floor) + bias;
    *range = (int2)(min((*range).x, min(h, gap)), max((*range).y, max(h, gap)));
    return (int2)(h, gap);
}

__kernel void tile(__global const int *restrict substitutions, __global const uchar *restrict codes,
                   __global const Stripe *restrict jobs, __global int2 *restrict borders, __global int4 *restrict ends,
                   int first_job, int end_job, int diagonal, int width, int first, int extend, int floor, int slack) {
    PREPARE_EXCHANGE;
    __local int matrix[PARTS * MATRIX_WORDS];
    load_matrix(matrix, substitutions);
    int place = work_item();
    int item = place % ITEMS;
    int index = first_job + work_group() * ((int)get_local_size(0) / ITEMS) + place / ITEMS;
    Stripe job = jobs[min(index, end_job - 1)];
    int before = (diagonal - job.start) * width;
    bool employed = index < end_job && before < job.columns;
    int columns = employed ? min(width, job.columns - before) : 0;
    int row = item * PARTS * K;
    int left = before == 0 ? job.left : job.right;
    before = employed ? before : 0;
    __global const uchar *target = codes + job.target + before;

    // Work-item 0 alone touches the corner, the top and bottom borders and the end. Loads run a step ahead of their use.
    int fed = item == 0 ? columns : 0;
    int2 known = 0, next_top = 0;
    if (fed > 0) {
        known = (int2)(borders[left].x, before == 0 ? job.beat : ends[index].x);
        next_top = borders[job.top + before];
    }
    known = EXCHANGE(known, 0);
    int corner = known.x;
    End best = (End)(known.y, 0, 0);
    int bias = PARTS == 1 ? 0 : MIDDLE - corner;
    Costs costs = {spread(first), spread(extend), PARTS == 1 ? floor : floor == 0 ? spread(max(bias, 0)) : 0};
    int2 range = MIDDLE;

    Rows rows;
    load_query(&rows, codes + job.query + min(row, job.rows), employed ? job.rows - row : 0);
    UNROLL for (int i = 0; i < PARTS * K; i++) {
        int2 cells = to_cells(has_row(&rows, i) ? borders[left + 1 + row + i] : (int2)(corner), floor, bias, &range);
        rows.h[i % K] = set_part(i < K ? 0 : rows.h[i % K], i / K, cells.x);
        rows.e[i % K] = set_part(i < K ? 0 : rows.e[i % K], i / K, cells.y);
    }
    int2 below = rows.h[K - 1];
    int2 handed = EXCHANGE(last_member(below), item - 1);
    rows.corner = above_members(item == 0 ? (int2)(corner + bias) : handed, below).x;
    int2 code = target[0];

    for (int step = 0; step < width + P - 1; step++) {
        BEGIN_STEP;
        int column = step - item * PARTS;
        if (employed && (uint)column < (uint)(columns + PARTS - 1)) {
            if (item == 0) {
                handed = to_cells(next_top, floor, bias, &range);
                next_top = column + 1 < columns ? borders[job.top + before + column + 1] : next_top;
            }
            int2 above = above_members(handed, below), used = code;
            code = (int2)(target[min(column + 1, columns - 1)], code.x);
            uint unused[PARTS * MOVE_WORDS];
            if (job.rows < K * P || is_ramp(step, columns)) {
                below = advance(&rows, above, matrix, used, costs, true, column, columns, unused);
            } else {
                below = advance(&rows, above, matrix, used, costs, false, column, columns, unused);
            }
            best = best_of_step(&rows, best, row + 1, column + 1, 1, columns, bias);
        }
        // The exchange is a ring, so work-item 0 receives the bottom of the stripe.
        handed = EXCHANGE(last_member(below), item - 1);
        if ((uint)(step - (P - 1)) < (uint)fed) {
            borders[job.bottom + before + step - (P - 1)] = handed - bias;
        }
    }

    UNROLL for (int i = 0; i < PARTS * K; i++) {
        if (has_row(&rows, i)) {
            int2 cells = (int2)(get_part(rows.h[i % K], i / K), get_part(rows.e[i % K], i / K));
            borders[job.right + 1 + row + i] = cells - bias;
        }
    }
    if (PARTS > 1 && (range.x < MIDDLE - slack || range.y > MIDDLE + slack)) {
        best = (End)(OVERFLOW, 1, 1);
    }
    SHARE_BEST(best, item);
    if (fed > 0) {
        borders[job.right] = (int2)(get_part(rows.corner, 0) - bias, 0);
        if (before == 0 || best.y > 0) {
            ends[index] = (int4)(best.x, best.y, before + best.z, 0);
        }
    }
}
