package dev.reclaim;

import dev.reclaim.spi.Scheme;
import java.time.Duration;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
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
   * Starts to describe a pool of blocks of any length.
   *
   * @param name names the pool in errors and events
   * @param budgetBytes the most bytes that can be in use at once, counting blocks that are retired
   *     but not yet freed and those that open guards have cached
   */
  default BlockPool.Builder blocks(String name, long budgetBytes) {
    throw new UnsupportedOperationException("blocks");
  }

  /**
   * Borrows a guard, which the same thread must close. Calls may nest. A structure that can be
   * closed while in use calls {@link NodePool#enter} instead.
   *
   * @throws IllegalStateException if this reclaimer is closed
   */
  Guard enter();

  /**
   * Frees what can be freed of the garbage that idle guards hold, returns their cached nodes to the
   * pools, and gives the pools' empty memory back to the system. If no guard is open, nothing is
   * pending afterwards. It waits for no other thread's operation. A scheme's {@code membarrier}
   * call does wait until each running thread's core has answered an interrupt.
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
   * Like {@link #unreclaimedBound}, for the {@linkplain Stats#pendingBytes bytes} of the pending
   * nodes, given the largest node or block so far.
   *
   * @param liveBytes the bytes in use when a thread stalls, added up in the same way
   */
  default OptionalLong unreclaimedBytesBound(long liveBytes) {
    return OptionalLong.empty();
  }

  /**
   * Runs the action once every guard that is open now has been closed or refreshed, under any
   * scheme. Make a resource unreachable first, and its closing can be deferred like this.
   *
   * <p>The action runs exactly once: on the thread that ends the last of those guards, or here if
   * none is open. What it throws goes to that thread's uncaught exception handler. One stalled
   * guard delays every action, whatever bound the scheme has for nodes. It works after {@link
   * #close} too.
   */
  default void defer(Runnable action) {
    throw new UnsupportedOperationException("defer");
  }

  /**
   * Like {@link #defer(Runnable)}, but passes the action to an executor when its time has come. If
   * the executor throws, that is reported and the action runs on the thread that passed it.
   */
  default void defer(Runnable action, Executor executor) {
    throw new UnsupportedOperationException("defer");
  }

  /**
   * Returns a future that completes once every guard that is open now has been closed or refreshed.
   * Its {@code get} and {@code join} throw {@link IllegalStateException} instead of waiting while
   * the calling thread has a guard open.
   */
  default CompletableFuture<Void> gracePeriod() {
    throw new UnsupportedOperationException("gracePeriod");
  }

  /**
   * Waits until every guard that is open now has been closed or refreshed.
   *
   * @return false if the time ran out first
   * @throws IllegalStateException if this thread has a guard of this reclaimer open
   */
  default boolean awaitGracePeriod(Duration limit) throws InterruptedException {
    throw new UnsupportedOperationException("awaitGracePeriod");
  }

  /**
   * Creates an agent that does the scanning and freeing, and gives idle memory back. From its
   * {@code onStart} to its {@code onClose} other threads hand it their garbage in batches. They
   * collect for themselves only if it falls behind or dies, or a pool is nearly exhausted. {@link
   * #unreclaimedBound} is higher during that time, and still holds.
   *
   * <p>When this reclaimer is closed the agent ends its runner, with an {@link
   * org.agrona.concurrent.AgentTerminationException}.
   */
  Agent newAgent();

  /**
   * Like {@link #newAgent}, for a runner that has other agents too, as in a {@link
   * org.agrona.concurrent.CompositeAgent}. When this reclaimer is closed it only stops working.
   */
  default Agent newSharedAgent() {
    throw new UnsupportedOperationException("newSharedAgent");
  }

  /**
   * Returns an executor that runs {@linkplain #defer(Runnable, Executor) deferred actions} on this
   * reclaimer's agent. An action runs on the calling thread instead if no agent has been started or
   * 1,024 are waiting. If the agent has died, a flush or a close runs those that wait.
   */
  default Executor agentExecutor() {
    return Runnable::run;
  }

  /**
   * Refuses new guards and closes every pool. Operations under way finish, and the memory is
   * released when the last open guard returns. Waits for no guard, and does nothing the second
   * time.
   */
  @Override
  void close();
}
