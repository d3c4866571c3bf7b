package dev.reclaim.stress;

import dev.reclaim.Guard;
import dev.reclaim.Memory;
import dev.reclaim.NodePool;
import dev.reclaim.Reclaimer;
import dev.reclaim.spi.Scheme;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Function;
import java.util.stream.Collectors;

/** One sample's reclaimer, with a small pool and a link. Freeing a node overwrites its payload. */
final class Fixture {
  /** The offset of a node's payload. The pool uses the first word of a free node. */
  static final int PAYLOAD = 8;

  static final long FREED = -1;

  private static final Map<String, Scheme> SCHEMES =
      Reclaimer.schemes().stream().collect(Collectors.toMap(Scheme::name, Function.identity()));

  final Reclaimer reclaimer;
  final NodePool nodes;
  final long link;
  final Rendezvous start = new Rendezvous();
  final Rendezvous end = new Rendezvous();

  Fixture(String scheme, int capacity) {
    reclaimer = Reclaimer.builder(Objects.requireNonNull(SCHEMES.get(scheme))).minimal().build();
    nodes =
        reclaimer
            .pool("nodes", 2 * Long.BYTES, capacity)
            .onFree(node -> Memory.setVolatile(node + PAYLOAD, FREED))
            .build();
    link = nodes.newRoot(Long.BYTES);
  }

  /** Links a node whose payload is 1. It uses two guards, so no actor has to grow the table. */
  long publishFirstNode() {
    try (Guard outer = nodes.enter();
        Guard inner = nodes.enter()) {
      outer.discard(nodes, outer.allocate(nodes));
      long node = newNode(inner, 1);
      Memory.setVolatile(link, node);
      return node;
    }
  }

  long newNode(Guard guard, long payload) {
    long node = guard.allocate(nodes);
    Memory.setPlain(node + PAYLOAD, payload);
    return node;
  }

  /** Protects what the link names in one of the two ways, chosen at random. */
  long protectOrHold(Guard guard) {
    boolean hold = ThreadLocalRandom.current().nextBoolean();
    StoreBacklog.build();
    if (!hold) {
      return guard.protect(0, link);
    }
    long node;
    do {
      node = Memory.getAcquire(link);
      guard.hold(0, node);
    } while (Memory.getVolatile(link) != node);
    return node;
  }
}
