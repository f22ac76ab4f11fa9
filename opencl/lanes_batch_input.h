// The input of lanes_batch.cl, and the rules for its borders and ends. The host's twin is LanesBatch.java.

#define CODES 32
#define UNREACHABLE (-1100000000)  // below every score, and far from wrapping round
#define OVERFLOWED INT_MIN

typedef struct {
    char by_target[CODES][CODES];  // scores by target and query code, if they fit a byte
    char by_query[CODES][CODES];   // the same by query and target code
    int table[CODES][CODES];       // scores by query and target code
    int pairs, open, extend, mode, path;
    int codes, plain_codes;  // the alphabet's size, and how many of its codes are identical to themselves
    int lowest, highest;     // substitution scores
    int side_by_side_cells;          // the largest matrix that may go side by side; 0 unless scores are match and mismatch
    int block_bytes;         // the largest striped matrix to keep whole
    int extra_numbers;       // how many numbers of profiles and barred rows follow the header
} Header;

typedef struct {
    int query, rows, target, columns;
    int profile;  // where CODES scores for each query position start among the extra numbers; negative to use the tables
    int barred;   // where the numbers of BarredRows.java start among them; negative if no pair of residues is barred
} Pair;

// A private copy of the header's numbers, which no store can alias.
typedef struct {
    __global const Header *header;
    int open, extend, mode, path, plain_codes;
} Rules;

typedef struct {
    int score, row, column;
} Cell;

INLINE Rules rules_of(__global const Header *header) {
    Rules rules = {header, header->open, header->extend, header->mode, header->path, header->plain_codes};
    return rules;
}

// A pair's profile or barred rows; null for a negative offset.
INLINE __global const int *extra_at(__global const Header *header, int offset) {
    return offset < 0 ? 0 : (__global const int *)(header + 1) + offset;
}

// The score on the border along one sequence (FREE_QUERY_START or FREE_TARGET_START), after `residues` of its residues.
INLINE int border(const Rules *rules, int free_start, int residues) {
    return residues == 0 || (rules->mode & free_start) ? 0 : -rules->open - residues * rules->extend;
}

// The best place to end before the first column has been computed.
INLINE Cell first_end(const Rules *rules, int rows) {
    Cell origin = {0, 0, 0};
    Cell corner = {rules->mode & FREE_TARGET_END ? border(rules, FREE_QUERY_START, rows) : UNREACHABLE, rows, 0};
    return rules->mode & ENDS_ANYWHERE ? origin : corner;
}

// Cells are offered in the order of the tie rules, so the first of the best stays.
INLINE void offer(Cell *best, int score, int row, int column) {
    if (score > best->score) {
        best->score = score;
        best->row = row;
        best->column = column;
    }
}
