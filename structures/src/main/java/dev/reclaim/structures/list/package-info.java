/**
 * The sorted linked list of Harris and Michael.
 *
 * <p>Read {@code LinkedListMap} first. {@code ListCursor} walks and changes the list, and {@code
 * ListRecovery} cuts a stalled thread off from it.
 */
@NullMarked
package dev.reclaim.structures.list;

import org.jspecify.annotations.NullMarked;
