// One pair in each lane, in 16-bit cells, under match and mismatch scores. The host allows this form only where no
// cell can overflow and neighbouring cells differ by little, so that their low bytes are enough for the traceback.
//
//   query[row], target[column]   codes, interleaved; padding and ambiguous codes equal nothing
//   edge[row]                    H and E at the right edge of the previous block of columns
//   bottom[column]               H in the group's last row
//   kept[block][row][n]          the low bytes of columns 2n and 2n + 1 of a block

INLINE Pair extent(__global const Pair *pairs, int count) {
    Pair all = {0, 0, 0, 0};
    for (int i = 0; i < count; i++) {
        all.rows = max(all.rows, pairs[i].rows);
        all.columns = max(all.columns, pairs[i].columns);
    }
    all.columns = (all.columns + COLUMNS - 1) / COLUMNS * COLUMNS;
    return all;
}

// Compares the two forms by their vector operations: 12 for a vector of cells, and about 36 for a striped column's scan.
INLINE int side_by_side_pays(const Rules *rules, __global const Pair *pairs, int count) {
    Pair all = extent(pairs, count);
    long cells = (long)all.rows * all.columns;
    long striped = 0;
    for (int i = 0; i < count; i++) {
        striped += (long)pairs[i].columns * (vectors_for(pairs[i].rows) + 3);
    }
    return cells <= rules->job->side_cells && cells <= striped;
}

INLINE void interleave(__global Cells *to, int lane, __global const char *codes, int length) {
    for (int i = 0; i < length; i++) {
        ((__global CELL *)to)[i * LANES + lane] = codes[i];
    }
}

// Finds where a lane's pair ends, given its best score anywhere and the first column with that score.
INLINE Cell side_end(const Rules *rules, const Kept *kept, Pair pair, Cell anywhere, int bottom) {
    Cell best = first_end(rules, pair.rows);
    if (rules->end & FREE_ANYWHERE) {
        int score = bottom;
        for (int row = kept->vectors; anywhere.score > 0 && row * rules->job->highest >= anywhere.score; row--) {
            score = score_at(rules, kept, row, anywhere.column, score);
            anywhere.row = score == anywhere.score ? row : anywhere.row;
        }
        return anywhere.score > 0 ? anywhere : best;
    }
    int score = border(rules, FREE_QUERY, pair.rows);
    for (int column = 1; column < pair.columns && (rules->end & FREE_TARGET); column++) {
        score = score_at(rules, kept, pair.rows, column, score);
        offer(&best, score, pair.rows, column);
    }
    for (int row = 0; row <= pair.rows; row++) {
        score = score_at(rules, kept, row, pair.columns, score);
        if (row == pair.rows || (rules->end & FREE_QUERY)) {
            offer(&best, score, row, pair.columns);
        }
    }
    return best;
}

INLINE __global int *align_side_by_side(
        const Rules *rules,
        __global const Pair *pairs,
        int count,
        __global const char *residues,
        __global Cells *scratch,
        __global int *out) {
    const Pair all = extent(pairs, count);
    const int zero = rules->start & FREE_ANYWHERE ? CELL_MIN : 0;  // saturation is the floor
    const Cells extend = SPLAT(rules->extend);
    const Cells open = SPLAT(rules->open + rules->extend);
    const Cells match = SPLAT(rules->job->highest);
    const Cells mismatch = SPLAT(rules->job->lowest);
    __global Cells *query = scratch;
    __global Cells *target = query + all.rows;
    __global Cells *edge = target + all.columns;
    __global Cells *bottom = edge + 2 * all.rows;
    __global Cells *found = bottom + all.columns;
    __global Cells *kept = found + 2;
    for (int i = 0; i < all.rows + all.columns; i++) {
        query[i] = SPLAT(CODES);
    }
    for (int lane = 0; lane < count; lane++) {
        interleave(query, lane, residues + pairs[lane].query, pairs[lane].rows);
        interleave(target, lane, residues + pairs[lane].target, pairs[lane].columns);
    }
    for (int row = 0; row < all.rows; row++) {
        query[row] = query[row] < SPLAT(rules->plain_codes) ? query[row] : SPLAT(-1);
        edge[2 * row] = SPLAT(zero + border(rules, FREE_QUERY, row + 1));
        edge[2 * row + 1] = SUB_SAT(edge[2 * row], open);
    }

    Cells best = SPLAT(zero);
    Cells best_column = SPLAT(1);
    __global Cells *keep = kept;
    for (int first = 0; first < all.columns; first += COLUMNS) {
        Cells code[COLUMNS], diagonal[COLUMNS], f[COLUMNS], peak[COLUMNS], h[COLUMNS];
        UNROLL
        for (int k = 0; k < COLUMNS; k++) {
            code[k] = target[first + k];
            diagonal[k] = SPLAT(zero + border(rules, FREE_TARGET, first + k));
            f[k] = SUB_SAT(SPLAT(zero + border(rules, FREE_TARGET, first + k + 1)), open);
            peak[k] = SPLAT(zero);
        }
        for (int row = 0; row < all.rows; row++) {
            Cells residue = query[row];
            Cells left = edge[2 * row];
            Cells e = edge[2 * row + 1];
            UNROLL
            for (int k = 0; k < COLUMNS; k++) {
                Cells paired = MAX(ADD_SAT(diagonal[k], residue == code[k] ? match : mismatch), f[k]);
                diagonal[k] = left;
                left = h[k] = MAX(paired, e);
                // As in the striped form, gaps need to follow each other in one order only.
                e = MAX(SUB_SAT(e, extend), SUB_SAT(paired, open));
                f[k] = MAX(SUB_SAT(f[k], extend), SUB_SAT(paired, open));
                peak[k] = MAX(peak[k], paired);
            }
            edge[2 * row] = left;
            edge[2 * row + 1] = e;
            UNROLL
            for (int k = 0; k < COLUMNS; k += 2) {
                *keep++ = (h[k] & SPLAT(0xff)) | (h[k + 1] << SPLAT(8));
            }
        }
        UNROLL
        for (int k = 0; k < COLUMNS; k++) {
            bottom[first + k] = h[k];
            best_column = peak[k] > best ? SPLAT(first + k + 1) : best_column;
            best = MAX(best, peak[k]);
        }
    }
    found[0] = best;
    found[1] = best_column;

    for (int lane = 0; lane < count; lane++) {
        Pair pair = pairs[lane];
        Kept cells = {(__global const CELL *)kept + lane, all.rows, zero, 0};
        Cell end = {((__global CELL *)found)[lane] - zero, 0, ((__global CELL *)found)[LANES + lane]};
        end = side_end(rules, &cells, pair, end, ((__global CELL *)bottom)[(end.column - 1) * LANES + lane] - zero);
        out = rules->path ? put_path(rules, &cells, residues + pair.query, residues + pair.target, end, out)
                          : put_result(out, end, 0, 0, 0);
    }
    return out;
}
