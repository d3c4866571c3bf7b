/**
 * What this project's own schemes share, on top of {@link dev.reclaim.spi}. It is exported to their
 * modules alone. Read {@link dev.reclaim.internal.scheme.InlinedGuard} first.
 */
@NullMarked
package dev.reclaim.internal.scheme;

import org.jspecify.annotations.NullMarked;
