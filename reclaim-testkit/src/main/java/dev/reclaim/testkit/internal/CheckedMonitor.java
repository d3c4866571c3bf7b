package dev.reclaim.testkit.internal;

import dev.reclaim.Guard;
import dev.reclaim.NodePool;
import dev.reclaim.internal.Access;
import dev.reclaim.internal.Monitor;
import org.jspecify.annotations.Nullable;

/**
 * Checked mode. It keeps a {@link Ledger} of nodes, holds each access to the {@link AccessRules},
 * and offers a switch point before each step that another thread could observe. The check follows
 * the switch point, so it sees whatever other threads did in the meantime.
 */
public final class CheckedMonitor extends Monitor {
  static final int RED_ZONE = 64;

  private final Ledger ledger = new Ledger();
  private final AccessRules rules = new AccessRules(ledger.space);

  /** Called by the API, once. */
  public CheckedMonitor() {}

  /**
   * Returns this JVM's checked mode.
   *
   * @throws IllegalStateException if it is off
   */
  public static CheckedMonitor get() {
    if (MONITOR instanceof CheckedMonitor checked) {
      return checked;
    }
    throw new IllegalStateException(
        "This test needs checked mode: start the JVM with -Dreclaim.checked=true,"
            + " or exclude the tests tagged 'checked'");
  }

  void switchPoint(@Nullable Step step) {
    ThreadState thread = ThreadState.current();
    if (thread.atSwitchPoint != null) {
      thread.atSwitchPoint.accept(step);
    }
  }

  void forget(Arena arena) {
    ledger.space.remove(region -> arena.owns(region.start));
  }

  @Override
  public void step(Step step) {
    switchPoint(step);
  }

  @Override
  public Guard entered(Guard guard) {
    return new CheckedGuard(guard, this, ledger);
  }

  @Override
  public void before(Access access, long address, int bytes) {
    if (rules.isShared(address)) {
      ThreadState.current().passing(access.writes() ? "before a write" : "before a read");
      ThreadState thread = ThreadState.current();
      thread.upcoming = address;
      thread.upcomingWrites = access.writes();
      switchPoint(null);
      thread.upcoming = 0;
      thread.upcomingWrites = false;
    }
    alsoBefore(access, address, bytes);
  }

  @Override
  public void alsoBefore(Access access, long address, int bytes) {
    String action = access.writes() ? "write" : "read";
    if (access.isWord()) {
      rules.check(action, address);
      ThreadState.current().word = address;
    } else if (bytes != 0) {
      rules.check(action, address & -Long.BYTES);
      rules.check(action, (address + bytes - 1) & -Long.BYTES);
    }
  }

  @Override
  public void loaded(long value) {
    ledger.loaded(value);
    ThreadState thread = ThreadState.current();
    if (thread.protecting) {
      // A scheme acts on what it has loaded without touching node memory, so it needs this one too.
      switchPoint(null);
    } else if (thread.readingShared) {
      thread.passing("after a read");
    }
  }

  @Override
  public void stored(long value, boolean written) {
    ThreadState thread = ThreadState.current();
    if (written) {
      ledger.written(thread.word, value);
    }
    if (thread.readingShared) {
      thread.passing("after a write");
    }
  }

  @Override
  public int redZone() {
    return RED_ZONE;
  }

  @Override
  public long map(long bytes) {
    Arena arena = ThreadState.current().arena;
    return arena == null ? super.map(bytes) : arena.map(bytes);
  }

  @Override
  public void unmap(long address, long bytes) {
    ledger.space.remove(region -> region.start >= address && region.start < address + bytes);
    if (ThreadState.current().arena == null) {
      super.unmap(address, bytes);
    }
  }

  @Override
  public void slabAdded(NodePool pool, long firstNode, long nodes, int stride) {
    ledger.space.add(Region.slab(pool, firstNode, nodes, stride));
  }

  @Override
  public void rootAdded(NodePool pool, long address, int bytes) {
    ledger.space.add(Region.root(pool, address, bytes));
  }

  @Override
  public void wrapping(NodePool pool, long node) {
    rules.check("wrap", ledger.nodeOf(pool, node, "wrap").address);
  }

  @Override
  public void freeing(NodePool pool, long node) {
    ledger.freeing(pool, node);
  }

  @Override
  public void freed(NodePool pool, long node) {
    ledger.freed(pool, node);
  }

  @Override
  public void tearingDown(NodePool pool) {
    ThreadState.current().tearingDown.add(pool);
  }

  @Override
  public void releasing(NodePool pool, boolean withReclaimer) {
    ledger.releasing(pool, withReclaimer);
  }
}
