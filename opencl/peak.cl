// Does nothing but independent vector additions and maxima, to measure how many of them a device can do a second.
//
//   cells[item][CHAINS + 2]   the chains' starting values, then the step and the floor, which the compiler cannot know
#include "lanes.h"
#ifndef CHAINS
#define CHAINS 12  // enough to hide the operations' latency, and few enough for 16 registers
#endif

__kernel void peak(__global Cells *cells, int repeats) {
    cells += get_global_id(0) * (CHAINS + 2);
    Cells chain[CHAINS];
    Cells step = cells[CHAINS];
    Cells least = cells[CHAINS + 1];
    UNROLL for (int i = 0; i < CHAINS; i++) {
        chain[i] = cells[i];
    }
    for (int repeat = 0; repeat < repeats; repeat++) {
        UNROLL for (int i = 0; i < CHAINS; i++) {
            chain[i] = MAX(chain[i] + step, least);
        }
    }
    UNROLL for (int i = 0; i < CHAINS; i++) {
        cells[i] = chain[i];
    }
}
