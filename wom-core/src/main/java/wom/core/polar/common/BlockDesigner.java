package wom.core.polar.common;

import java.util.Optional;

/** Designs the best block of one size for a request. */
public interface BlockDesigner {
    /** A quick forecast of the first message's length, or 0 if the block seems too small for all writes. */
    int firstMessageBytes();

    /** The block, unless it is too small for all writes. */
    Optional<SeededBlock> design();
}
