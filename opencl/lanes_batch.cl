// Aligns independent pairs, on one work-item, in one of two forms:
//
//   side by side   one pair in each lane; for short DNA, where a comparison gives the scores
//   striped        all lanes share a pair; for everything else, since a table look-up with a different query and
//                  target in each lane costs more than the recurrence
//
// Both forms keep the cells themselves (or their low bytes) for the traceback. That takes no arithmetic, where moves
// take four comparisons a cell.
//
//   input           a Header, any profiles and barred rows, a Pair for each pair, then the codes of all sequences
//   results         how many numbers follow; then for each pair a result (see put_result) and its runs, last to first
#ifndef VECTOR_BYTES
#define VECTOR_BYTES 32  // the size of a vector register
#endif
#ifndef COLUMNS
#define COLUMNS 4  // side by side: target columns held in registers; even
#endif
#ifndef CELL_BITS
#define CELL_BITS 16
#endif

#if !PLAIN && defined(__has_builtin)
#if __has_builtin(__builtin_elementwise_add_sat) && __has_builtin(__builtin_reduce_max)
#define MOST_LANES 64
#endif
#endif
#ifndef MOST_LANES
#define MOST_LANES 16
#undef PLAIN
#define PLAIN 1
#endif
#if VECTOR_BYTES * 8 / CELL_BITS >= 64 && MOST_LANES >= 64
#define LANES 64
#elif VECTOR_BYTES * 8 / CELL_BITS >= 32 && MOST_LANES >= 32
#define LANES 32
#elif VECTOR_BYTES * 8 / CELL_BITS >= 16
#define LANES 16
#elif VECTOR_BYTES * 8 / CELL_BITS >= 8
#define LANES 8
#else
#define LANES 4
#endif

#include "lanes.h"
#include "path.h"

#ifdef WIDE
#define AS_WRITTEN _Pragma("clang loop vectorize(disable) unroll(disable)")  // the next loop is not transformed
#define UNROLL_BY_FOUR _Pragma("clang loop vectorize(disable) unroll_count(4)")
#else
#define AS_WRITTEN
#define UNROLL_BY_FOUR
#endif

#include "lanes_batch_input.h"
#include "lanes_batch_striped.h"
#include "lanes_batch_side_by_side.h"
#include "lanes_batch_walk.h"

INLINE __global int *put_alignment(
        const Rules *rules, KeptScores kept, Pair pair, __global const char *residues, Cell end, __global int *out) {
    return rules->path && end.score != OVERFLOWED
            ? put_path(rules, &kept, pair, residues, end, out)
            : put_result(out, end, 0, 0, 0);
}

INLINE __global int *align_side_by_side(
        const Rules *rules,
        __global const Pair *pairs,
        int count,
        __global const char *residues,
        __global Cells *scratch,
        __global int *out) {
    const Group group = fill_group(rules, pairs, count, residues, scratch);
    for (int i = 0; i < count; i++) {
        const Lane lane = lane_of(&group, i);
        const KeptScores kept = {0, &lane};
        out = put_alignment(rules, kept, pairs[i], residues, lane_end(rules, &group, &lane, i, pairs[i]), out);
    }
    return out;
}

INLINE int is_one_block(const Rules *rules, Pair given) {
    Pair pair = as_striped(rules, given);
    return block_width(rules, pair) == pair.columns;
}

INLINE __global int *align_striped(
        const Rules *rules,
        __global const Pair *pairs,
        int count,
        __global const char *residues,
        __global Cells *scratch,
        __global int *out) {
    for (int first = 0; first < count;) {
        const int both = first + 1 < count && is_one_block(rules, pairs[first]) && is_one_block(rules, pairs[first + 1]);
        Stripes two[2];
        __global Cells *rest = begin_stripes(*rules, two, pairs[first], residues, scratch);
        if (both) {
            begin_stripes(*rules, two + 1, pairs[first + 1], residues, rest);
            fill_two(*rules, two, two + 1);
        } else {
            fill_alone(rules, two);
        }
        AS_WRITTEN
        for (int i = 0; i <= both; i++, first++) {
            const KeptScores kept = {two + i, 0};
            const Cell none = {OVERFLOWED, 0, 0};
            const Cell end = has_overflowed(two + i) ? none : stripes_end(rules, two + i);
            out = put_alignment(rules, kept, pairs[first], residues, end, out);
        }
    }
    return out;
}

FULL_WIDTH __kernel void align_pairs(
        __global const Header *restrict header,
        __global Cells *restrict scratch,
        __global int *restrict results) {
    const Rules rules = rules_of(header);
    __global const Pair *pairs = (__global const Pair *)(extra_at(header, 0) + header->extra_numbers);
    __global const char *residues = (__global const char *)(pairs + header->pairs);
    __global int *out = results + 1;
    for (int first = 0; first < header->pairs; first += LANES) {
        int count = min(LANES, header->pairs - first);
        out = CELL_BITS < 32 && side_by_side_pays(&rules, pairs + first, count)
                ? align_side_by_side(&rules, pairs + first, count, residues, scratch, out)
                : align_striped(&rules, pairs + first, count, residues, scratch, out);
    }
    results[0] = out - results - 1;
}
