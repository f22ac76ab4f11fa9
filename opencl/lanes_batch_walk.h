// The job of lanes_batch.cl, and the traceback that its two forms share. The host's twin is LanesBatch.java.

#define CODES 32
#define UNREACHABLE (-1100000000)  // below every score, and far from wrapping round
#define OVERFLOWED INT_MIN

// Whose residues may be left out at a start or an end.
#define FREE_QUERY 1
#define FREE_TARGET 2
#define FREE_ANYWHERE 4

#define MATCH 0
#define MISMATCH 1
#define INSERTION 2
#define DELETION 3

typedef struct {
    char by_target[CODES][CODES];  // scores by target and query code, if they fit a byte
    int table[CODES][CODES];       // scores by query and target code
    int pairs, open, extend, start, end, path;
    int codes, plain_codes;  // the alphabet's size, and how many of its codes are identical to themselves
    int lowest, highest;     // substitution scores
    int side_cells;          // the largest matrix that may go side by side
    int half_scratch;        // in bytes; two striped pairs run together if each fits in this
} Job;

typedef struct {
    int query, rows, target, columns;
} Pair;

// A private copy of the job's numbers, which no store can alias.
typedef struct {
    __global const Job *job;
    int open, extend, start, end, path, plain_codes;
} Rules;

typedef struct {
    int score, row, column;
} Cell;

// The cells that a pair left behind.
typedef struct {
    __global const CELL *cells;
    int vectors;  // in a column if striped; rows of the group if side by side
    int zero;     // the cell that stands for a score of 0
    int striped;
} Kept;

INLINE Rules rules_of(__global const Job *job) {
    Rules rules = {job, job->open, job->extend, job->start, job->end, job->path, job->plain_codes};
    return rules;
}

// The score on the border along one sequence (FREE_QUERY or FREE_TARGET), after so many of its residues.
INLINE int border(const Rules *rules, int side, int residues) {
    return residues == 0 || (rules->start & side) ? 0 : -rules->open - residues * rules->extend;
}

// A striped column holds each lane's rows without the insertions that come from earlier lanes, then those insertions.
INLINE int striped_score(const Rules *rules, __global const CELL *column, int vectors, int zero, int row) {
    int lane = (uint)(row - 1) / (uint)vectors;
    int vector = row - 1 - lane * vectors;
    long inserted = column[vectors * LANES + lane] - (long)vector * rules->extend;
    return (int)max((long)column[vector * LANES + lane], inserted) - zero;
}

// The score of any cell. Side by side only its low byte was kept, so `near` must be within 127 of it.
INLINE int score_at(const Rules *rules, const Kept *kept, int row, int column, int near) {
    if (row == 0 || column == 0) {
        return border(rules, FREE_QUERY, row) + border(rules, FREE_TARGET, column);
    }
    uint j = column - 1;
    if (kept->striped) {
        return striped_score(rules, kept->cells + (size_t)j * (kept->vectors + 1) * LANES, kept->vectors, kept->zero, row);
    }
    int both = kept->cells[((j / COLUMNS * kept->vectors + row - 1) * (COLUMNS / 2) + j % COLUMNS / 2) * LANES];
    return near + (char)((both >> (j % 2 * 8)) - near);
}

// The length of the shortest gap that gives a cell its score, along the row or the column; 0 if there is none.
INLINE int gap_into(const Rules *rules, const Kept *kept, Cell cell, int down, int across) {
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

// Walks back from the end under the tie rules: the diagonal, then a deletion, then an insertion, and the shortest gap.
INLINE __global int *put_path(
        const Rules *rules,
        const Kept *kept,
        __global const char *query,
        __global const char *target,
        Cell end,
        __global int *out) {
    Path path = {out + 6, 0, 0};
    Cell at = end;
    int highest = rules->job->highest > 0 ? rules->job->highest : INT_MAX;
    int stop = rules->start & FREE_ANYWHERE ? 0 : UNREACHABLE;
    while (at.row > 0 && at.column > 0 && at.score != stop) {
        int q = query[at.row - 1];
        int t = target[at.column - 1];
        int paired = rules->job->table[q][t];
        if (paired == highest && q == t && q < rules->plain_codes) {
            // No gap beats the diagonal at the highest score, so no cell need be read.
            int length = rules->job->side_cells ? matches_before(query + at.row, target + at.column, at) : 1;
            length = stop == 0 ? min(length, max(1, at.score / highest)) : length;
            add_run(&path, MATCH, length);
            at.score -= length * highest;
            at.row -= length;
            at.column -= length;
            continue;
        }
        int before = at.score - paired;
        if (score_at(rules, kept, at.row - 1, at.column - 1, before) == before) {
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
    if (at.row == 0 && at.column > 0 && !(rules->start & FREE_TARGET)) {
        add_run(&path, DELETION, at.column);
        at.column = 0;
    }
    if (at.column == 0 && at.row > 0 && !(rules->start & FREE_QUERY)) {
        add_run(&path, INSERTION, at.row);
        at.row = 0;
    }
    path.runs[path.count] = path.last;
    return put_result(out, end, at.row, at.column, path.count + (path.last > 3));
}

// The best place to end before the first column has been computed.
INLINE Cell first_end(const Rules *rules, int rows) {
    Cell origin = {0, 0, 0};
    Cell corner = {rules->end & FREE_TARGET ? border(rules, FREE_QUERY, rows) : UNREACHABLE, rows, 0};
    return rules->end & FREE_ANYWHERE ? origin : corner;
}

// Cells are offered in the order of the tie rules, so the first of the best stays.
INLINE void offer(Cell *best, int score, int row, int column) {
    if (score > best->score) {
        best->score = score;
        best->row = row;
        best->column = column;
    }
}
