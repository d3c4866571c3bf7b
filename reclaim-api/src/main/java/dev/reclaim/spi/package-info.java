/**
 * What the author of a reclamation scheme uses, and the table of guards behind it. A scheme is a
 * {@link dev.reclaim.spi.Scheme}, a reclaimer and a guard. Read {@link
 * dev.reclaim.spi.AbstractReclaimer} first, then {@link dev.reclaim.spi.AbstractGuard}.
 */
@NullMarked
package dev.reclaim.spi;

import org.jspecify.annotations.NullMarked;
