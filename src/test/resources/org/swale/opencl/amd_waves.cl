// The Scan kernel's branch for AMD on a CPU, with waves of 64 lanes in local memory.
#define __AMDGCN__ 1
#define LANE ((uint)get_local_id(0) % 64)
#define __builtin_amdgcn_mbcnt_lo(mask, base) (min(LANE, 32u) + (base))
#define __builtin_amdgcn_mbcnt_hi(mask, base) (max(LANE, 32u) - 32 + (base))
#define __builtin_amdgcn_ds_bpermute(address, value) emulated_permute(address, value, (__local int *)slots)

static inline __attribute__((always_inline)) int emulated_permute(int address, int value, __local int *slots) {
    barrier(CLK_LOCAL_MEM_FENCE);
    slots[get_local_id(0)] = value;
    barrier(CLK_LOCAL_MEM_FENCE);
    return slots[get_local_id(0) - LANE + address / 4];
}

#include "wavefront_scan.cl"
