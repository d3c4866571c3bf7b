/**
 * Checked mode, and the driver that lets Lincheck run a race. Not for use outside the test kit.
 *
 * <p>Start with {@link dev.reclaim.testkit.internal.CheckedMonitor}, which hears of every access
 * and asks two questions. May this thread touch this node? {@code AccessRules} answers from the
 * {@code Ledger} of nodes and the slots of each {@code CheckedGuard}. Is the access ordered with
 * those of other threads? {@code RaceDetector} answers that.
 */
@NullMarked
package dev.reclaim.testkit.internal;

import org.jspecify.annotations.NullMarked;
