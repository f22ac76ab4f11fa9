// What the wavefront kernels share. A team of P members computes one stripe of K * P query rows, each holding K
// rows in registers. The target streams through the team: at step s, member t works on column s - t.
#ifndef K
#define K 16  // query rows in a member's registers; a multiple of 4
#endif
#ifndef P
#define P 16  // members in a team, a power of two from 4 on; more than 32 work-items must use BARRIER
#endif
#ifndef PARTS
#define PARTS 1  // members that one work-item is: 2 with the packed cells of Batch and Tile
#endif
#define ITEMS (P / PARTS)  // work-items in a team
#ifndef GROUP
#define GROUP 256  // the most work-items in a work-group; launches use multiples of 32
#endif
#ifndef EXCHANGE_BY
#define EXCHANGE_BY BARRIER  // how a team passes values: BARRIER, PTX, KHR, INTEL or AMD
#endif
#define BARRIER 1
#define PTX 2
#define KHR 3
#define INTEL 4
#define AMD 5

#include "recurrence.h"

#if EXCHANGE_BY == KHR
#pragma OPENCL EXTENSION cl_khr_subgroups : enable
#define SUB_GROUP_SHUFFLE sub_group_shuffle
#elif EXCHANGE_BY == INTEL
#pragma OPENCL EXTENSION cl_intel_subgroups : enable
#define SUB_GROUP_SHUFFLE intel_sub_group_shuffle
#endif

// Unlike get_group_id, this counts the global offset, by which the host can launch the groups one at a time.
INLINE int work_group(void) {
    return (uint)get_global_id(0) / (uint)get_local_size(0);
}

// The work-item's number. Sub-groups need not follow local ids, so where they are used they do the numbering.
INLINE int work_item(void) {
#ifdef SUB_GROUP_SHUFFLE
    if (get_max_sub_group_size() % ITEMS == 0) {
        return get_sub_group_id() * get_max_sub_group_size() + get_sub_group_local_id();
    }
#endif
    return get_local_id(0);
}

INLINE int2 exchange(int2 value, int member, __local int2 *slots, int *turn) {
#if EXCHANGE_BY == PTX
    int x, y;
    __asm__ volatile("shfl.sync.idx.b32 %0, %1, %2, %3, -1;" : "=r"(x) : "r"(value.x), "r"(member), "n"((32 - ITEMS) << 8 | 31));
    __asm__ volatile("shfl.sync.idx.b32 %0, %1, %2, %3, -1;" : "=r"(y) : "r"(value.y), "r"(member), "n"((32 - ITEMS) << 8 | 31));
    return (int2)(x, y);
#elif EXCHANGE_BY == AMD && defined(__AMDGCN__)
    // ROCm has no shuffle extension, but its compiler is Clang. A wave has 32 or 64 lanes, in the order of local ids, and
    // a lane is named by four times its number. AMD's older compilers take the barrier.
    int lane = __builtin_amdgcn_mbcnt_hi(~0u, __builtin_amdgcn_mbcnt_lo(~0u, 0));
    int source = 4 * ((lane & -ITEMS) | member);
    return (int2)(__builtin_amdgcn_ds_bpermute(source, value.x), __builtin_amdgcn_ds_bpermute(source, value.y));
#else
#ifdef SUB_GROUP_SHUFFLE
    // The compiler picks the sub-group's size, and a team may not fit in it.
    if (get_max_sub_group_size() % ITEMS == 0) {
        uint source = (get_sub_group_local_id() & -ITEMS) | member;
        return (int2)(SUB_GROUP_SHUFFLE(value.x, source), SUB_GROUP_SHUFFLE(value.y, source));
    }
#endif
    // Turns alternate between two sets of slots, so that one barrier is enough.
    *turn ^= 1;
    int item = *turn * GROUP + get_local_id(0);
    slots[item] = value;
    barrier(CLK_LOCAL_MEM_FENCE);
    return slots[(item & -ITEMS) | member];
#endif
}

// EXCHANGE(value, member) is the int2 that a member of this team (counted modulo ITEMS) passes to the same call. The whole
// work-group must make each call, in a kernel that opens with PREPARE_EXCHANGE.
#define PREPARE_EXCHANGE                \
    __local int2 slots[2 * GROUP];      \
    int turn = 0
#define EXCHANGE(value, member) exchange(value, (member) & (ITEMS - 1), slots, &turn)

// Opens the body of a loop that branches by work-item and then makes an exchange. PoCL 7 miscompiles such a loop unless
// its body starts with a barrier. Only CPU runtimes pay for it.
#if defined(__x86_64__) || defined(__aarch64__)
#define BEGIN_STEP barrier(CLK_LOCAL_MEM_FENCE)
#else
#define BEGIN_STEP
#endif
