// Computes blocks of large matrices, one team each. A block is one stripe high, and the blocks of a launch are
// independent: the host launches one anti-diagonal of them after another.
//
//   codes[]        queries and targets
//   jobs[block]    see Block
//   borders[]      H and the gap score that arrives in the next cell; a block replaces its top and left borders by its
//                  bottom and right ones, and its corner by that of the block to its right
//   ends[block]    the block's best cell (score, row, column, 0); row 0 if none is above the block's `beat`
#include "wavefront_rows.h"

typedef struct {
    int query, rows, target, columns;  // offsets into codes, and lengths
    int top, left, corner;             // offsets into borders
    int beat;                          // the score that a best cell must pass
} Block;

__kernel void tile(__global const int *restrict substitutions, __global const uchar *restrict codes,
                   __global const Block *restrict jobs, __global int2 *restrict borders, __global int4 *restrict ends,
                   int first_block, int end_block, int steps, int first, int extend, int floor) {
    PREPARE_EXCHANGE;
    __local int matrix[CODES * MATRIX_STRIDE];
    load_matrix(matrix, substitutions);
    int item = work_item();
    int member = item % P;
    int index = first_block + work_group() * ((int)get_local_size(0) / P) + item / P;
    bool employed = index < end_block;
    Block block = jobs[min(index, end_block - 1)];
    int columns = employed ? block.columns : 0;
    int row = member * K;

    Rows rows;
    load_query(&rows, codes + block.query + min(row, block.rows), employed ? block.rows - row : 0);
    UNROLL for (int i = 0; i < K; i++) {
        int2 left = i < rows.count ? borders[block.left + row + i] : (int2)(0);
        rows.h[i] = left.x;
        rows.e[i] = left.y;
    }
    rows.corner = EXCHANGE((int2)(rows.h[K - 1]), member - 1).x;
    // Member 0 alone touches the top border and the corner. Loads run a step ahead of their use.
    int fed = member == 0 ? columns : 0;
    int2 next_top = 0, above = 0;
    if (fed > 0) {
        rows.corner = borders[block.corner].x;
        next_top = borders[block.top];
    }
    int code = codes[block.target];

    End best = (End)(block.beat, 0, 0);
    for (int step = 0; step < steps; step++) {
        int column = step - member;
        int2 below = 0;
        if ((uint)column < (uint)columns) {
            above = member == 0 ? next_top : above;
            next_top = column + 1 < fed ? borders[block.top + column + 1] : (int2)(0);
            __local const int *scores = matrix + code;
            code = codes[block.target + min(column + 1, columns - 1)];
            uint unused[MOVE_WORDS];
            if (block.rows < K * P) {
                below = advance(&rows, above, scores, first, extend, floor, true, unused);
            } else {
                below = advance(&rows, above, scores, first, extend, floor, false, unused);
            }
            best = best_in_column(&rows, best, row + 1, column + 1);
        }
        // The exchange is a ring, so member 0 receives the bottom of the block.
        above = EXCHANGE(below, member - 1);
        if ((uint)(step - (P - 1)) < (uint)fed) {
            borders[block.top + step - (P - 1)] = above;
        }
    }

    UNROLL for (int i = 0; i < K; i++) {
        if (i < rows.count) {
            borders[block.left + row + i] = (int2)(rows.h[i], rows.e[i]);
        }
    }
    SHARE_BEST(best, member);
    if (fed > 0) {
        borders[block.corner] = (int2)(rows.corner, 0);
        ends[index] = (int4)(best, 0);
    }
}
