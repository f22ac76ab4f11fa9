// The systolic family, for FPGA-style devices: one work-item drives a chain of processing elements.
//
// One array serves Scan, Batch and Tile, so a device needs one image and is never reprogrammed between them.
// Each element holds a query row and its 32 scores. A block of target columns streams through the chain, one a step,
// and the chain then moves down to the next rows.
//
//              t t t t t t t t  ->   target codes, with H and F of the row above, from on-chip memory
//   element 0  . . . . . x
//   element 1  . . . . x             the cells of one step
//   element 2  . . . x
//   element 3  . . x            ->   H and F of the last row, back to on-chip memory
//
//   blocks[n][FIELDS]    what to compute; a matrix's blocks come left to right
//   table[row][32]       substitution scores;  queries[position] is a row of it
//   top, bottom[column]  H, and the F that arrives in the next row; entry 0 is the corner
//   left_right[row]      H, and the E that arrives in the next column; a block replaces its left border by its right
//   moves[step][p / 8]   four traceback bits for each element; the upper two are about the gaps that leave its cell
//   bests[n][3]          the score, row and column of each block's best end
#ifndef P
#define P 16  // elements of the 32-bit array, a multiple of 8
#endif
#ifndef BLOCK
#define BLOCK 1024  // target columns whose border stays on the chip
#endif
#ifndef CELL_BITS
#define CELL_BITS 16  // 16 adds an array of 2 P narrow elements, which local alignments try first; 32 leaves it out
#endif

#include "recurrence.h"

// Raised with every change to the arguments or layouts, since binaries outlive the host code that they came from.
#define VERSION 1
#define CODES 32
#define SINGLE_WORK_ITEM __kernel __attribute__((reqd_work_group_size(1, 1, 1)))

// A block's fields.
#define QUERY_AT 0
#define ROWS 1
#define TARGET_AT 2
#define COLUMNS 3  // of the whole matrix
#define BEFORE 4   // the columns to the left of this block
#define TOP_AT 5
#define LEFT_AT 6
#define MOVES_AT 7
#define FIELDS 8

// Flags, beyond those of path.h.
#define GIVEN_BORDERS 64
#define KEEPS_MOVES 128

// H in the first row or column of a whole matrix, and the gap that leaves it.
int2 edge(int residues, int is_free, int open, int extend) {
    int h = is_free || residues == 0 ? 0 : -open - residues * extend;
    return (int2)(h, h - open - extend);
}

// Tells the host what a precompiled binary was built with.
SINGLE_WORK_ITEM void systolic_parameters(__global int *restrict parameters) {
    parameters[0] = VERSION;
    parameters[1] = P;
    parameters[2] = BLOCK;
    parameters[3] = CELL_BITS;
}

#define ARRAY systolic_s32
#define CELL int
#define CELL_MIN INT_MIN
#define ELEMENTS P
#include "systolic_array.inc"

#if CELL_BITS == 16
#define ARRAY systolic_s16
#define CELL short
#define CELL_MIN SHRT_MIN
#define ELEMENTS (2 * P)
#include "systolic_array.inc"
#endif
