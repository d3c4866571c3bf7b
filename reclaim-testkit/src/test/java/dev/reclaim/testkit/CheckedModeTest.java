package dev.reclaim.testkit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reclaim.BlockPool;
import dev.reclaim.Guard;
import dev.reclaim.Memory;
import dev.reclaim.NodePool;
import dev.reclaim.Reclaimer;
import dev.reclaim.Ref;
import dev.reclaim.spi.Scheme;
import dev.reclaim.testkit.OwnershipException.Kind;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntConsumer;
import org.agrona.ExpandableArrayBuffer;
import org.agrona.UnsafeApi;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.function.Executable;

/** Each rule of checked mode, on one thread and under every scheme; then what it must allow. */
@Tag(SchemeSuite.CHECKED)
class CheckedModeTest extends SchemeSuite {
  private static final int NODE_SIZE = 24;

  private final List<Long> firstWordsOfFreed = new ArrayList<>();
  private Reclaimer reclaimer;
  private NodePool pool;
  private long root;

  private Guard open(Scheme scheme) {
    firstWordsOfFreed.clear();
    reclaimer = newReclaimer(scheme);
    pool =
        reclaimer
            .pool("nodes", NODE_SIZE, 1_000)
            .onFree(node -> firstWordsOfFreed.add(Memory.getPlain(node)))
            .build();
    root = pool.newRoot(16);
    return pool.enter();
  }

  @AfterEach
  void closeReclaimer() {
    reclaimer.close();
  }

  private long publishNew(Guard guard) {
    long node = guard.allocate(pool);
    Memory.setPlain(node, 42);
    Memory.setVolatile(root, node);
    return node;
  }

  private void unlinkAndRetire(Guard guard, long node) {
    Memory.setVolatile(root, Ref.NULL);
    guard.retire(pool, node);
  }

  private static void assertReported(Kind kind, Executable action, String... parts) {
    OwnershipException report = assertThrows(OwnershipException.class, action);
    assertEquals(kind, report.kind(), report::getMessage);
    for (String part : parts) {
      assertTrue(report.getMessage().contains(part), () -> part + " is not in " + report);
    }
  }

  @EveryScheme
  void reportsAFreedNodeWithItsHistory(Scheme scheme) {
    long node;
    try (Guard guard = open(scheme)) {
      node = publishNew(guard);
      unlinkAndRetire(guard, node);
    }
    reclaimer.flush();
    assertReported(
        Kind.USE_AFTER_FREE,
        () -> Memory.getPlain(node + 8),
        "read at offset 8 of node 0x" + Long.toHexString(node) + " of pool 'nodes'",
        "which is freed",
        "allocated by thread",
        "CheckedModeTest.publishNew",
        "retired by thread",
        "CheckedModeTest.unlinkAndRetire",
        "freed by thread");
    long poison = UnsafeApi.getLong(node + 8);
    assertReported(Kind.OUT_OF_BOUNDS, () -> Memory.getPlain(poison), "read from a freed node");
    assertEquals(List.of(42L), firstWordsOfFreed, "the callback ran before the poisoning");
  }

  @EveryScheme
  void reportsAddressesOutsideANode(Scheme scheme) {
    try (Guard guard = open(scheme)) {
      long node = guard.allocate(pool);
      long neighbour = guard.allocate(pool);
      for (long address : new long[] {node + NODE_SIZE, node - 8, neighbour - 8, root + 16}) {
        assertReported(Kind.OUT_OF_BOUNDS, () -> Memory.setPlain(address, 1));
      }
      assertReported(Kind.OUT_OF_BOUNDS, () -> guard.protect(0, 8), "null reference");
      assertReported(
          Kind.OUT_OF_BOUNDS, () -> Memory.getPlain(Memory.getPlain(node)), "never written");
      assertReported(Kind.MISALIGNED, () -> Memory.getAcquire(node | 1), "offset 1 of node");
      assertReported(Kind.MISALIGNED, () -> Memory.getAndAdd(root + 4, 1));
    }
    reclaimer.close();
    assertReported(Kind.OUT_OF_BOUNDS, () -> Memory.getPlain(root), "of an open pool");
  }

