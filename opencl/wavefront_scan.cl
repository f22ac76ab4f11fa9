// Scores stripes of queries against packs of targets, one team for each stripe and pack. A pack is as many targets as
// a 32-bit word has cells, and packs come longest first.
//
//   profiles[stripe][code][K / 4][P][4]   scores, so that a team reads adjacent vectors of local memory
//   jobs[job]                             a stripe's offset into profiles (in words); its slot and flags; its range of packs
//   residues[column][target in pack]      codes, padded to an even number of columns
//   spans[pack]                           the pack's first column, and how many it has
//   border[slot][column]                  H and F under the stripe above, replaced by those under this one; with SQUARES,
//                                         both H of two columns, and then their gap state; with GAPLESS, only both H
//   best[slot][pack]                      the highest H so far
//
// A launch has some groups for each of its jobs. They take the job's packs from first_pack on, up to end_pack at most.
// The slots of best and border are a stride apart, and start at an offset.
#ifndef CELL
#define CELL S32  // S32, or S16X2 for two targets at once
#endif
#ifndef SQUARES
#define SQUARES 0  // 1 gives upper bounds for half the arithmetic, with one gap state for each 2 x 2 cells
#endif
#ifndef GAPLESS
#define GAPLESS 0  // 1 gives the best score of any diagonal
#endif
#define S32 1
#define S16X2 2
#include "wavefront.h"

#define READS_BORDER 1
#define WRITES_BORDER 2
#define FLAG_BITS 2
#define CODE_STRIDE (K / 4 * P)

#if CELL == S16X2
typedef short2 Cell;
typedef uchar2 Codes;
typedef short4 Scores;
#define AS_CELL as_short2
INLINE void load_scores(Cell *scores, __local const Scores *profile, Codes codes) {
    short4 a = profile[codes.x * CODE_STRIDE];
    short4 b = profile[codes.y * CODE_STRIDE];
    scores[0] = (Cell)(a.x, b.x);
    scores[1] = (Cell)(a.y, b.y);
    scores[2] = (Cell)(a.z, b.z);
    scores[3] = (Cell)(a.w, b.w);
}
#else
typedef int Cell;
typedef uchar Codes;
typedef int4 Scores;
#define AS_CELL as_int
INLINE void load_scores(Cell *scores, __local const Scores *profile, Codes codes) {
    int4 a = profile[codes * CODE_STRIDE];
    scores[0] = a.x;
    scores[1] = a.y;
    scores[2] = a.z;
    scores[3] = a.w;
}
#endif

// A member's rows: H in the column before, and the gaps that arrive from there.
typedef struct {
    Cell h[K], gap[K], corner, highest;
} Rows;

// Each form has the COLUMNS of one step, their Residues, the Edge that they hand down, and a way to advance over them.
#if SQUARES || GAPLESS
#define COLUMNS 2
#if CELL == S16X2
typedef uchar4 Residues;
#else
typedef uchar2 Residues;
#endif
typedef int4 Edge;
#endif

#if GAPLESS
#define HAND_DOWN(edge, member) (Edge)(EXCHANGE(edge.xy, member), 0, 0)

INLINE Edge advance(Rows *rows, Edge above, __local const Scores *profile, Residues codes, Cell first, Cell extend) {
    Cell diagonal = rows->corner, west = AS_CELL(above.x);
    rows->corner = AS_CELL(above.y);
    UNROLL for (int chunk = 0; chunk < K / 4; chunk++) {
        Cell left[4], right[4];
        load_scores(left, profile + chunk * P, codes.lo);
        load_scores(right, profile + chunk * P, codes.hi);
        UNROLL for (int i = 0; i < 4; i++) {
            Cell east = max(west + right[i], (Cell)(0));
            west = max(diagonal + left[i], (Cell)(0));
            diagonal = rows->h[4 * chunk + i];
            rows->h[4 * chunk + i] = east;
            rows->highest = max(rows->highest, max(west, east));
        }
    }
    return (Edge)(as_int(west), as_int(rows->h[K - 1]), 0, 0);
}
#elif SQUARES
#define HAND_DOWN(edge, member) (Edge)(EXCHANGE(edge.xy, member), EXCHANGE(edge.zz, member))

// The recurrence of bound_rows in lanes_scan.cl; device/family/lanes/scan/ScanCosts.java proves that it is a bound.
INLINE Edge advance(Rows *rows, Edge above, __local const Scores *profile, Residues codes, Cell first, Cell carry) {
    Cell diagonal = rows->corner, west = AS_CELL(above.x), east = AS_CELL(above.y), gap = AS_CELL(above.z);
    rows->corner = east;
    UNROLL for (int chunk = 0; chunk < K / 4; chunk++) {
        Cell left[4], right[4];
        load_scores(left, profile + chunk * P, codes.lo);
        load_scores(right, profile + chunk * P, codes.hi);
        UNROLL for (int i = 0; i < 4; i += 2) {
            int row = 4 * chunk + i;
            Cell entering = max(gap, rows->gap[row]);
            Cell nw = diagonal + left[i];
            Cell ne = west + right[i];
            Cell sw = rows->h[row] + left[i + 1];
            Cell se = max(nw, entering) + right[i + 1];
            Cell peak = max(max(nw, ne), max(sw, se));
            Cell inside = max(entering, peak - first);
            rows->highest = max(rows->highest, peak);
            rows->gap[row] = gap = max(GAP_SCORE(entering, peak, first, carry), (Cell)(0));
            diagonal = rows->h[row + 1];
            rows->h[row] = max(ne, inside);
            rows->h[row + 1] = east = max(se, inside);
            west = max(sw, inside);
        }
    }
    return (Edge)(as_int(west), as_int(east), as_int(gap), 0);
}
#else
#define COLUMNS 1
typedef Codes Residues;
typedef int2 Edge;
#define HAND_DOWN EXCHANGE

