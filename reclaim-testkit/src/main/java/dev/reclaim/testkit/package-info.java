/**
 * Finds reclamation bugs deterministically. Extend {@link dev.reclaim.testkit.MapConformance},
 * {@link dev.reclaim.testkit.StructureConformance} or another suite, and run the tests tagged
 * {@code checked} in a JVM started with {@code -Dreclaim.checked=true}.
 */
@NullMarked
package dev.reclaim.testkit;

import org.jspecify.annotations.NullMarked;