  @EveryScheme
  void holdsEachKindOfAccessToABlocksExactLength(Scheme scheme) {
    try (Guard guard = open(scheme)) {
      BlockPool blocks = reclaimer.blocks("blocks", 1 << 20).build();
      long roomy = guard.allocate(blocks, 6_000);
      for (int length : new int[] {0, 1, 13, 16, 257, 5_001}) {
        long block = guard.allocate(blocks, length);
        UnsafeBuffer buffer = new UnsafeBuffer();
        blocks.wrap(block, buffer);
        assertEquals(length, buffer.capacity());
        for (IntConsumer access : accessesTo(block, roomy)) {
          access.accept(length);
          assertReported(
              Kind.OUT_OF_BOUNDS, () -> access.accept(length + 1), "(" + length + " bytes)");
        }
        assertReported(Kind.OUT_OF_BOUNDS, () -> Memory.getByte(block + length));
        assertReported(Kind.OUT_OF_BOUNDS, () -> Memory.setInt(block + length - 3, 0));
        assertReported(Kind.OUT_OF_BOUNDS, () -> Memory.getUnaligned(block + length - 7));
        assertReported(Kind.OUT_OF_BOUNDS, () -> Memory.getPlain(block + (length & -8)));
        assertReported(Kind.OUT_OF_BOUNDS, () -> Memory.setByte(block - 1, (byte) 0));
        assertReported(Kind.OUT_OF_BOUNDS, () -> Memory.fill(block, -1, (byte) 0), "-1-byte");
        guard.discard(blocks, block);
        assertReported(Kind.USE_AFTER_FREE, () -> blocks.length(block), "read of the length");
      }
    }
  }

  /** Each takes the number of bytes to touch. */
  private static List<IntConsumer> accessesTo(long block, long other) {
    byte[] array = new byte[6_000];
    ByteBuffer direct = ByteBuffer.allocateDirect(array.length);
    return List.of(
        bytes -> Memory.fill(block, bytes, (byte) 1),
        bytes -> Memory.copyIn(block, array, 0, bytes),
        bytes -> Memory.copyOut(block, direct, 0, bytes),
        bytes -> Memory.copy(block, other, bytes),
        bytes -> Memory.copy(other, block, bytes),
        bytes -> Memory.compare(other, 1, block, bytes),
        bytes -> Memory.equal(block, array, 0, bytes),
        bytes -> Memory.hash(block, bytes, 0),
        bytes -> Memory.hash(new UnsafeBuffer(block, bytes), 0, bytes, 0),
        bytes -> new UnsafeBuffer(block, bytes).setMemory(0, bytes, (byte) 1),
        bytes -> new ExpandableArrayBuffer().putBytes(0, new UnsafeBuffer(block, bytes), 0, bytes));
  }

  @EveryScheme
  void reportsAGuardThatDoesNotKeepAnIsolatedPoolMapped(Scheme scheme) {
    try (Guard stranger = open(scheme)) {
      NodePool isolated = reclaimer.pool("isolated", 8, 1).isolated().build();
      NodePool sibling = reclaimer.pool("sibling", 8, 1).sameFamilyAs(isolated).build();
      try (Guard guard = isolated.enter()) {
        Memory.setVolatile(root, guard.allocate(isolated));
      }
      try (Guard relative = sibling.enter()) {
        Memory.setVolatile(relative.protect(0, root), 7);
      }
      long node = stranger.protect(0, root);
      assertReported(Kind.UNPROTECTED, () -> Memory.getPlain(node), "has not required");
      stranger.require(isolated);
      assertEquals(7, Memory.getPlain(node));
    }
  }

  @EveryScheme
  void followsAReferenceThatIsCopiedAsBytes(Scheme scheme) {
    try (Guard guard = open(scheme)) {
      long draft = guard.allocate(pool);
      long copy = guard.allocate(pool);
      long child = guard.allocate(pool);
      Memory.setPlain(draft + 16, child);
      Memory.copy(draft + 3, copy + 3, NODE_SIZE - 3);
      Memory.setVolatile(root, copy);
      assertReported(Kind.DISCARD_AFTER_PUBLICATION, () -> guard.discard(pool, child));
      guard.discard(pool, draft);
    }
  }

