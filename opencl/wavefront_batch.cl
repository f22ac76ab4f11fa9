// Aligns independent pairs, one team each, a stripe after another. Pairs come with the most steps first.
//
//   codes[]                          queries and targets
//   jobs[pair]                       see Pair
//   border[column]                   H and F under the stripe above, for a pair of several stripes
//   moves[step][MOVE_WORDS][P]       four bits a cell, in the order of computing, so that a team's stores are adjacent
//   ends[pair]                       the best end (score, row, column, 0): in row 0 or column 0 before, anywhere after
//   paths[]                          a byte a move, from the end back, and then STOP
//   mode                             the flags of path.h
#ifndef MOVES
#define MOVES 0  // 1 stores the moves
#endif
#include "wavefront_rows.h"

typedef struct {
    int query, rows, target, columns;  // offsets into codes, and lengths
    int border, moves, path;           // offsets into those buffers
    int steps;                         // stripes * (columns + P - 1)
} Pair;

// H in row 0 or column 0, with the gap that leaves it at a right angle.
INLINE int2 edge(int length, bool is_free, int first, int extend) {
    int h = is_free || length == 0 ? 0 : -first - (length - 1) * extend;
    return (int2)(h, h - first);
}

__kernel void batch(__global const int *restrict substitutions, __global const uchar *restrict codes,
                    __global const Pair *restrict jobs, __global int2 *restrict border, __global uint *restrict moves,
                    __global int4 *restrict ends, int first_pair, int end_pair, int first, int extend, int mode) {
    PREPARE_EXCHANGE;
    __local int matrix[CODES * MATRIX_STRIDE];
    load_matrix(matrix, substitutions);
    int item = work_item();
    int member = item % P;
    int longest = first_pair + work_group() * ((int)get_local_size(0) / P);
    int index = longest + item / P;
    // A team without a pair repeats the group's first, and stores nothing.
    bool employed = index < end_pair;
    Pair pair = jobs[employed ? index : longest];
    int own_steps = employed ? pair.steps : 0;
    int floor = mode & FLOORED ? 0 : UNREACHABLE;
    border += pair.border;

    // Member 0 alone touches the border and the end.
    End best = member == 0 && employed ? ends[index].xyz : (End)(UNREACHABLE, 0, 0);
    Rows rows;
    int2 above = 0;
    int top = 0, column = -member, code = 0;
    for (int step = 0, steps = jobs[longest].steps; step < steps; step++) {
        BEGIN_STEP;
        int row = top + member * K;
        bool last_stripe = top + K * P >= pair.rows;
        bool running = step < own_steps;
        if (running && column == -member) {
            load_query(&rows, codes + pair.query + min(row, pair.rows), pair.rows - row);
            rows.corner = edge(min(row, pair.rows), mode & FREE_QUERY_START, first, extend).x;
            UNROLL for (int i = 0; i < K; i++) {
                int2 left = edge(min(row + i + 1, pair.rows), mode & FREE_QUERY_START, first, extend);
                rows.h[i] = left.x;
                rows.e[i] = left.y;
            }
            code = codes[pair.target];
        }

        int2 below = 0;
        if (running && (uint)column < (uint)pair.columns) {
            if (member == 0) {
                above = top > 0 ? border[column] : edge(column + 1, mode & FREE_TARGET_START, first, extend);
            }
            __local const int *scores = matrix + code;
            code = codes[pair.target + min(column + 1, pair.columns - 1)];
            uint bits[MOVE_WORDS];
            // Rows past the query's end never beat those before them, so a path that may end anywhere ignores them.
            if (last_stripe && !(mode & ENDS_ANYWHERE)) {
                below = advance(&rows, above, scores, first, extend, floor, true, bits);
            } else {
                below = advance(&rows, above, scores, first, extend, floor, false, bits);
            }
#if MOVES
            UNROLL for (int word = 0; word < MOVE_WORDS; word++) {
                moves[pair.moves + (step * MOVE_WORDS + word) * P + member] = bits[word];
            }
#endif
            bool last_column = column == pair.columns - 1;
            if ((mode & ENDS_ANYWHERE) || (last_column && (mode & FREE_QUERY_END))) {
                best = best_in_column(&rows, best, row + 1, column + 1);
            } else if (last_stripe && member == P - 1 && (last_column || (mode & FREE_TARGET_END))) {
                End bottom = (End)(below.x, pair.rows, column + 1);
                best = beats(bottom, best) ? bottom : best;
            }
        }

        // The exchange is a ring, so member 0 receives the bottom of the stripe.
        above = EXCHANGE(below, member - 1);
        if (running && member == 0 && !last_stripe && column >= P - 1) {
            border[column - (P - 1)] = above;
        }
        if (++column + member == pair.columns + P - 1 && !last_stripe) {
            column = -member;
            top += K * P;
        }
    }

    SHARE_BEST(best, member);
    if (member == 0 && employed) {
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
