/** Drop the Anchor: timestamps, with recovery from threads that stall. */
@NullMarked
package dev.reclaim.anchor;

import org.jspecify.annotations.NullMarked;
