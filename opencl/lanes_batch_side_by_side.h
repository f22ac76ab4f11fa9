// One pair in each lane, under match and mismatch scores. The host allows this form only where no 16-bit cell can
// overflow, and where neighbouring cells differ so little that their low bytes are enough for the traceback.
//
//   query[row], target[column]   codes, interleaved; padding and ambiguous codes equal nothing
//   edge[row]                    H and E at the right edge of the previous block of columns
//   bottom[column]               H and F in the last row computed
//   found[stage]                 the best score, and the low and high part of the first block of columns that has it
//   kept[block][row][n]          a byte a cell
//
// 8-bit cells hold a local score up to 255, which is enough for a first stage of rows. In a second stage, whose rows gain
// at most 127, each lane lowers its scores by as much as it could pass 255, which lifts its floor by that much. That
// changes no result: such a lane has already scored more than a path from the lifted floor can reach.

// Codes for what matches nothing. They differ from each other and from A, C, G and T within the low four bits.
#define UNKNOWN_ROW 4
#define UNKNOWN_COLUMN 8

#define CELLS_A_STORE (CELL_BITS == 8 ? 1 : 2)  // low bytes that are kept in the room of one cell
#define COLUMN_BITS (CELL_BITS == 8 ? 7 : 15)

typedef struct {
    __global Cells *query, *target, *edge, *bottom, *found, *kept;
    int rows, columns, split, zero;
} Group;

// One pair's view of its group.
typedef struct {
    __global const CELL *kept;
    int rows, split, zero, lowered;
} Lane;

// The rows and columns that cover all the pairs.
INLINE Pair extent(__global const Pair *pairs, int count) {
    Pair all = {0, 0, 0, 0};
    for (int i = 0; i < count; i++) {
        all.rows = max(all.rows, pairs[i].rows);
        all.columns = max(all.columns, pairs[i].columns);
    }
    all.columns = (all.columns + COLUMNS - 1) / COLUMNS * COLUMNS;
    return all;
}

// Whether the pairs take fewer vector steps side by side than striped. A striped column's scan counts as three steps.
INLINE int side_by_side_pays(const Rules *rules, __global const Pair *pairs, int count) {
    Pair all = extent(pairs, count);
    long cells = (long)all.rows * all.columns;
    int match = rules->header->highest;
    if (cells > rules->header->side_by_side_cells || (CELL_BITS == 8 && all.rows > 255 / match + 127 / match)) {
        return 0;
    }
    long striped = 0;
    AS_WRITTEN
    for (int i = 0; i < count; i++) {
        Pair pair = as_striped(rules, pairs[i]);
        striped += (long)pair.columns * (vectors_for(pair.rows) + 3);
    }
    return cells <= striped * (CELL_BITS == 8 ? 2 : 1);  // striped bytes may overflow
}

INLINE void interleave(__global Cells *to, int lane, __global const char *codes, int length) {
    __global CELL *cell = (__global CELL *)to + lane;
    UNROLL_BY_FOUR
    for (long i = 0; i < length; i++) {
        cell[i * LANES] = codes[i];
    }
}

