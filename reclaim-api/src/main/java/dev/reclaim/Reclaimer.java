package dev.reclaim;

import dev.reclaim.spi.Scheme;
import java.util.List;
import java.util.OptionalLong;
import org.agrona.concurrent.Agent;

/**
 * Decides when an off-heap node that was removed from a lock-free structure can be used again.
 *
 * <p>A thread that unlinks a node cannot free it, because other threads may still be reading it. So
 * every thread works inside a {@link Guard}, which tells the reclaimer what the thread might be
 * reading, and hands unlinked nodes to {@link Guard#retire}. The reclaimer returns each to its
 * {@link NodePool} once no guard can reach it. Schemes differ in how they find that out, and so in
 * speed and in how much garbage a stalled thread holds back. A structure that follows the rules of
 * {@link Guard} is correct under all of them.
 *
 * <p>Guards are borrowed, not owned by threads. There is nothing to register, nothing leaks when a
 * thread ends, and memory follows the number of guards open at once.
 *
 * <p>All methods are thread-safe, and several structures can share one reclaimer. Write a scheme by
 * extending {@link dev.reclaim.spi.AbstractReclaimer}, not by implementing this interface, which
 * may gain methods.
 */
public interface Reclaimer extends AutoCloseable {
  /**
   * Creates a reclaimer with default settings.
   *
   * @param scheme a name such as {@code "epoch"} or {@code "hazard"}, in any case
   * @throws IllegalArgumentException if no such scheme is on the class path or module path
   * @throws IllegalStateException if the JVM lacks the flag that Agrona needs
   */
  static Reclaimer create(String scheme) {
    return builder(scheme).build();
  }

  /** Starts to configure a reclaimer of the scheme with this name, given in any case. */
  static ReclaimerBuilder builder(String scheme) {
    return builder(Schemes.named(scheme));
  }

  /** Starts to configure a reclaimer of a scheme that need not be registered as a service. */
  static ReclaimerBuilder builder(Scheme scheme) {
    return new ReclaimerBuilder(scheme);
  }

  /** Returns the schemes that {@link java.util.ServiceLoader} finds, sorted by name. */
  static List<Scheme> schemes() {
    return Schemes.all();
  }

  /** Returns the name of this reclaimer's scheme. */
  String name();

  /**
   * Starts to describe a pool whose nodes this reclaimer manages.
   *
   * @param name names the pool in errors and events
   * @param nodeSize bytes in a node, from 1 to 2<sup>28</sup>; rounded up to a multiple of 8
   * @param capacity the most nodes that can be in use at once, counting those that are retired but
   *     not yet freed and those that open guards have cached; at least 1, and with the reserve at
   *     most {@link NodePool#MAX_CAPACITY}
   */
  NodePool.Builder pool(String name, int nodeSize, long capacity);

  /**
   * Borrows a guard, which the same thread must close. Calls may nest. A structure that can be
   * closed while in use calls {@link NodePool#enter} instead.
   *
   * @throws IllegalStateException if this reclaimer is closed
   */
  Guard enter();

  /**
   * Frees what can be freed of the garbage that idle guards hold, and returns their cached nodes to
   * the pools. If no guard is open, nothing is pending afterwards. Never waits for another thread.
   *
   * @throws IllegalStateException if this reclaimer is closed
   */
  void flush();

  /** Takes a snapshot of the counters without disturbing other threads. Works after close too. */
  Stats stats();

  /**
   * Returns the most nodes that can be {@linkplain Stats#pending pending} however long threads
   * stall, given the guards that exist now; or nothing if the scheme promises no bound.
   *
   * @param liveNodes what some schemes hold back: the nodes in use when a thread stalls, added up
   *     over the threads that are stalled at once. One that has merely lost its core counts too
   */
  OptionalLong unreclaimedBound(long liveNodes);

  /**
   * Creates an agent that does the scanning and freeing. From its {@code onStart} to its {@code
   * onClose} other threads only retire, unless a pool is nearly exhausted. It works on idle guards,
   * so a loop that keeps one guard must close it now and then. {@link #unreclaimedBound} does not
   * cover what the agent has yet to get to. The agent ends itself when this reclaimer is closed.
   */
  Agent newAgent();

  /**
   * Refuses new guards and closes every pool. Operations under way finish, and the memory is
   * released when the last open guard returns. Never waits, and does nothing the second time.
   */
  @Override
  void close();
}
