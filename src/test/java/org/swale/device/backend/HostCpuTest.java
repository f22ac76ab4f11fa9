package org.swale.device.backend;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class HostCpuTest {
    /** On the first CPUs with AVX-512, the JVM keeps to AVX2. */
    @Test
    void withoutCpuinfoTheJvmTellsTheSameVectors() {
        String told = HostCpu.architecture(System.getProperty("os.arch"), null);
        assertThat(told).isIn(HostCpu.architecture(), HostCpu.architecture().replace("avx512", "avx2"));
    }

    @Test
    void anEmulatedArmIgnoresItsHostsFlags() {
        assertThat(HostCpu.architecture("amd64", "sse2 avx2 avx512f")).isEqualTo("avx2");
        assertThat(HostCpu.architecture("aarch64", "sse2 avx2 avx512f")).isEqualTo("neon");
    }
}
