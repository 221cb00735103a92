/** What the C library needs of a code: its constants, its RAM and its tables. */
@NullMarked
package wom.core.device;

import org.jspecify.annotations.NullMarked;
