package org.swale.release;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.swale.testing.Programs;

/** {@code config/limits.sh} on made-up file systems of a machine with 64 GiB and 32 cores. */
class LimitsScriptTest {
    private static final long MIB = 1 << 20;

    @TempDir
    Path root;

    @BeforeEach
    void describeTheMachine() throws IOException {
        write("proc/meminfo", "MemTotal:       67108864 kB");
    }

    private void write(String file, Object content) throws IOException {
        Files.createDirectories(root.resolve(file).getParent());
        Files.writeString(root.resolve(file), content + "\n");
    }

    private String flags(String before) {
        String script =
                ". config/limits.sh; cores() { echo 32; }; fail() { echo \"$1\"; exit; }; fit_to_limits \"$0\"; echo $limit_flags";
        return Programs.run("sh", "-euc", before + script, root).success().strip();
    }

    @Test
    void withNoLimitThereIsNoFlag() throws IOException {
        assertThat(flags("")).isEmpty();
        write("proc/self/cgroup", "4:memory:/a\n1:cpu,cpuacct:/\n0::/a");
        write("sys/fs/cgroup/memory/a/memory.limit_in_bytes", "9223372036854771712");
        write("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", -1);
        write("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us", 100_000);
        write("sys/fs/cgroup/a/memory.max", "max");
        write("sys/fs/cgroup/a/cpu.max", "max 100000");
        assertThat(flags("")).isEmpty();
    }

    @Test
    void theTightestLimitOfAnyAncestorHolds() throws IOException {
        write("proc/self/cgroup", "0::/slurm/job 1/step/task");
        write("sys/fs/cgroup/slurm/memory.max", 60_000 * MIB);
        write("sys/fs/cgroup/slurm/job 1/memory.max", 4096 * MIB);
        write("sys/fs/cgroup/slurm/job 1/cpu.max", "250000 100000");
        write("sys/fs/cgroup/slurm/job 1/step/cpu.max", "800000 100000");
        write("sys/fs/cgroup/slurm/job 1/step/task/memory.max", "max");
        assertThat(flags("")).isEqualTo("-XX:ActiveProcessorCount=3 -Dswale.memory.limit=4096 -Xmx3072m");
    }

    /** A container sees its own cgroup at the root, but under the host's name. */
    @Test
    void aSmallContainerLeavesRoomBesideTheHeapOrSaysWhyNot() throws IOException {
        write("proc/self/cgroup", "4:memory:/docker/f00\n1:cpu,cpuacct:/docker/f00");
        write("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", 50_000);
        write("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us", 100_000);
        String limit = "sys/fs/cgroup/memory/memory.limit_in_bytes";
        write(limit, 1024 * MIB);
        assertThat(flags("")).isEqualTo("-XX:ActiveProcessorCount=1 -Dswale.memory.limit=1024 -Xmx672m");
        write(limit, 256 * MIB);
        assertThat(flags("")).endsWith("=256 -Xmx160m -Xms80m -Xmn40m");
        write(limit, 100 * MIB);
        assertThat(flags("")).isEqualTo("the job may use 100 MiB of memory, and Swale needs 160.");
    }

    @Test
    void theHeapTakesHalfOfTheAddressesThatTheJvmLeaves() {
        assertThat(flags("ulimit -v 4194304; ")).endsWith("-Xmx1736m");
        assertThat(flags("ulimit -v 524288; "))
                .isEqualTo("ulimit -v allows 512 MiB of address space, and Swale needs 752.");
    }
}
