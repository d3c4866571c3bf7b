/**
 * Other collections behind Reclaim's interfaces, as points of comparison. Read {@link
 * dev.reclaim.bench.peer.Peers} first.
 */
@NullMarked
package dev.reclaim.bench.peer;

import org.jspecify.annotations.NullMarked;
