/** Internal: block format 3 of the polar family, for cells of more than two levels. */
@NullMarked
package wom.core.polar.format3;

import org.jspecify.annotations.NullMarked;
