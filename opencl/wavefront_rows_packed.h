// Two 16-bit cells in a word. wavefront_rows.h says what these functions do.
//
// The bias keeps every cell between 0 and 0x7fff (see PackedCells.java), so one 32-bit addition or subtraction serves
// both, and the top bit of each is free to hold a comparison. The floor is applied to the gaps, from which H gets it.
#define TOP_BITS 0x80008000u

INLINE int get_part(int word, int part) {
    return (uint)word >> 16 * part & 0xffff;
}

INLINE int set_part(int word, int part, int cell) {
    return part == 0 ? cell : (word & 0xffff) | (uint)cell << 16;
}

INLINE int spread(int cell) {
    return (uint)cell * 0x10001;
}

INLINE int highest(int a, int b) {
    return as_int(max(as_short2(a), as_short2(b)));
}

// Sets the top bit of each part where a >= b.
INLINE uint reaches(uint a, uint b) {
    return a + TOP_BITS - b;
}

// A where the mask is set, and b elsewhere.
INLINE uint blend(uint mask, uint a, uint b) {
    return (a & mask) | (b & ~mask);
}

INLINE uint part_mask(bool low, bool high) {
    return (low ? 0xffffu : 0) | (high ? 0xffff0000u : 0);
}

// Shifts each part's top bit of `flags` into that part of `bits`, from above.
INLINE uint push_bit(uint bits, uint flags) {
    return blend(TOP_BITS, flags, bits >> 1);
}

INLINE int2 advance(Rows *rows, int2 above, SCORE_SPACE const int *matrix, int2 codes, Costs costs, bool careful,
                    int column, int columns, uint *moves) {
    SCORE_SPACE const int *low = matrix + codes.x, *high = matrix + codes.y;
    uint inside = careful ? part_mask(column < columns, column > 0) : ~0u;
    uint diagonal = rows->corner, h = above.x, f = above.y, bits = 0;
    rows->corner = blend(inside, h, diagonal);
    UNROLL for (int row = 0; row < K; row++) {
        uint paired = diagonal + low[rows->scores[row]] + ((uint)high[rows->scores[K + row]] << 16 * PROFILED);
        uint e = rows->e[row];
        uint real = careful ? part_mask(row < rows->count, K + row < rows->count) : ~0u;
        diagonal = rows->h[row];
        h = blend(real, highest(highest(paired, e), f), h);
        uint opened = highest(h - costs.first, costs.floor);
        uint next_e = highest(e - costs.extend, opened);
        f = blend(real, highest(f - costs.extend, opened), f);
        rows->h[row] = blend(inside, h, diagonal);
        rows->e[row] = blend(inside, next_e, e);

        // The four bits from the lowest up. STOP, DIAGONAL, DELETION and INSERTION are 0 to 3.
        uint goes_on = ~reaches(costs.floor, h), is_diagonal = reaches(paired, h);
        bits = push_bit(bits, goes_on & (is_diagonal | ~reaches(e, h)));
        bits = push_bit(bits, goes_on & ~is_diagonal);
        bits = push_bit(bits, ~reaches(opened, next_e));
        bits = push_bit(bits, ~reaches(opened, f));
        if (row % 4 == 3) {
            UNROLL for (int part = 0; part < PARTS; part++) {
                uint *word = moves + row / 8 * PARTS + part;
                *word = row % 8 == 3 ? get_part(bits, part) : set_part(*word, 1, get_part(bits, part));
            }
        }
    }
    return (int2)(h, f);
}