// Fills rows `after + 1` to `until` in every lane.
OUT_OF_LINE void fill_stage(Rules given, Group group, int after, int until, __global Cells *found) {
    const Rules *rules = &given;
    const Cells extend = SPLAT(rules->extend);
    const Cells first_gap = SPLAT(rules->open + rules->extend);
    const Cells match = SPLAT(rules->header->highest);
    const Cells mismatch = SPLAT(rules->header->lowest);
    char16 by_difference = (char16)((char)rules->header->lowest);  // the score for each exclusive or of two codes
    by_difference.s0 = (char)rules->header->highest;
    Cells corner = SPLAT(group.zero);
    for (int first = 0; first < group.columns; first += COLUMNS) {
        // The codes are read from memory at each row, which leaves the registers to the scores.
        __global const Cells *code = group.target + first;
        Cells diagonal[COLUMNS], f[COLUMNS];
        Cells left;
        Cells peak = SPLAT(group.zero);
        UNROLL
        for (int k = 0; k < COLUMNS; k++) {
            diagonal[k] = corner;
            corner = group.bottom[2 * (first + k)];
            f[k] = group.bottom[2 * (first + k) + 1];
        }
        __global Cells *keep = group.kept + (first * group.rows + after * COLUMNS) / CELLS_A_STORE;
        AS_WRITTEN
        for (long row = after; row < until; row++) {
            __global Cells *edge = group.edge + 2 * row;
            Cells residue = group.query[row];
            left = edge[0];
            Cells e = edge[1];
            UNROLL
            for (int k = 0; k < COLUMNS; k++) {
#if CELL_BITS == 8 && defined(SHUFFLE)
                const Cells score = SHUFFLE(by_difference, residue ^ code[k]);
#else
                const Cells score = residue == code[k] ? match : mismatch;
#endif
                Cells paired = MAX(ADD_SAT(diagonal[k], score), f[k]);
                diagonal[k] = left;
                left = MAX(paired, e);
#if CELL_BITS == 8
                *keep++ = left;
#else
                if (k % 2 == 1) {
                    *keep++ = (diagonal[k] & SPLAT(0xff)) | (left << SPLAT(8));
                }
#endif
                // As in the striped form, gaps need to follow each other in one order only.
                e = MAX(SUB_SAT(e, extend), SUB_SAT(paired, first_gap));
                f[k] = MAX(SUB_SAT(f[k], extend), SUB_SAT(paired, first_gap));
                peak = MAX(peak, paired);
            }
            edge[0] = left;
            edge[1] = e;
        }
        UNROLL
        for (int k = 0; k < COLUMNS; k++) {
            group.bottom[2 * (first + k)] = k + 1 < COLUMNS ? diagonal[k + 1] : left;
            group.bottom[2 * (first + k) + 1] = f[k];
        }
        found[1] = peak > found[0] ? SPLAT(first & CELL_MAX) : found[1];
        found[2] = peak > found[0] ? SPLAT(first >> COLUMN_BITS) : found[2];
        found[0] = MAX(found[0], peak);
    }
}

INLINE Group fill_group(
        const Rules *rules,
        __global const Pair *pairs,
        int count,
        __global const char *residues,
        __global Cells *scratch) {
    const Pair all = extent(pairs, count);
    const Cells first_gap = SPLAT(rules->open + rules->extend);
    Group group;
    group.rows = all.rows;
    group.columns = all.columns;
    group.split = CELL_BITS == 8 ? min(all.rows, 255 / rules->header->highest) : all.rows;
    group.zero = rules->mode & FLOORED ? CELL_MIN : 0;  // saturation is the floor
    group.query = scratch;
    group.target = group.query + all.rows;
    group.edge = group.target + all.columns;
    group.bottom = group.edge + 2 * all.rows;
    group.found = group.bottom + 2 * all.columns;
    group.kept = group.found + 7;
    for (int i = 0; i < all.rows + all.columns; i++) {
        group.query[i] = SPLAT(CODES);
    }
    for (int lane = 0; lane < count; lane++) {
        interleave(group.query, lane, residues + pairs[lane].query, pairs[lane].rows);
        interleave(group.target, lane, residues + pairs[lane].target, pairs[lane].columns);
    }
    for (int row = 0; row < all.rows; row++) {
        group.query[row] = group.query[row] < SPLAT(rules->plain_codes) ? group.query[row] : SPLAT(UNKNOWN_ROW);
        group.edge[2 * row] = SPLAT(group.zero + border(rules, FREE_QUERY_START, row + 1));
        group.edge[2 * row + 1] = SUB_SAT(group.edge[2 * row], first_gap);
    }
    for (int column = 0; column < all.columns; column++) {
        group.target[column] = group.target[column] < SPLAT(rules->plain_codes) ? group.target[column] : SPLAT(UNKNOWN_COLUMN);
        group.bottom[2 * column] = SPLAT(group.zero + border(rules, FREE_TARGET_START, column + 1));
        group.bottom[2 * column + 1] = SUB_SAT(group.bottom[2 * column], first_gap);
    }
    for (int i = 0; i < 7; i++) {
        group.found[i] = SPLAT(i == 0 || i == 3 ? group.zero : 0);
    }
    fill_stage(*rules, group, 0, group.split, group.found);
    if (group.split < all.rows) {
        const Cells safe = SPLAT(CELL_MAX - (all.rows - group.split) * rules->header->highest);
        const Cells lowered = group.found[6] = MAX(group.found[0], safe) - safe;
        for (int i = 0; i < 2 * all.columns; i++) {
            group.bottom[i] = SUB_SAT(group.bottom[i], lowered);
        }
        fill_stage(*rules, group, group.split, all.rows, group.found + 3);
    }
    return group;
}

