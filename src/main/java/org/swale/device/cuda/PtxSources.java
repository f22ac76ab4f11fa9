package org.swale.device.cuda;

import org.swale.device.ParameterSpace;
import org.swale.device.SourceRequest;
import org.swale.device.wavefront.Variant;

/** The PTX that a card would get, with no card or driver at hand. */
public final class PtxSources {
    private PtxSources() {}

    public static String text(SourceRequest request) {
        Target target = Target.named(request.architecture());
        PtxFamily family = PtxFamily.offline(target);
        ParameterSpace space = family.space(request.shape());
        return new PtxSource(Variant.of(request, family.hardware(), request.parametersIn(space)), target).text();
    }
}