  @EveryScheme
  void reportsAPublishedNodeThatIsInNoSlot(Scheme scheme) {
    try (Guard guard = open(scheme)) {
      long node = publishNew(guard);
      assertReported(Kind.UNPROTECTED, () -> Memory.setPlain(node, 1), "which is published");
      assertReported(Kind.UNPROTECTED, () -> pool.wrap(node, new UnsafeBuffer()));
      guard.protect(3, root);
      assertEquals(42, Memory.getPlain(node), "the refused write did not take place");
      guard.hold(3, Ref.NULL);
      assertReported(Kind.UNPROTECTED, () -> Memory.compareAndSet(node, 42, 1));
      guard.protect(3, root);
      guard.refresh();
      assertReported(Kind.UNPROTECTED, () -> Memory.getVolatile(node));
      guard.protect(3, root);
      assertReported(Kind.UNPROTECTED, () -> guard.protect(3, node));
    }
  }

  @EveryScheme
  void givesNoCreditForAnotherThreadsSlotOrPrivateNode(Scheme scheme) {
    try (Guard guard = open(scheme)) {
      long fresh = guard.allocate(pool);
      long shared = publishNew(guard);
      guard.protect(0, root);
      Crowd.run(
          1,
          thread -> {
            assertReported(Kind.UNPROTECTED, () -> Memory.getPlain(shared));
            assertReported(Kind.UNPROTECTED, () -> Memory.getPlain(fresh), "which is private");
            assertReported(Kind.FOREIGN_GUARD, () -> guard.protect(1, root));
          });
    }
  }

  @EveryScheme
  void reportsARetiredNodeThatWasCopiedToAnotherSlot(Scheme scheme) {
    try (Guard guard = open(scheme)) {
      long node = publishNew(guard);
      guard.protect(0, root);
      unlinkAndRetire(guard, node);
      guard.hold(1, node);
      assertEquals(42, Memory.getPlain(node));
      guard.hold(0, Ref.NULL);
      assertReported(
          Kind.UNCONFIRMED, () -> Memory.getPlain(node), "which is retired", "slot 1 filled by");
    }
  }

  @EveryScheme
  void reportsWrongRetiresAndDiscards(Scheme scheme) {
    try (Guard guard = open(scheme)) {
      long node = publishNew(guard);
      NodePool other = reclaimer.pool("other", NODE_SIZE, 1).build();
      assertReported(Kind.DISCARD_AFTER_PUBLICATION, () -> guard.discard(pool, node));
      assertReported(Kind.NOT_A_NODE, () -> guard.retire(pool, node + 8), "points into node");
      assertReported(Kind.NOT_A_NODE, () -> guard.retire(pool, root));
      assertReported(Kind.NOT_A_NODE, () -> guard.retire(other, node), "pool 'other'");
      guard.protect(0, root);
      unlinkAndRetire(guard, node);
      assertReported(Kind.DOUBLE_RETIRE, () -> guard.retire(pool, node), "unlinkAndRetire");
      assertReported(Kind.DOUBLE_RETIRE, () -> guard.discard(pool, node));
      long discarded = guard.allocate(pool);
      guard.discard(pool, discarded);
      assertReported(Kind.USE_AFTER_FREE, () -> guard.discard(pool, discarded));
      assertEquals(1, reclaimer.stats().retired());
    }
  }

  @EveryScheme
  void reportsMisuseOfAGuard(Scheme scheme) {
    Guard guard = open(scheme);
    assertReported(Kind.BAD_SLOT, () -> guard.protect(Guard.SLOTS, root), "slot 16");
    assertReported(Kind.BAD_SLOT, () -> guard.hold(-1, Ref.NULL));
    guard.close();
    try (Guard sameUnderneath = pool.enter()) {
      assertReported(Kind.CLOSED_GUARD, () -> guard.protect(0, root));
      assertReported(Kind.CLOSED_GUARD, () -> guard.allocate(pool));
      assertReported(Kind.CLOSED_GUARD, guard::close);
      assertEquals(Ref.NULL, sameUnderneath.protect(0, root));
    }
  }

  @EveryScheme
  void reportsLeaksAndReleasesTheMemoryAllTheSame(Scheme scheme) {
    try (Guard guard = open(scheme)) {
      publishNew(guard);
      guard.allocate(pool);
    }
    assertReported(Kind.LEAK, pool::close, "2 still allocated", "CheckedModeTest.publishNew");
    assertEquals(0, reclaimer.stats().bytesMapped());
  }

