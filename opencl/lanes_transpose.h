// Turns 16 bytes of each lane's own into 16 vectors, for four shuffles a vector. It needs lanes.h.
#if defined(WIDE) && LANES >= 16
#define TRANSPOSES 1

#define TWO_PAIRS(n) (n), LANES + (n), (n) + 1, LANES + (n) + 1
#define EIGHT_PAIRS(n) TWO_PAIRS(n), TWO_PAIRS((n) + 2), TWO_PAIRS((n) + 4), TWO_PAIRS((n) + 6)
#define PAIRS16(n) EIGHT_PAIRS(n)
#define PAIRS32(n) PAIRS16(n), PAIRS16((n) + 16)
#define PAIRS64(n) PAIRS32(n), PAIRS32((n) + 32)

// In each block of 16 lanes, takes eight bytes of `a` and of `b` in turn, from lane `first` on.
#define INTERLEAVE(a, b, first) __builtin_shufflevector(a, b, PASTE(PAIRS, LANES)(first))

// Sets lane l of sixteen[n] to bytes[starts[l] + n]. Each lane's bytes must start at a multiple of 16.
INLINE void transpose(Bytes *sixteen, __global const char *bytes, const uint *starts) {
    UNROLL for (int i = 0; i < 16; i++) {
        union {
            Bytes vector;
            char16 block[LANES / 16];
        } loaded;
        UNROLL for (int block = 0; block < LANES / 16; block++) {
            loaded.block[block] = *(__global const char16 *)(bytes + starts[16 * block + i]);
        }
        sixteen[i] = loaded.vector;
    }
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
#else
#define TRANSPOSES 0

INLINE void transpose(Bytes *sixteen, __global const char *bytes, const uint *starts) {
    for (int i = 0; i < 16 * LANES; i++) {
        ((char *)sixteen)[i] = bytes[starts[i % LANES] + i / LANES];
    }
}
#endif
