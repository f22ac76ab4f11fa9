// The few built-in functions that the wavefront kernels call, which a driver would link in, for Clang's GPU targets.
#define max(a, b) __builtin_elementwise_max(a, b)
#define min(a, b) __builtin_elementwise_min(a, b)
#ifdef __AMDGCN__
#define get_local_id(d) __builtin_amdgcn_workitem_id_x()
#define get_local_size(d) ((uint)__builtin_amdgcn_workgroup_size_x())
#define get_global_id(d) (__builtin_amdgcn_workgroup_id_x() * get_local_size(d) + get_local_id(d))
#define barrier(fence) __builtin_amdgcn_s_barrier()
#else
#define get_local_id(d) __nvvm_read_ptx_sreg_tid_x()
#define get_local_size(d) __nvvm_read_ptx_sreg_ntid_x()
#define get_global_id(d) (__nvvm_read_ptx_sreg_ctaid_x() * get_local_size(d) + get_local_id(d))
#define barrier(fence) __syncthreads()
#endif