  /** A pool passes what its callback throws to the thread's handler, which would fail no test. */
  @EveryScheme
  void reportsABreachInAPoolsCallbackToTheCaller(Scheme scheme) {
    Thread.currentThread().setUncaughtExceptionHandler((thread, ignored) -> {});
    try (Guard guard = open(scheme)) {
      long stranger = publishNew(guard);
      NodePool owners =
          reclaimer.pool("owners", 8, 1).onFree(node -> Memory.getPlain(stranger)).build();
      long owner = guard.allocate(owners);
      assertReported(Kind.UNPROTECTED, () -> guard.discard(owners, owner), "pool 'nodes'");
    }
  }

  @EveryScheme
  void reportsATeardownThatFreesARetiredNode(Scheme scheme) {
    long node;
    try (Guard guard = open(scheme)) {
      node = publishNew(guard);
      guard.protect(0, root);
      guard.retire(pool, node);
    }
    // Some schemes free the node as soon as the guard closes.
    Kind kind = reclaimer.stats().freed() == 0 ? Kind.DOUBLE_RETIRE : Kind.USE_AFTER_FREE;
    assertReported(kind, () -> pool.close(() -> pool.free(node)));
  }

  @EveryScheme
  void publishesAPrivateChainWithItsHead(Scheme scheme) {
    try (Guard guard = open(scheme)) {
      long first = guard.allocate(pool);
      long second = guard.allocate(pool);
      long dropped = guard.allocate(pool);
      Memory.setPlain(first, dropped);
      Memory.setPlain(first, second | 1);
      Memory.setPlain(second, first);
      Memory.compareAndSet(root, 8, first);
      Memory.setPlain(second + 8, 7);
      Memory.compareAndSet(root, Ref.NULL, first | 2);
      assertReported(Kind.UNPROTECTED, () -> Memory.getPlain(second));
      guard.discard(pool, dropped);
      assertEquals(7, Memory.getPlain(Ref.address(next(guard)) + 8));
    }
  }

  private long next(Guard guard) {
    return guard.protect(1, Ref.address(guard.protect(0, root)));
  }

  @EveryScheme
  void allowsNestedGuardsAndLinksThatNameNoNode(Scheme scheme) {
    try (Guard outer = open(scheme)) {
      long node = outer.allocate(pool);
      outer.hold(0, node);
      Memory.setVolatile(root, node);
      try (Guard inner = pool.enter()) {
        for (long word : new long[] {1, -1, Long.MIN_VALUE, node + 8, root}) {
          Memory.setVolatile(node, word);
          assertEquals(word, inner.protect(0, node));
        }
      }
      assertEquals(root, Memory.getPlain(node));
    }
    pool.close(() -> pool.free(Memory.getPlain(root)));
    assertEquals(List.of(root), firstWordsOfFreed);
  }

  /** A unique null made of a dead node's address is copied while that address is in use again. */
  @EveryScheme
  void takesACopiedWordForNoPublication(Scheme scheme) {
    long old;
    try (Guard guard = open(scheme)) {
      old = guard.allocate(pool);
      guard.discard(pool, old);
      Memory.setVolatile(root, old | 1);
    }
    try (Guard guard = pool.enter()) {
      long uniqueNull = Memory.getVolatile(root);
      long reborn = guard.allocate(pool);
      assertEquals(old, reborn);
      Memory.setVolatile(root + 8, uniqueNull);
      guard.discard(pool, reborn);
      assertEquals(old, publishNew(guard));
    }
    assertReported(Kind.UNPROTECTED, () -> Memory.getPlain(old), "which is published");
  }

  @EveryScheme
  void allowsAPrivateNodeToBeHandedOver(Scheme scheme) {
    long node;
    try (Guard guard = open(scheme)) {
      node = guard.allocate(pool);
    }
    Crowd.run(
        1,
        thread -> {
          try (Guard guard = pool.enter()) {
            Memory.setPlain(node, 9);
            guard.discard(pool, node);
          }
        });
    assertEquals(List.of(9L), firstWordsOfFreed);
  }
}
