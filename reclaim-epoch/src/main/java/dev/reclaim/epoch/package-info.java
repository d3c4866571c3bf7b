/**
 * Schemes in which being open is all the protection that a guard needs. Readers pay least, and a
 * stalled thread holds back everything. Read {@code EpochReclaimer} first for {@code epoch}, and
 * {@code HyalineReclaimer} for {@code hyaline}.
 */
@NullMarked
package dev.reclaim.epoch;

import org.jspecify.annotations.NullMarked;