INLINE int in_lane(__global const Cells *cells, int lane) {
    return ((__global const CELL *)cells)[lane];
}

INLINE Lane lane_of(const Group *group, int lane) {
    Lane one = {(__global const CELL *)group->kept + lane, group->rows, group->split, group->zero, 0};
    one.lowered = in_lane(group->found + 6, lane);
    return one;
}

// The score of an inner cell. Of a 16-bit cell only the low byte was kept, so `near` must be within 127 of it.
INLINE int lane_score(const Lane *lane, int row, int column, int near) {
    uint j = column - 1;
    int cell = lane->kept[((j / COLUMNS * lane->rows + row - 1) * COLUMNS + j % COLUMNS) / CELLS_A_STORE * LANES];
#if CELL_BITS == 8
    return cell - lane->zero + (row > lane->split ? lane->lowered : 0);
#else
    return near + (char)((cell >> (j % 2 * 8)) - near);
#endif
}

INLINE Cell stage_best(const Group *group, int stage, int lane) {
    __global const Cells *found = group->found + 3 * stage;
    Cell best = {in_lane(found, lane) - group->zero + stage * in_lane(group->found + 6, lane), 0, 0};
    best.column = (in_lane(found + 2, lane) << COLUMN_BITS) + in_lane(found + 1, lane) + 1;
    return best;
}

INLINE Cell lane_end(const Rules *rules, const Group *group, const Lane *kept, int lane, Pair pair) {
    Cell best = first_end(rules, pair.rows);
    if (rules->mode & ENDS_ANYWHERE) {
        Cell end = stage_best(group, 0, lane);
        Cell lower = stage_best(group, 1, lane);
        end = lower.score > end.score || (lower.score == end.score && lower.column < end.column) ? lower : end;
        for (int last = end.column + COLUMNS - 1; end.score > 0 && end.column <= last; end.column++) {
            int score = in_lane(group->bottom + 2 * (end.column - 1), lane) - group->zero;
            for (int row = group->rows; row * rules->header->highest >= end.score; row--) {
                score = lane_score(kept, row, end.column, score);
                end.row = score == end.score ? row : end.row;
            }
            if (end.row > 0) {
                return end;
            }
        }
        return best;
    }
    int score = border(rules, FREE_QUERY_START, pair.rows);
    for (int column = 1; column < pair.columns && (rules->mode & FREE_TARGET_END); column++) {
        score = lane_score(kept, pair.rows, column, score);
        offer(&best, score, pair.rows, column);
    }
    score = border(rules, FREE_TARGET_START, pair.columns);
    for (int row = 0; row <= pair.rows; row++) {
        score = row == 0 ? score : lane_score(kept, row, pair.columns, score);
        if (row == pair.rows || (rules->mode & FREE_QUERY_END)) {
            offer(&best, score, row, pair.columns);
        }
    }
    return best;
}
