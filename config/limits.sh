# Fits the JVM to a batch scheduler's or a container's limits on Linux. bin/swale sources this file.
#
# Left alone, the JVM reserves over a gigabyte of addresses besides its heap, leaves no room for an OpenCL runtime, and
# misses a limit that is set on a cgroup above its own, as Slurm's are. All sizes are in MiB.

# Lowers cgroup_memory and cgroup_cpus to the limits in one cgroup's folder, of either version.
read_cgroup() {
    for file in "$1/memory.max" "$1/memory.high" "$1/memory.limit_in_bytes"; do
        [ -r "$file" ] && read -r bytes <"$file" || continue
        case $bytes in '' | *[!0-9]* | ???????????????????*) continue ;; esac
        if [ "$((bytes >> 20))" -le "${cgroup_memory:-$bytes}" ]; then cgroup_memory=$((bytes >> 20)); fi
    done
    quota= period=
    if [ -r "$1/cpu.max" ]; then
        read -r quota period <"$1/cpu.max" || true
    elif [ -r "$1/cpu.cfs_quota_us" ]; then
        read -r quota <"$1/cpu.cfs_quota_us" && read -r period <"$1/cpu.cfs_period_us" || quota=
    fi
    case $quota in '' | *[!0-9]*) return ;; esac
    quota=$(((quota + period - 1) / period))
    if [ "$quota" -le "${cgroup_cpus:-$quota}" ]; then cgroup_cpus=$quota; fi
}

# Sets cgroup_memory and cgroup_cpus to the tightest limits on this process's cgroups and their ancestors, or to nothing.
# $1 is the root of the file system.
find_cgroup_limits() {
    cgroup_memory= cgroup_cpus=
    [ -r "$1/proc/self/cgroup" ] || return 0
    while IFS=: read -r _ controllers group; do
        case ,$controllers, in ,, | *,memory,* | *,cpu,*) ;; *) continue ;; esac
        group=${group%/}
        while read_cgroup "$1/sys/fs/cgroup/$controllers$group"; [ "$group" != "${group%/*}" ]; do group=${group%/*}; done
    done <"$1/proc/self/cgroup"
}

cores() {
    OMP_NUM_THREADS= OMP_THREAD_LIMIT= nproc 2>/dev/null || echo 1
}

# Sets limit_flags to the JVM flags for the limits under the root $1, or calls fail if they are too tight.
fit_to_limits() {
    limit_flags=
    [ -r "$1/proc/meminfo" ] || return 0
    read -r _ memory _ <"$1/proc/meminfo"
    memory=$((memory >> 10))
    heap=$((memory * 3 / 4))
    usual_heap=$heap

    find_cgroup_limits "$1"
    if [ -n "$cgroup_cpus" ] && [ "$cgroup_cpus" -lt "$(cores)" ]; then
        limit_flags="-XX:ActiveProcessorCount=$cgroup_cpus"
    fi
    if [ -n "$cgroup_memory" ] && [ "$cgroup_memory" -lt "$memory" ]; then
        [ "$cgroup_memory" -ge 160 ] || fail "the job may use $cgroup_memory MiB of memory, and Swale needs 160."
        # The JVM's own data take under 100. An OpenCL runtime and its compiler take some 250 more.
        if [ "$cgroup_memory" -ge 512 ]; then rest=352; else rest=96; fi
        heap=$((cgroup_memory / 4 > rest ? cgroup_memory * 3 / 4 : cgroup_memory - rest))
        limit_flags="$limit_flags -Dswale.memory.limit=$cgroup_memory"
    fi

    addresses=$(ulimit -v 2>/dev/null) || addresses=unlimited
    if [ "$addresses" != unlimited ]; then
        addresses=$((addresses >> 10))
        jvm=$((560 + 2 * $(cores)))
        [ "$addresses" -ge $((jvm + 128)) ] ||
            fail "ulimit -v allows $addresses MiB of address space, and Swale needs $((jvm + 128))."
        # Half of what remains is kept for OpenCL, its buffers and mapped databases.
        heap=$(((addresses - jvm) / 2 < heap ? (addresses - jvm) / 2 : heap))
        limit_flags="$limit_flags -XX:CompressedClassSpaceSize=48m -XX:ReservedCodeCacheSize=48m"
        # Otherwise the C library reserves 64 for each thread.
        export MALLOC_ARENA_MAX="${MALLOC_ARENA_MAX:-2}"
    fi

    if [ "$heap" -lt "$usual_heap" ]; then limit_flags="$limit_flags -Xmx${heap}m"; fi
    if [ "$heap" -lt 192 ]; then limit_flags="$limit_flags -Xms$((heap / 2))m -Xmn$((heap / 4))m"; fi
}
