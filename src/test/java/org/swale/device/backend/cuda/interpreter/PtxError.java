package org.swale.device.backend.cuda.interpreter;

/** PTX that the interpreter does not know, or that does something which the ISA leaves undefined. */
public final class PtxError extends AssertionError {
    private static final long serialVersionUID = 1;

    public PtxError(String message) {
        super(message);
    }
}
