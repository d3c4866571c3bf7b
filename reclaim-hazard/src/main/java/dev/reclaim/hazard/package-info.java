/**
 * Schemes in which a guard says, slot by slot, what it is reading, so that a stalled thread holds
 * back a bounded number of nodes. Each has a {@code Scheme} class that registers it and a {@code
 * Reclaimer} class with the algorithm.
 *
 * <p>Read {@code PointerGuard} first: it is hazard pointers, which {@code hazard}, {@code
 * hazard-fenced}, {@code epoch-hazard} and {@code pass-the-buck} share. {@code Fence} argues the
 * memory ordering behind them. {@code ErasReclaimer} and {@code RefCountReclaimer} stand alone.
 */
@NullMarked
package dev.reclaim.hazard;

import org.jspecify.annotations.NullMarked;
