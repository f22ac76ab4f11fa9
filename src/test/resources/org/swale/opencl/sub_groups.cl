// The Scan kernel's sub-group branch for a runtime that has no sub-groups. These are 16 wide, and they interleave the
// local ids, as a driver is free to.
#define SUB_GROUPS ((uint)get_local_size(0) / 16)
#define get_max_sub_group_size() 16u
#define get_sub_group_id() ((uint)get_local_id(0) % SUB_GROUPS)
#define get_sub_group_local_id() ((uint)get_local_id(0) / SUB_GROUPS)
#define intel_sub_group_shuffle(value, source) emulated_shuffle(value, source, (__local int *)slots)

static inline __attribute__((always_inline)) int emulated_shuffle(int value, uint source, __local int *slots) {
    barrier(CLK_LOCAL_MEM_FENCE);
    slots[get_sub_group_id() * 16 + get_sub_group_local_id()] = value;
    barrier(CLK_LOCAL_MEM_FENCE);
    return slots[get_sub_group_id() * 16 + source];
}

#include "wavefront_scan.cl"
