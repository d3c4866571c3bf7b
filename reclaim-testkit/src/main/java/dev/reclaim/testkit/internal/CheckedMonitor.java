package dev.reclaim.testkit.internal;

import dev.reclaim.Guard;
import dev.reclaim.NodePool;
import dev.reclaim.internal.Access;
import dev.reclaim.internal.Monitor;
import org.jspecify.annotations.Nullable;

/**
 * Checked mode. It keeps a {@link Ledger} of nodes, holds each access to the {@link AccessRules},
 * shows it to the {@link RaceDetector}, and offers a switch point before each step that another
 * thread could observe. The check follows the switch point, so it sees whatever other threads did
 * in the meantime.
 */
public final class CheckedMonitor extends Monitor {
  static final int RED_ZONE = 64;

  final RaceDetector races;

  private final Ledger ledger = new Ledger();
  private final AccessRules rules = new AccessRules(ledger.space);

  /** Called by the API, once. */
  public CheckedMonitor() {
    String setting = System.getProperty("reclaim.races", "true");
    if (!setting.equals("true") && !setting.equals("false")) {
      throw new IllegalArgumentException(
          "-Dreclaim.races must be true or false, not '" + setting + "'");
    }
    boolean wanted = setting.equals("true");
    races = new RaceDetector(Hooks.install(wanted) && wanted);
  }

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
    ThreadState.current().switchPoint(step, 0, false);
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
  public Guard entered(Guard guard, NodePool pool) {
    CheckedGuard checked = new CheckedGuard(guard, this, ledger);
    checked.noteRequired(pool);
    return checked;
  }

  @Override
  public void before(Access access, long address, int bytes) {
    ThreadState thread = ThreadState.current();
    if (thread.isWatched() && rules.isShared(address)) {
      thread.passing(access.writes() ? "before a write" : "before a read");
      thread.switchPoint(null, address, access.writes());
    }
    alsoBefore(access, address, bytes);
  }

  @Override
  public void alsoBefore(Access access, long address, int bytes) {
    check(access, access.writes() ? "write" : "read", address, bytes, access.isWord());
  }

  @Override
  public void beforeBuffer(Access access, long address, int bytes) {
    checkBuffer(access, address, bytes);
  }

  /** Checks an access through a buffer if it points into a pool, and tells whether it does. */
  boolean checkBuffer(Access access, long address, int bytes) {
    if (ledger.space.regionAround(address) == null) {
      return false;
    }
    String action = access.writes() ? "write through a buffer" : "read through a buffer";
    check(access, action, address, bytes, false);
    return true;
  }

  private void check(Access access, String action, long address, int bytes, boolean word) {
    if (bytes != 0) {
      ThreadState thread = ThreadState.current();
      Target target = rules.check(thread, action, address, bytes, word);
      thread.word = address;
      races.before(thread, target, access, address, bytes);
    }
  }

  @Override
  public void loaded(long value) {
    ledger.loaded(value);
    ThreadState thread = ThreadState.current();
    races.afterAtomic(thread, false);
    if (thread.protecting) {
      // A scheme acts on what it has loaded without touching node memory, so it needs this one too.
      switchPoint(null);
    } else if (thread.accessIsShared) {
      thread.passing("after a read");
    }
  }

  @Override
  public void stored(long value, boolean written) {
    ThreadState thread = ThreadState.current();
    if (written) {
      ledger.written(thread.word, value);
    }
    races.afterAtomic(thread, written);
    if (thread.accessIsShared) {
      thread.passing("after a write");
    }
  }

  @Override
  public void copied(long from, long to, int bytes) {
    ledger.copied(from, to, bytes);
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
  public void measuring(NodePool pool, long block) {
    checkWhole("read of the length", pool, block);
  }

  @Override
  public void wrapping(NodePool pool, long node) {
    checkWhole("wrap", pool, node);
  }

  private void checkWhole(String action, NodePool pool, long node) {
    rules.check(ThreadState.current(), action, ledger.nodeOf(pool, node, action).address, 0, true);
  }

  @Override
  public void freeing(NodePool pool, long node) {
    ledger.freeing(pool, node);
  }

  @Override
  public void freed(NodePool pool, long node) {
    ledger.freed();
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
