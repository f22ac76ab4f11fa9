package org.swale.device.backend.cuda.ptx;

import org.swale.device.SourceRequest;
import org.swale.device.family.wavefront.launch.KernelVariant;
import org.swale.device.kernel.ParameterSpace;

/** The PTX that a card would get, with no card or driver at hand. */
public final class PtxSources {
    private PtxSources() {}

    public static String text(SourceRequest request) {
        PtxTarget target = PtxTarget.named(request.architecture());
        PtxFamily family = PtxFamily.offline(target);
        ParameterSpace space = family.space(request.shape());
        return new PtxSource(KernelVariant.of(request, family.hardware(), request.parametersIn(space)), target).text();
    }
}
