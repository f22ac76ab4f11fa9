// Vectors of cells for the lanes family.
//
// Under Clang a vector may be wider than OpenCL's 16 elements, and byte look-ups use the CPU's shuffle.
// Every other compiler gets plain OpenCL 1.2, with at most 16 lanes.
#ifndef CELL_BITS
#define CELL_BITS 8  // 8, 16 or 32
#endif
#ifndef LANES
#define LANES 16  // cells in a vector
#endif
#ifndef PLAIN
#define PLAIN 0  // 1 keeps to OpenCL 1.2 even under Clang
#endif

#define PASTE_(a, b) a##b
#define PASTE(a, b) PASTE_(a, b)
#define INLINE static inline __attribute__((always_inline))
#define UNROLL _Pragma("unroll")

#if CELL_BITS == 8
#define CELL char
#elif CELL_BITS == 16
#define CELL short
#else
#define CELL int
#endif
#define CELL_MAX ((int)((1u << (CELL_BITS - 1)) - 1))
#define CELL_MIN (-CELL_MAX - 1)

#if !PLAIN && defined(__has_builtin)
#if __has_builtin(__builtin_elementwise_add_sat)
#define WIDE 1
#endif
#endif

#ifdef WIDE
typedef CELL Cells __attribute__((ext_vector_type(LANES)));
typedef char Bytes __attribute__((ext_vector_type(LANES)));
#define MAX(a, b) __builtin_elementwise_max(a, b)
#define MIN(a, b) __builtin_elementwise_min(a, b)
#define ADD_SAT(a, b) __builtin_elementwise_add_sat(a, b)
#define SUB_SAT(a, b) __builtin_elementwise_sub_sat(a, b)
#define WIDEN(bytes) __builtin_convertvector(bytes, Cells)
#define NARROW(cells) __builtin_convertvector(cells, Bytes)
#else
typedef PASTE(CELL, LANES) Cells;
typedef PASTE(char, LANES) Bytes;
#define MAX(a, b) max(a, b)
#define MIN(a, b) min(a, b)
#define ADD_SAT(a, b) add_sat(a, b)
#define SUB_SAT(a, b) sub_sat(a, b)
#define WIDEN(bytes) PASTE(convert_, PASTE(CELL, LANES))(bytes)
#define NARROW(cells) PASTE(convert_char, LANES)(cells)
#endif
#define SPLAT(value) ((Cells)((CELL)(value)))

#if defined(WIDE) && defined(__AVX512BW__) && LANES * CELL_BITS == 512
#define FULL_WIDTH __attribute__((min_vector_width(512)))  // else LLVM splits each vector in two
#else
#define FULL_WIDTH
#endif
#ifdef WIDE
#define OUT_OF_LINE static __attribute__((noinline)) FULL_WIDTH  // a hot loop gets the registers to itself
#else
#define OUT_OF_LINE static
#endif

// SHUFFLE(table, index) gives table[index] in each lane for an index below 16, and 0 for a negative one.
#if defined(WIDE) && LANES == 64 && defined(__AVX512BW__)
#define SHUFFLE_BYTES __builtin_ia32_pshufb512
#define REPEAT(table) __builtin_shufflevector(table, table, SIXTEEN, SIXTEEN, SIXTEEN, SIXTEEN)
#elif defined(WIDE) && LANES == 32 && defined(__AVX2__)
#define SHUFFLE_BYTES __builtin_ia32_pshufb256
#define REPEAT(table) __builtin_shufflevector(table, table, SIXTEEN, SIXTEEN)
#elif defined(WIDE) && LANES == 16 && defined(__SSSE3__)
#define SHUFFLE_BYTES __builtin_ia32_pshufb128
#define REPEAT(table) (table)
#endif
#ifdef SHUFFLE_BYTES
#define SIXTEEN 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15
typedef char Register __attribute__((vector_size(LANES)));
#define SHUFFLE(table, index) \
    __builtin_astype(SHUFFLE_BYTES(__builtin_astype(REPEAT(table), Register), __builtin_astype(index, Register)), Bytes)
#endif

// Each lane's entry in an aligned row of 32 bytes; every code is below `codes`.
INLINE Bytes look_up(__global const char *row, Bytes code, int codes) {
#ifdef SHUFFLE
    __global const char16 *halves = (__global const char16 *)row;
    if (codes <= 16) {
        return SHUFFLE(halves[0], code);
    }
    // Adding 112 makes the codes from 16 up negative; taking 16 away does that to the rest.
    return SHUFFLE(halves[0], code + (Bytes)((char)112)) | SHUFFLE(halves[1], code - (Bytes)((char)16));
#else
    union {
        Bytes vector;
        char lane[LANES];
    } entry = {code};
    for (int lane = 0; lane < LANES; lane++) {
        entry.lane[lane] = row[entry.lane[lane]];
    }
    return entry.vector;
#endif
}
