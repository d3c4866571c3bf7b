/**
 * Test suites for lock-free structures and for reclamation schemes. Start the tests' JVM with
 * {@code -Dreclaim.checked=true}, so that a breach of the rules of {@link dev.reclaim.Guard} throws
 * an {@link dev.reclaim.testkit.OwnershipException}, and extend the suite that fits:
 *
 * <ul>
 *   <li>{@link dev.reclaim.testkit.MapConformance}, {@link
 *       dev.reclaim.testkit.OrderedMapConformance}, {@link dev.reclaim.testkit.ByteMapConformance},
 *       {@link dev.reclaim.testkit.OrderedByteMapConformance}, {@link
 *       dev.reclaim.testkit.StackConformance}, {@link dev.reclaim.testkit.QueueConformance} or
 *       {@link dev.reclaim.testkit.PriorityQueueConformance} for one of the library's interfaces;
 *   <li>{@link dev.reclaim.testkit.StructureConformance} for an interface of your own, whose
 *       operations you describe as {@link dev.reclaim.testkit.Call}s;
 *   <li>{@link dev.reclaim.testkit.ReclaimerConformance} for a scheme.
 * </ul>
 *
 * <p>The other types are for tests of your own, such as one that pins down a particular race.
 * {@link dev.reclaim.testkit.Progress} and {@link dev.reclaim.testkit.ModelChecker} explore the
 * schedules of a {@link dev.reclaim.testkit.Race}, and {@link dev.reclaim.testkit.Stepper} lets you
 * write one by hand.
 *
 * <p>To learn how the kit works, read {@link dev.reclaim.testkit.StructureConformance} first. Each
 * of its tests runs {@link dev.reclaim.testkit.Trial}s, which put a fresh structure beside a
 * sequential model. {@code Execution} runs a race under a scheduler, {@code History} judges its
 * results, and {@code Shrinker} and {@code Report} describe a failure. Checked mode is in the
 * package {@code internal}.
 */
@NullMarked
package dev.reclaim.testkit;

import org.jspecify.annotations.NullMarked;