INLINE Edge advance(Rows *rows, Edge above, __local const Scores *profile, Residues codes, Cell first, Cell extend) {
    Cell diagonal = rows->corner, f = AS_CELL(above.y);
    rows->corner = AS_CELL(above.x);
    UNROLL for (int chunk = 0; chunk < K / 4; chunk++) {
        Cell scores[4];
        load_scores(scores, profile + chunk * P, codes);
        UNROLL for (int i = 0; i < 4; i++) {
            int row = 4 * chunk + i;
            Cell h = CELL_SCORE(diagonal + scores[i], rows->gap[row], f, (Cell)(0));
            diagonal = rows->h[row];
            rows->h[row] = h;
            rows->highest = max(rows->highest, h);
            // E and F are those of the next column and row, which lets them share one subtraction.
            rows->gap[row] = GAP_SCORE(rows->gap[row], h, first, extend);
            f = GAP_SCORE(f, h, first, extend);
        }
    }
    return (Edge)(as_int(rows->h[K - 1]), as_int(f));
}
#endif

__kernel void scan(__global const int *restrict profiles, __global const int4 *restrict jobs,
                   __global const Residues *restrict residues, __global const int2 *restrict spans,
                   __global Edge *restrict border, __global int *restrict best, int first_job, int groups_a_job,
                   int first_pack, int end_pack, int best_stride, int best_offset, int border_stride, int border_offset,
                   int profile_words, int first, int extend, __local Scores *profile) {
    PREPARE_EXCHANGE;
    int item = work_item();
    int member = item % P;
    int4 job = jobs[first_job + work_group() / groups_a_job];
    int slot = job.y >> FLAG_BITS;
    end_pack = min(end_pack, job.w);
    int longest = job.z + first_pack + work_group() % groups_a_job * ((int)get_local_size(0) / P);
    int pack = longest + item / P;
    int2 span = pack < end_pack ? spans[pack] / COLUMNS : (int2)(0);
    residues += span.x;
    border += (slot * border_stride + border_offset) / COLUMNS + span.x;
    best += slot * best_stride + best_offset + pack;

    int vectors = profile_words / (int)(sizeof(Scores) / sizeof(int));
    for (int i = item; i < vectors; i += get_local_size(0)) {
        profile[i] = ((__global const Scores *)(profiles + job.x))[i];
    }
    barrier(CLK_LOCAL_MEM_FENCE);

    // The last code is padding. It never raises a score, so members need not idle outside the pack's columns.
    const Residues padding = (Residues)(vectors / CODE_STRIDE - 1);
    Rows rows;
    rows.corner = rows.highest = (Cell)(0);
    UNROLL for (int row = 0; row < K; row++) {
        rows.h[row] = rows.gap[row] = (Cell)(0);
    }
    // Member 0 alone touches the border. Loads run a step ahead of their use, to hide their latency.
    int fed = member == 0 && (job.y & READS_BORDER) ? span.y : 0;
    int drained = member == 0 && (job.y & WRITES_BORDER) ? span.y : 0;
    Edge above = 0, next_border = fed > 0 ? border[0] : (Edge)(0);
    Residues next_codes = member == 0 && span.y > 0 ? residues[0] : padding;

    int steps = spans[longest].y / COLUMNS + P - 1;
    for (int step = 0; step < steps; step++) {
        Residues codes = next_codes;
        above = member == 0 ? next_border : above;
        int next = step + 1 - member;
        next_codes = (uint)next < (uint)span.y ? residues[next] : padding;
        next_border = (uint)next < (uint)fed ? border[next] : (Edge)(0);
        Edge below = advance(&rows, above, profile + member, codes, AS_CELL(first), AS_CELL(extend));
        // The exchange is a ring, so member 0 receives the bottom of the stripe.
        above = HAND_DOWN(below, member - 1);
        if ((uint)(step - (P - 1)) < (uint)drained) {
            border[step - (P - 1)] = above;
        }
    }

    Cell highest = rows.highest;
    for (int distance = P / 2; distance > 0; distance /= 2) {
        highest = max(highest, AS_CELL(EXCHANGE((int2)(as_int(highest), 0), member + distance).x));
    }
    if (member == 0 && pack < end_pack) {
        *best = as_int(job.y & READS_BORDER ? max(highest, AS_CELL(*best)) : highest);
    }
}
