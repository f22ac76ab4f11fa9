package org.swale.device.backend.cuda.interpreter;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Runs a few statements in one block. */
final class Snippet {
    static final int SHARED_BYTES = 256;

    private Snippet() {}

    /** What each thread leaves in {@code %r}. It finds its number in {@code %t}, and its result's address in %out. */
    static int[] run(int threads, String statements) {
        return run(1, threads, statements);
    }

    static int[] run(int blocks, int threads, String statements) {
        Program program = new Program("""
                .version 8.0
                .target sm_90
                .address_size 64
                .extern .shared .align 16 .b8 table[];
                .visible .entry snippet(.param .b64 out)
                {
                    .reg .b32 %r, %t, %x<4>;
                    .reg .b64 %out;
                    .reg .pred %p;
                    ld.param.b64 %out, [out];
                    mov.b32 %t, %tid.x;
                    mad.wide.u32 %out, %t, 4, %out;
                    STATEMENTS
                    st.global.b32 [%out], %r;
                }
                """.replace("STATEMENTS", statements));
        Machine machine = new Machine();
        long out = machine.allocate(4 * threads);
        machine.launch(program, blocks, threads, SHARED_BYTES, out);
        ByteBuffer bytes = ByteBuffer.allocate(4 * threads).order(ByteOrder.LITTLE_ENDIAN);
        machine.region(out).read(0, bytes);
        int[] results = new int[threads];
        bytes.asIntBuffer().get(results);
        return results;
    }
}
