// The substitution scores of lanes_tile.cl for a large alphabet, such as the amino acids.
//
// In one step each lane meets its own target code, so no one shuffle gives a vector of scores. But a lane's rows all meet
// the same code, so their scores lie side by side in that lane's profile. Transposing 16 rows of 16 lanes turns those
// into 16 vectors, for four shuffles each however many codes there are.
//
//   profiles[lane][code][row]   a byte for each score; the rows are padded to a multiple of 16
//   scores[row][column]         the scores of one step
#if defined(WIDE) && LANES >= 16 && CELL_BITS < 32
#define TRANSPOSES 1

#define TWO_PAIRS(n) (n), LANES + (n), (n) + 1, LANES + (n) + 1
#define EIGHT_PAIRS(n) TWO_PAIRS(n), TWO_PAIRS((n) + 2), TWO_PAIRS((n) + 4), TWO_PAIRS((n) + 6)
#define PAIRS16(n) EIGHT_PAIRS(n)
#define PAIRS32(n) PAIRS16(n), PAIRS16((n) + 16)
#define PAIRS64(n) PAIRS32(n), PAIRS32((n) + 32)

// In each block of 16 lanes, takes eight bytes of `a` and of `b` in turn, from lane `first` on.
#define INTERLEAVE(a, b, first) __builtin_shufflevector(a, b, PASTE(PAIRS, LANES)(first))

INLINE void transpose(Bytes *sixteen) {
    UNROLL for (int round = 0; round < 4; round++) {
        Bytes mixed[16];
        UNROLL for (int i = 0; i < 8; i++) {
            mixed[2 * i] = INTERLEAVE(sixteen[i], sixteen[i + 8], 0);
            mixed[2 * i + 1] = INTERLEAVE(sixteen[i], sixteen[i + 8], 8);
        }
        UNROLL for (int i = 0; i < 16; i++) {
            sixteen[i] = mixed[i];
        }
    }
}

// Fills one column of `scores`. `target` has each lane's code; an idle lane's may be anything.
static __attribute__((noinline)) FULL_WIDTH void score_column(
        __global Bytes *restrict scores, __global const char *restrict profiles, __global const CELL *target, int codes,
        int padded_height) {
    uint starts[LANES];
    for (int lane = 0; lane < LANES; lane++) {
        starts[lane] = (lane * codes + min((uint)(uchar)target[lane], (uint)codes - 1)) * padded_height;
    }
    _Pragma("nounroll") for (int row = 0; row < padded_height; row += 16) {
        Bytes sixteen[16];
        UNROLL for (int i = 0; i < 16; i++) {
            union {
                Bytes vector;
                char16 block[LANES / 16];
            } rows;
            UNROLL for (int block = 0; block < LANES / 16; block++) {
                rows.block[block] = *(__global const char16 *)(profiles + row + starts[16 * block + i]);
            }
            sixteen[i] = rows.vector;
        }
        transpose(sixteen);
        UNROLL for (int i = 0; i < 16; i++) {
            scores[(row + i) * COLUMNS] = sixteen[i];
        }
    }
}
#else
#define TRANSPOSES 0
#define score_column(scores, profiles, target, codes, padded_height)
#endif
