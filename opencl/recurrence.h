// Gotoh's recurrence for one cell, or one vector of cells. `first` is the cost of a gap's first residue.
//
//   E = max(E to the left - extend, H to the left - first)     ends in a deletion
//   F = max(F above - extend, H above - first)                 ends in an insertion
//   H = max(H on the diagonal + substitution, E, F, floor)
#include "path.h"

#ifndef INLINE
#define INLINE static inline __attribute__((always_inline))
#endif
#ifndef UNROLL
#define UNROLL _Pragma("unroll")
#endif

// Below every reachable 32-bit score, yet far from wrapping round.
#define UNREACHABLE (-1500000000)

// For cells that do not saturate. Narrow ones may wrap, but only after a score that the host takes for an overflow.
#define GAP_SCORE(gap, h, first, extend) max((gap) - (extend), (h) - (first))
#define CELL_SCORE(paired, e, f, floor) max(max(paired, floor), max(e, f))

// The two parts of the four traceback bits of a cell.
#define MOVE(h, paired, e, floor) ((h) == (floor) ? STOP : (h) == (paired) ? DIAGONAL : (h) == (e) ? DELETION : INSERTION)
#define GAP_EXTENDS(gap, h, first, extend) ((gap) - (extend) > (h) - (first))
