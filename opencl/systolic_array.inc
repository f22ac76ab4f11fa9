// One array of ELEMENTS cells of type CELL, as the kernel ARRAY. systolic.cl has the layout.
//
// Registers are indexed only by constants, once the loops marked UNROLL are unrolled. `scores` and `border` are the
// two on-chip memories.
SINGLE_WORK_ITEM void ARRAY(__global const int *restrict blocks, int from, int to, int flags, int open, int extend,
                            __global const int *restrict table, __global const int *restrict queries,
                            __global const char *restrict targets, __global const int2 *restrict top,
                            __global int2 *restrict bottom, __global int2 *restrict left_right,
                            __global uint *restrict moves, __global int *restrict bests) {
    const CELL least = flags & FLOORED ? 0 : CELL_MIN;
    const int first = open + extend;
    CELL scores[ELEMENTS][CODES];
    struct {
        CELL h, f;
        char code;
    } border[BLOCK];

    for (int n = from; n < to; n++) {
        __global const int *block = blocks + n * FIELDS;
        const int rows = block[ROWS], before = block[BEFORE];
        const int query_at = block[QUERY_AT], target_at = block[TARGET_AT] + before;
        const int top_at = block[TOP_AT] + before, left_at = block[LEFT_AT];
        const int last_column = block[COLUMNS] - before - 1, width = min(last_column + 1, BLOCK);
        int moves_at = block[MOVES_AT];
        int best_score = INT_MIN, best_row = 0, best_column = 0;

        CELL corner = 0;
        for (int column = 0; column <= width; column++) {
            int2 above = flags & GIVEN_BORDERS ? top[top_at + column]
                                               : edge(before + column, flags & FREE_TARGET_START, open, extend);
            if (column == 0) {
                corner = above.x;
            } else {
                border[column - 1].h = above.x;
                border[column - 1].f = above.y;
                border[column - 1].code = targets[target_at + column - 1];
            }
        }

        for (int base = 0; base < rows; base += ELEMENTS) {
            const int last_row = rows - base - 1;
            CELL h[ELEMENTS] = {0}, e[ELEMENTS] = {0}, f[ELEMENTS] = {0}, diagonal[ELEMENTS] = {0};
            CELL peak[ELEMENTS];
            int peak_column[ELEMENTS] = {0};
            char code[ELEMENTS] = {0};

            // The left border enters at the far end of the chain. Elements past the last row repeat it.
            for (int element = 0; element < ELEMENTS; element++) {
                const int row = base + min(element, last_row);
                const int2 left = flags & GIVEN_BORDERS || before > 0
                                      ? left_right[left_at + row + 1]
                                      : edge(row + 1, flags & FREE_QUERY_START, open, extend);
                const int table_at = queries[query_at + row] * CODES;
                UNROLL for (int c = 0; c < CODES; c++) {
                    scores[element][c] = table[table_at + c];
                }
                UNROLL for (int k = 0; k < ELEMENTS - 1; k++) {
                    h[k] = h[k + 1];
                    e[k] = e[k + 1];
                }
                h[ELEMENTS - 1] = left.x;
                e[ELEMENTS - 1] = left.y;
            }
            UNROLL for (int k = 0; k < ELEMENTS; k++) {
                peak[k] = CELL_MIN;
            }
            diagonal[0] = corner;
            corner = h[ELEMENTS - 1];

            // A step writes `border` only behind the column that it reads, so no step waits for another's store.
#ifdef INTELFPGA_CL
#pragma ivdep array(border)
#endif
            for (int step = 0; step < width + ELEMENTS - 1; step++) {
                const int entering = min(step, width - 1);
                uint bits[ELEMENTS / 8] = {0};
                // From the far end, so that each element reads what its neighbour held after the previous step.
                UNROLL for (int k = ELEMENTS - 1; k >= 0; k--) {
                    const int column = step - k, near = max(k - 1, 0);
                    const CELL up = k == 0 ? border[entering].h : h[near];
                    const CELL insertion = k == 0 ? border[entering].f : f[near];
                    code[k] = k == 0 ? border[entering].code : code[near];
                    const CELL paired = diagonal[k] + scores[k][code[k]];
                    const CELL score = CELL_SCORE(paired, e[k], insertion, least);
                    const uint move = MOVE(score, paired, e[k], least) |
                                      (GAP_EXTENDS(e[k], score, first, extend) ? DELETION_EXTENDS : 0) |
                                      (GAP_EXTENDS(insertion, score, first, extend) ? INSERTION_EXTENDS : 0);
                    bits[k / 8] |= move << 4 * (k % 8);

                    const bool busy = (column >= 0) & (column < width), real = k <= last_row;
                    const bool may_end = ((flags & ENDS_ANYWHERE) != 0) |
                                         ((k == last_row) & ((flags & FREE_TARGET_END) != 0)) |
                                         ((column == last_column) & ((k == last_row) | ((flags & FREE_QUERY_END) != 0)));
                    const bool higher = busy & may_end & (score > peak[k]);
                    peak[k] = higher ? score : peak[k];
                    peak_column[k] = higher ? column + 1 : peak_column[k];
                    // Elements past the last row hand on what they get.
                    h[k] = !busy ? h[k] : real ? score : up;
                    e[k] = !busy ? e[k] : GAP_SCORE(e[k], score, first, extend);
                    f[k] = real ? GAP_SCORE(insertion, score, first, extend) : insertion;
                    diagonal[k] = up;
                }
                if (step >= ELEMENTS - 1) {
                    border[step - (ELEMENTS - 1)].h = h[ELEMENTS - 1];
                    border[step - (ELEMENTS - 1)].f = f[ELEMENTS - 1];
                }
                if (flags & KEEPS_MOVES) {
                    UNROLL for (int word = 0; word < ELEMENTS / 8; word++) {
                        moves[moves_at + word] = bits[word];
                    }
                    moves_at += ELEMENTS / 8;
                }
            }

            // The right border and the rows' peaks leave at the near end. Ties go to the earlier column, then row.
            for (int element = 0; element < min(ELEMENTS, last_row + 1); element++) {
                left_right[left_at + base + element + 1] = (int2)(h[0], e[0]);
                if (peak_column[0] > 0 &&
                    (peak[0] > best_score || (peak[0] == best_score && peak_column[0] < best_column))) {
                    best_score = peak[0];
                    best_row = base + element + 1;
                    best_column = peak_column[0];
                }
                UNROLL for (int k = 0; k < ELEMENTS - 1; k++) {
                    h[k] = h[k + 1];
                    e[k] = e[k + 1];
                    peak[k] = peak[k + 1];
                    peak_column[k] = peak_column[k + 1];
                }
            }
        }

        if (flags & GIVEN_BORDERS) {
            for (int column = 0; column < width; column++) {
                bottom[top_at + column + 1] = (int2)(border[column].h, border[column].f);
            }
        }
        bests[3 * n] = best_score;
        bests[3 * n + 1] = best_row;
        bests[3 * n + 2] = before + best_column;
    }
}

#undef ARRAY
#undef CELL
#undef CELL_MIN
#undef ELEMENTS
