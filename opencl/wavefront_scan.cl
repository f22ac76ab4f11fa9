// Scores stripes of queries against packs of targets, one team for each stripe and pack. A pack is as many targets as
// a 32-bit word has cells, and packs come longest first.
//
//   profiles[stripe][code][K / 4][P][4]   scores, so that a team reads adjacent vectors of local memory
//   jobs[job]                             a stripe's offsets into profiles (in words), best and border; its flags
//   residues[column][target in pack]      codes; short targets are padded
//   spans[pack]                           the pack's first column, and how many it has
//   border[column]                        H and F under the stripe above, replaced by those under this one
//   best[pack]                            the highest H so far
#ifndef CELL
#define CELL S32  // S32, or S16X2 for two targets at once
#endif
#define S32 1
#define S16X2 2
#include "wavefront.h"

#define READS_BORDER 1
#define WRITES_BORDER 2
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

__kernel void scan(__global const int *restrict profiles, __global const int4 *restrict jobs,
                   __global const Codes *restrict residues, __global const int2 *restrict spans,
                   __global int2 *restrict border, __global int *restrict best, int first_job, int groups_a_job,
                   int first_pack, int end_pack, int profile_words, int first_word, int extend_word,
                   __local Scores *profile) {
    PREPARE_EXCHANGE;
    int item = work_item();
    int member = item % P;
    int4 job = jobs[first_job + work_group() / groups_a_job];
    int longest = first_pack + work_group() % groups_a_job * ((int)get_local_size(0) / P);
    int pack = longest + item / P;
    int2 span = pack < end_pack ? spans[pack] : (int2)(0);
    residues += span.x;
    border += job.z + span.x;

    int vectors = profile_words / (int)(sizeof(Scores) / sizeof(int));
    for (int i = item; i < vectors; i += get_local_size(0)) {
        profile[i] = ((__global const Scores *)(profiles + job.x))[i];
    }
    barrier(CLK_LOCAL_MEM_FENCE);

    // The last code is padding. It never raises a score, so members need not idle outside the pack's columns.
    const Codes padding = (Codes)(vectors / CODE_STRIDE - 1);
    const Cell zero = (Cell)(0), first = AS_CELL(first_word), extend = AS_CELL(extend_word);
    Cell h[K], e[K];
    UNROLL for (int row = 0; row < K; row++) {
        h[row] = e[row] = zero;
    }
    Cell corner = zero, highest = zero;
    int2 above = 0;
    // Member 0 alone touches the border. Loads run a step ahead of their use, to hide their latency.
    int fed = member == 0 && (job.w & READS_BORDER) ? span.y : 0;
    int drained = member == 0 && (job.w & WRITES_BORDER) ? span.y : 0;
    int2 next_border = fed > 0 ? border[0] : (int2)(0);
    Codes next_codes = member == 0 && span.y > 0 ? residues[0] : padding;

    int steps = spans[longest].y + P - 1;
    for (int step = 0; step < steps; step++) {
        Codes codes = next_codes;
        above = member == 0 ? next_border : above;
        int next = step + 1 - member;
        next_codes = (uint)next < (uint)span.y ? residues[next] : padding;
        next_border = (uint)next < (uint)fed ? border[next] : (int2)(0);

        Cell diagonal = corner, f = AS_CELL(above.y);
        corner = AS_CELL(above.x);
        UNROLL for (int chunk = 0; chunk < K / 4; chunk++) {
            Cell scores[4];
            load_scores(scores, profile + chunk * P + member, codes);
            UNROLL for (int i = 0; i < 4; i++) {
                int row = 4 * chunk + i;
                Cell paired = diagonal + scores[i];
                diagonal = h[row];
                h[row] = CELL_SCORE(paired, e[row], f, zero);
                highest = max(highest, h[row]);
                // E and F are those of the next column and row, which lets them share one subtraction.
                e[row] = GAP_SCORE(e[row], h[row], first, extend);
                f = GAP_SCORE(f, h[row], first, extend);
            }
        }

        // The exchange is a ring, so member 0 receives the bottom of the stripe.
        above = EXCHANGE((int2)(as_int(h[K - 1]), as_int(f)), member - 1);
        if ((uint)(step - (P - 1)) < (uint)drained) {
            border[step - (P - 1)] = above;
        }
    }

    for (int distance = P / 2; distance > 0; distance /= 2) {
        highest = max(highest, AS_CELL(EXCHANGE((int2)(as_int(highest), 0), member + distance).x));
    }
    if (member == 0 && pack < end_pack) {
        best[job.y + pack] = as_int(job.w & READS_BORDER ? max(highest, AS_CELL(best[job.y + pack])) : highest);
    }
}
