package dev.reclaim.spi;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reclaim.Guard;
import dev.reclaim.Guarded;
import dev.reclaim.Memory;
import dev.reclaim.NodePool;
import dev.reclaim.Reclaimer;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.agrona.concurrent.Agent;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** What must happen exactly once still does, wherever in a call the stack overflows. */
class FullStackTest {
  /** One for each frame from the end of the stack. Those before the first are made with room. */
  private static final int ATTEMPTS = 600;

  private static final int FIRST = 10;

  private final Reclaimer reclaimer = Reclaimer.builder(new PlainScheme()).build();
  private final boolean[] overflowed = new boolean[ATTEMPTS];
  private final int[] runs = new int[ATTEMPTS];
  private int next;

  @AfterEach
  void close() {
    reclaimer.close();
  }

  /** Makes each attempt with a little more stack than the one before. */
  private void sweep(IntConsumer attempt) {
    for (next = 0; next < FIRST; next++) {
      attempt.accept(next);
    }
    descend(attempt);
    assertTrue(overflowed[FIRST] && !overflowed[ATTEMPTS - 1], "the sweep crosses the limit");
  }

  private void descend(IntConsumer attempt) {
    try {
      descend(attempt);
    } catch (StackOverflowError bottom) {
      // The way back starts here.
    }
    if (next < ATTEMPTS) {
      int number = next++;
      try {
        attempt.accept(number);
      } catch (StackOverflowError e) {
        overflowed[number] = true;
      }
    }
  }

  private void assertOnlyTheAttemptsThatReturnedRanOnce() {
    for (int i = 0; i < ATTEMPTS; i++) {
      assertEquals(overflowed[i] ? 0 : 1, runs[i], "attempt " + i);
    }
  }

  private Runnable[] counters() {
    return IntStream.range(0, ATTEMPTS)
        .<Runnable>mapToObj(i -> () -> runs[i]++)
        .toArray(Runnable[]::new);
  }

  /** The caller closes a resource that was refused, so readers must not have been given it. */
  @Test
  void aReplaceThatThrowsHasNotTakenOverTheResource() {
    AutoCloseable[] resources = new AutoCloseable[ATTEMPTS];
    Arrays.setAll(resources, i -> () -> runs[i]++);
    try (Guarded<AutoCloseable> guarded = Guarded.of(() -> {})) {
      sweep(i -> guarded.replace(resources[i]));
    }
    assertOnlyTheAttemptsThatReturnedRanOnce();
  }

  @Test
  void aPoolThatWasClosedIsTornDown() {
    NodePool[] pools = new NodePool[ATTEMPTS];
    Arrays.setAll(pools, i -> reclaimer.pool("nodes", 8, 1).build());
    Runnable[] teardowns = counters();
    ExecutorService reader = Executors.newSingleThreadExecutor();
    try {
      Guard guard = CompletableFuture.supplyAsync(reclaimer::enter, reader).join();
      sweep(i -> pools[i].close(teardowns[i]));
      CompletableFuture.runAsync(guard::close, reader).join();
    } finally {
      reader.shutdown();
    }
    assertOnlyTheAttemptsThatReturnedRanOnce();
    reclaimer.close();
    assertEquals(0, reclaimer.stats().pools().size());
  }

  /** An offer that has claimed a place and not filled it would hide all later actions. */
  @Test
  void theAgentRunsEveryActionThatItAccepted() throws Exception {
    Agent agent = reclaimer.newAgent();
    agent.onStart();
    Runnable[] actions = counters();
    sweep(i -> reclaimer.agentExecutor().execute(actions[i]));
    agent.doWork();
    assertOnlyTheAttemptsThatReturnedRanOnce();
  }

  @Test
  void theCallbackRunsOnceForANodeWhoseDiscardOverflowed() {
    // No room to spare, so that each node goes straight back to its slab.
    NodePool pool =
        reclaimer
            .pool("nodes", 16, 1)
            .reserve(ATTEMPTS)
            .onFree(node -> runs[(int) Memory.getPlain(node + 8)]++)
            .build();
    try (Guard guard = pool.enter()) {
      long[] nodes = new long[ATTEMPTS];
      for (int i = 0; i < ATTEMPTS; i++) {
        nodes[i] = guard.allocateFromReserve(pool);
        Memory.setPlain(nodes[i] + 8, i);
      }
      sweep(i -> guard.discard(pool, nodes[i]));
    }
    pool.close();
    assertEquals("[1]", Arrays.toString(Arrays.stream(runs).distinct().toArray()));
  }
}
