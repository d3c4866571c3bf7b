/**
 * Drop the Anchor: timestamps as under epochs, with recovery from threads that stall.
 *
 * <p>Read {@code AnchorReclaimer} first, for the states of a guard. {@code ReadingGuard} is what a
 * reader does and {@code AnchorGuard} is how nodes are freed. A {@code Stall} says which nodes a
 * stuck guard may hold. What a list must do to take part is specified under "The anchor hook" in
 * {@code docs/guards.md}.
 */
@NullMarked
package dev.reclaim.anchor;

import org.jspecify.annotations.NullMarked;
