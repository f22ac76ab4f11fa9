// Aligns independent pairs, one team each, a stripe after another. Pairs come with the most steps first.
//
//   substitutions[row][code]         the matrix; or if PROFILED a row of zeros, and then the profiles' rows
//   codes[]                          queries and targets
//   jobs[pair]                       see Pair
//   border[column]                   H and F under the stripe above, for a pair of several stripes
//   moves[step][MOVE_WORDS][P] four bits a cell, in the order of computing, so that a team's stores are adjacent
//   ends[pair]                       the best end (score, row, column, bias): in row 0 or column 0 before, anywhere after
//   paths[]                          a byte a move, from the end back, and then STOP
//   floor                            the lowest cell, with its bias
//   mode                             the flags of path.h
#ifndef MOVES
#define MOVES 0  // 1 stores the moves
#endif
#include "wavefront_rows.h"

typedef struct {
    int query, rows, target, columns;  // offsets into codes, and lengths; a profile's offset is its first row
    int border, moves, path;           // offsets into those buffers
    int steps;                         // stripes * (columns + P - 1)
} Pair;

// The cell for H in row 0 or column 0, with the gap that leaves it at a right angle.
INLINE int2 edge(int length, bool is_free, int first, int extend, int bias) {
    int h = bias + (is_free || length == 0 ? 0 : -first - (length - 1) * extend);
    return (int2)(h, h - first);
}

__kernel void batch(__global const int *restrict substitutions, __global const uchar *restrict codes,
                    __global const Pair *restrict jobs, __global int2 *restrict border, __global uint *restrict moves,
                    __global int4 *restrict ends, int first_pair, int end_pair, int first, int extend, int floor,
                    int mode) {
    PREPARE_EXCHANGE;
#if PROFILED
    __global const int *matrix = substitutions;
#else
    __local int matrix[PARTS * MATRIX_WORDS];
    load_matrix(matrix, substitutions);
#endif
    int place = work_item();
    int item = place % ITEMS, member = item * PARTS;
    int longest = first_pair + work_group() * ((int)get_local_size(0) / ITEMS);
    int index = longest + place / ITEMS;
    // A team without a pair repeats the group's first, and stores nothing.
    bool employed = index < end_pair;
    Pair pair = jobs[employed ? index : longest];
    int own_steps = employed ? pair.steps : 0;
    Costs costs = {spread(first), spread(extend), spread(floor)};
    bool free_left = mode & FREE_QUERY_START;
    // From which 1-based column on any cell may end a path, and from which a cell of the last row may.
    int any_from = mode & ENDS_ANYWHERE ? 1 : mode & FREE_QUERY_END ? pair.columns : INT_MAX;
    int bottom_from = (mode & ENDS_ANYWHERE) || item < ITEMS - 1 ? INT_MAX : mode & FREE_TARGET_END ? 1 : pair.columns;
    border += pair.border;

    // Work-item 0 alone touches the border and the end.
    int4 seed = item == 0 && employed ? ends[index] : (int4)(UNREACHABLE, 0, 0, 0);
    End best = seed.xyz;
    int bias = PARTS == 1 ? 0 : EXCHANGE(seed.ww, 0).x;
    Rows rows;
    int2 handed = 0, below = 0, code = 0;
    int top = 0, column = -member;
    for (int step = 0, steps = jobs[longest].steps; step < steps; step++) {
        BEGIN_STEP;
        int row = top + member * K;
        bool last_stripe = top + K * P >= pair.rows;
        bool running = step < own_steps;
        if (running && column == -member) {
#if PROFILED
            load_profile(&rows, pair.query + row, pair.rows - row);
#else
            load_query(&rows, codes + pair.query + min(row, pair.rows), pair.rows - row);
#endif
            UNROLL for (int i = 0; i < PARTS * K; i++) {
                if (i % K == 0) {
                    int corner = edge(min(row + i, pair.rows), free_left, first, extend, bias).x;
                    rows.corner = set_part(i < K ? 0 : rows.corner, i / K, corner);
                }
                int2 left = edge(min(row + i + 1, pair.rows), free_left, first, extend, bias);
                rows.h[i % K] = set_part(i < K ? 0 : rows.h[i % K], i / K, left.x);
                rows.e[i % K] = set_part(i < K ? 0 : rows.e[i % K], i / K, max(left.y, floor));
            }
            code = codes[pair.target];
        }

        if (running && (uint)column < (uint)(pair.columns + PARTS - 1)) {
            if (item == 0) {
                int at = min(column, pair.columns - 1);
                handed = top > 0 ? border[at] : edge(at + 1, mode & FREE_TARGET_START, first, extend, bias);
            }
            int2 above = above_members(handed, below), used = code;
            code = (int2)(codes[pair.target + min(column + 1, pair.columns - 1)], code.x);
            uint bits[PARTS * MOVE_WORDS];
            // Rows past the query's end never beat those before them, so a path that may end anywhere ignores them.
            if ((last_stripe && !(mode & ENDS_ANYWHERE)) || is_ramp(column + member, pair.columns)) {
                below = advance(&rows, above, matrix, used, costs, true, column, pair.columns, bits);
            } else {
                below = advance(&rows, above, matrix, used, costs, false, column, pair.columns, bits);
            }
#if MOVES
            UNROLL for (int i = 0; i < PARTS * MOVE_WORDS; i++) {
                moves[pair.moves + (step * MOVE_WORDS + i / PARTS) * P + member + i % PARTS] = bits[i];
            }
#endif
            if (column + 1 >= any_from) {
                best = best_of_step(&rows, best, row + 1, column + 1, any_from, pair.columns, bias);
            }
            End bottom = (End)(last_member(below).x - bias, pair.rows, column + 2 - PARTS);
            best = last_stripe && bottom.z >= bottom_from && beats(bottom, best) ? bottom : best;
        }

        // The exchange is a ring, so work-item 0 receives the bottom of the stripe.
        handed = EXCHANGE(last_member(below), item - 1);
        if (running && item == 0 && !last_stripe && column >= P - 1) {
            border[column - (P - 1)] = handed;
        }
        if (++column + member == pair.columns + P - 1 && !last_stripe) {
            column = -member;
            top += K * P;
        }
    }

    SHARE_BEST(best, item);
    if (item == 0 && employed) {
        ends[index] = (int4)(best, 0);
    }
}

#if MOVES
// Follows the moves back from each end, one work-item a pair, so that only paths cross the bus.
__kernel void walk(__global const Pair *restrict jobs, __global const uint *restrict moves,
                   __global const int4 *restrict ends, __global uchar *restrict paths, int first_pair, int end_pair) {
    int index = first_pair + get_global_id(0);
    if (index >= end_pair) {
        return;
    }
    Pair pair = jobs[index];
    int row = ends[index].y - 1, column = ends[index].z - 1, move = DIAGONAL;
    paths += pair.path;
    while (row >= 0 && column >= 0) {
        int member = row / K % P;
        int step = row / (K * P) * (pair.columns + P - 1) + column + member;
        uint bits = moves[pair.moves + (step * MOVE_WORDS + row % K / 8) * P + member] >> row % K % 8 * 4;
        bool extends = (move == DELETION && (bits & DELETION_EXTENDS)) || (move == INSERTION && (bits & INSERTION_EXTENDS));
        move = extends ? move : bits & 3;
        if (move == STOP) {
            break;
        }
        *paths++ = move;
        row -= move != DELETION;
        column -= move != INSERTION;
    }
    *paths = STOP;
}
#endif
