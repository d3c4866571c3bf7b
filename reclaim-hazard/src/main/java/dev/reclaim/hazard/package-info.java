/** Schemes in which a guard publishes, slot by slot, what it is reading. */
@NullMarked
package dev.reclaim.hazard;

import org.jspecify.annotations.NullMarked;
