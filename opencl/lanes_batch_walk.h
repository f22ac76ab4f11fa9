// The traceback of lanes_batch.cl, through the scores that either form kept.

// A pair's scores, as one of the two forms kept them. The other form's pointer is null.
typedef struct {
    Stripes *stripes;
    const Lane *lane;
} KeptScores;

// The score of any cell. Only low bytes may have been kept, so `near` must be within 127 of the score.
INLINE int score_at(const Rules *rules, const KeptScores *kept, int row, int column, int near) {
    if (row == 0 || column == 0) {
        return border(rules, FREE_QUERY_START, row) + border(rules, FREE_TARGET_START, column);
    }
    return kept->lane ? lane_score(kept->lane, row, column, near) : stripes_score(rules, kept->stripes, row, column);
}

// The length of the shortest gap that gives a cell its score, along the row or the column; 0 if there is none.
INLINE int gap_into(const Rules *rules, const KeptScores *kept, Cell cell, int down, int across) {
    int before = cell.score;
    int needed = cell.score;
    for (int length = 1; length <= down * cell.row + across * cell.column; length++) {
        before = score_at(rules, kept, cell.row - down * length, cell.column - across * length, before);
        needed += rules->extend;
        if (before - rules->open == needed) {
            return length;
        }
        if (before < needed) {
            break;  // a cell scores at least as much as any gap that passes through it
        }
    }
    return 0;
}

// A result is six numbers: the score, the cell where the path starts, the cell where it ends, and the number of runs.
INLINE __global int *put_result(__global int *out, Cell end, int row, int column, int runs) {
    out[0] = end.score;
    out[1] = row;
    out[2] = column;
    out[3] = end.row;
    out[4] = end.column;
    out[5] = runs;
    return out + 6 + runs;
}

typedef struct {
    __global int *runs;
    int count, last;
} Path;

INLINE void add_run(Path *path, int operation, int length) {
    if ((path->last & 3) != operation && path->last > 3) {
        path->runs[path->count++] = path->last;
        path->last = 0;
    }
    path->last = ((path->last & ~3) + (length << 2)) | operation;
}

// How many of the bases before a cell match, up to the border.
INLINE int matches_before(__global const char *query, __global const char *target, Cell cell) {
    int most = min(cell.row, cell.column);
    int length = 0;
    while (length < most && query[-1 - length] == target[-1 - length] && query[-1 - length] < 4) {
        length++;
    }
    return length;
}

INLINE int is_barred(__global const int *barred, Cell cell) {
    int found = 0;
    AS_WRITTEN
    for (int at = barred[cell.column - 1]; at < barred[cell.column]; at++) {
        found |= barred[at] == cell.row - 1;
    }
    return found;
}

// Walks back from the end under the tie rules: the diagonal, then a deletion, then an insertion, and the shortest gap.
INLINE __global int *put_path(
        const Rules *rules,
        const KeptScores *kept,
        Pair pair,
        __global const char *residues,
        Cell end,
        __global int *out) {
    __global const char *query = residues + pair.query, *target = residues + pair.target;
    __global const int *by_position = extra_at(rules->header, pair.profile);
    __global const int *barred = extra_at(rules->header, pair.barred);
    Path path = {out + 6, 0, 0};
    Cell at = end;
    int highest = rules->header->highest > 0 ? rules->header->highest : INT_MAX;
    int stop = rules->mode & FLOORED ? 0 : UNREACHABLE;
    while (at.row > 0 && at.column > 0 && at.score != stop) {
        int q = query[at.row - 1];
        int t = target[at.column - 1];
        int paired = by_position ? by_position[(at.row - 1) * CODES + t] : rules->header->table[q][t];
        int may_pair = !barred || !is_barred(barred, at);
        if (may_pair && paired == highest && q == t && q < rules->plain_codes) {
            // No gap beats the diagonal at the highest score, so no cell need be read.
            int length = rules->header->side_by_side_cells ? matches_before(query + at.row, target + at.column, at) : 1;
            length = stop == 0 ? min(length, max(1, at.score / highest)) : length;
            add_run(&path, MATCH, length);
            at.score -= length * highest;
            at.row -= length;
            at.column -= length;
            continue;
        }
        int before = at.score - paired;
        if (may_pair && score_at(rules, kept, at.row - 1, at.column - 1, before) == before) {
            add_run(&path, q == t && q < rules->plain_codes ? MATCH : MISMATCH, 1);
            at.score = before;
            at.row--;
            at.column--;
            continue;
        }
        int length = gap_into(rules, kept, at, 0, 1);
        if (length > 0) {
            add_run(&path, DELETION, length);
            at.column -= length;
        } else {
            length = max(1, gap_into(rules, kept, at, 1, 0));
            add_run(&path, INSERTION, length);
            at.row -= length;
        }
        at.score += rules->open + length * rules->extend;
    }
    if (at.row == 0 && at.column > 0 && !(rules->mode & FREE_TARGET_START)) {
        add_run(&path, DELETION, at.column);
        at.column = 0;
    }
    if (at.column == 0 && at.row > 0 && !(rules->mode & FREE_QUERY_START)) {
        add_run(&path, INSERTION, at.row);
        at.row = 0;
    }
    path.runs[path.count] = path.last;
    return put_result(out, end, at.row, at.column, path.count + (path.last > 3));
}
