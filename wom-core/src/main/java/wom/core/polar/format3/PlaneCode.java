package wom.core.polar.format3;

import wom.core.polar.common.FrozenSet;
import wom.core.polar.format2.SoftCancellation;

/** The polar code of one plane in one write. Immutable. */
final class PlaneCode {
    /** The most {@link #noise}, at which a bit with no message to carry would follow its ratio exactly. */
    static final int FULL_NOISE = 64;

    final FrozenSet frozen;
    final SoftCancellation search;

    /**
     * How much the encoder blurs the ratios. A plane that carries fewer bits than its entropy would otherwise use its
     * freedom to take the likelier values too often, and so stray from a given matrix.
     */
    final int noise;

    PlaneCode(FrozenSet frozen, int noise) {
        this.frozen = frozen;
        this.search = new SoftCancellation(frozen);
        this.noise = noise;
    }
}
