// The substitution scores of lanes_tile.cl for a large alphabet, such as the amino acids.
//
// In one step each lane meets its own target code, so no one shuffle gives a vector of scores. But a lane's rows all meet
// the same code, so their scores lie side by side in that lane's profile. Transposing those costs the same
// however many codes there are.
//
//   profiles[lane][code][row]   a byte for each score; the rows are padded to a multiple of 16
//   scores[row][column]         the scores of one step
#include "lanes_transpose.h"

// Fills one column of `scores`. `target` has each lane's code; an idle lane's may be anything.
OUT_OF_LINE void score_column(
        __global Bytes *restrict scores, __global const char *restrict profiles, __global const CELL *target, int codes,
        int padded_height) {
    uint starts[LANES];
    for (int lane = 0; lane < LANES; lane++) {
        starts[lane] = (lane * codes + min((uint)(uchar)target[lane], (uint)codes - 1)) * padded_height;
    }
    _Pragma("nounroll") for (int row = 0; row < padded_height; row += 16) {
        Bytes sixteen[16];
        transpose(sixteen, profiles + row, starts);
        UNROLL for (int i = 0; i < 16; i++) {
            scores[(row + i) * COLUMNS] = sixteen[i];
        }
    }
}
