// The small kernels around wavefront_scan.cl, which spare the host all work for each residue and each score. They lay
// out its targets and profiles, and select from its results.
#ifndef CELL
#define CELL S32  // S32, or S16X2 for two targets at once
#endif
#define S32 1
#define S16X2 2

#if CELL == S16X2
#define PACK 2
typedef short Value;
#else
#define PACK 1
typedef int Value;
#endif

#define WARP 32
#define BINS 1024    // higher values share the histogram's last bin
#define RUN_WORDS 8  // a selecting group reads this many words in a row, and then skips those of the other groups

// Unlike get_group_id, this counts the global offset, by which the host can launch the groups one at a time.
#define WORK_GROUP ((int)((uint)get_global_id(0) / (uint)get_local_size(0)))

// Copies targets into packs, a warp for each target, and pads them to the pack's columns.
//
//   origins[target]   where its codes start in source, and how many there are; they lie stride bytes apart
//   places[target]    its place among the packs' targets; unless listed is set, that is its own number
//   spans[pack]       the pack's first column, and how many it has
__kernel void pack(__global const uchar *restrict source, __global const int2 *restrict origins,
                   __global const int *restrict places, __global const int2 *restrict spans,
                   __global uchar *restrict residues, int first_target, int end_target, int listed, int stride,
                   int padding) {
    int target = first_target + (int)(get_global_id(0) / WARP);
    if (target < end_target) {
        int place = listed ? places[target] : target;
        int2 origin = origins[target], span = spans[place / PACK];
        for (int column = get_global_id(0) % WARP; column < span.y; column += WARP) {
            residues[(span.x + column) * PACK + place % PACK] =
                column < origin.y ? source[origin.x + column * stride] : padding;
        }
    }
}

// Writes the profile of one stripe of a query, a group for each stripe. Rows past the query's end score 0.
//
//   stripes[stripe]     the first cell of its profile, of its scores and of its letters; its rows within the query;
//                       k and p; whether each row has its own scores, and otherwise its letter picks them
//   scores[row][code]   a matrix, or a query's own scores, with the padding as the last code
__kernel void profile(__global const int8 *restrict stripes, __global const Value *restrict scores,
                      __global const uchar *restrict letters, __global Value *restrict profiles, int codes) {
    int8 stripe = stripes[WORK_GROUP];
    int k = stripe.s4, p = stripe.s5;
    for (int place = get_local_id(0); place < k * p; place += get_local_size(0)) {
        int row = place / 4 % p * k + place / 4 / p * 4 + place % 4;
        bool within = row < stripe.s3;
        int line = stripe.s6 || !within ? row : letters[stripe.s2 + row];
        for (int code = 0; code < codes; code++) {
            profiles[stripe.s0 + code * k * p + place] = within ? scores[stripe.s1 + line * codes + code] : 0;
        }
    }
}

// Lists the highest values of each query. Several groups share a query's words. Each counts its values in a histogram,
// finds the lowest cut at which those from the cut up fit its room, and lists them in any order.
//
//   best[query][word]   what the scan found
//   floors[query]       no lower value is wanted; below BINS
//   picks[group][]      first the cut and the number of picks, then each pick's place among the targets and its value
__kernel void select_best(__global const Value *restrict best, __global const int *restrict floors,
                          __global int2 *restrict picks, int words, int groups_a_query, int room, __local int *counts) {
    int item = get_local_id(0), items = get_local_size(0);
    int query = WORK_GROUP / groups_a_query;
    int least = floors[query];
    int first = (item / RUN_WORDS * groups_a_query + WORK_GROUP % groups_a_query) * RUN_WORDS + item % RUN_WORDS;
    best += query * words * PACK;
    picks += WORK_GROUP * (room + 1);

    for (int bin = item; bin <= BINS; bin += items) {
        counts[bin] = 0;
    }
    barrier(CLK_LOCAL_MEM_FENCE);
    for (int word = first; word < words; word += items * groups_a_query) {
        for (int place = word * PACK; place < (word + 1) * PACK; place++) {
            int bin = min((int)best[place], BINS - 1);
            if (bin >= least) {
                atomic_inc(&counts[bin]);
            }
        }
    }
    barrier(CLK_LOCAL_MEM_FENCE);
    if (item == 0) {
        int cut = BINS, taken = 0;
        while (cut > least && taken + counts[cut - 1] <= room) {
            taken += counts[--cut];
        }
        picks[0] = (int2)(cut, taken);
        counts[0] = cut;
    }
    barrier(CLK_LOCAL_MEM_FENCE);
    int cut = counts[0];
    for (int word = first; word < words; word += items * groups_a_query) {
        for (int place = word * PACK; place < (word + 1) * PACK; place++) {
            int value = best[place];
            if (min(value, BINS - 1) >= cut) {
                picks[1 + atomic_inc(&counts[BINS])] = (int2)(place, value);
            }
        }
    }
}
