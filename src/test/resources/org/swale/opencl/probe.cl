// The smallest kernels that show the host layer and the checkers at work.
#ifdef BROKEN
#error this source is meant to fail
#endif
#ifdef CRASH
#pragma clang __debug crash
#endif

__kernel void twice(__global int *values) {
    values[0] = 2 * (values[0] + values[1]);
}

// Each work-item takes its neighbour's value; without the barrier that is a race.
__kernel void rotate_values(__global int *values, int synchronise) {
    __local int shared[2];
    int item = get_local_id(0);
    shared[item] = values[item];
    if (synchronise) {
        barrier(CLK_LOCAL_MEM_FENCE);
    }
    values[item] = shared[(item + 1) % 2];
}

__kernel void store(__global int *values, int index) {
    values[index] = 1;
}
