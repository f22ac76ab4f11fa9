// Aligns independent pairs, on one work-item, in one of two forms:
//
//   side by side   one pair in each lane; for short DNA, where a comparison gives the scores
//   striped        all lanes share a pair; for everything else, since a table look-up with a different query and
//                  target in each lane costs more than the recurrence
//
// Both forms keep the cells themselves (or their low bytes) for the traceback. That takes no arithmetic, where moves
// take four comparisons a cell.
//
//   job             a Job, then a Pair for each pair
//   residues        the codes of all sequences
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
#include "lanes_batch_walk.h"
#include "lanes_batch_striped.h"
#if CELL_BITS == 16
#include "lanes_batch_side.h"
#endif

#if defined(WIDE) && defined(__AVX512BW__) && VECTOR_BYTES == 64
__attribute__((min_vector_width(512)))  // else LLVM splits each vector in two
#endif
__kernel void align_pairs(
        __global const Job *restrict job,
        __global const char *restrict residues,
        __global Cells *restrict scratch,
        __global int *restrict results) {
    __global int *out = results + 1;
    const Rules rules = rules_of(job);
    __global const Pair *pairs = (__global const Pair *)(job + 1);
    for (int first = 0; first < job->pairs; first += LANES) {
        int count = min(LANES, job->pairs - first);
#if CELL_BITS == 16
        if (side_by_side_pays(&rules, pairs + first, count)) {
            out = align_side_by_side(&rules, pairs + first, count, residues, scratch, out);
            continue;
        }
#endif
        out = align_striped(&rules, pairs + first, count, residues, scratch, out);
    }
    results[0] = out - results - 1;
}
