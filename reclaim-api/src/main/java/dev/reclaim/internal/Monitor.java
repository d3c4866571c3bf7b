package dev.reclaim.internal;

import dev.reclaim.Guard;
import dev.reclaim.NodePool;
import org.agrona.UnsafeApi;
import org.jspecify.annotations.Nullable;

/**
 * Watches guards, pools and node memory. Checked mode is a monitor ({@code
 * -Dreclaim.checked=true}), and so is what parks a thread in the stall study ({@code
 * -Dreclaim.monitor=CLASS}). Every call is behind {@link #ON}, a constant to the JIT, so without a
 * monitor they cost nothing.
 */
public class Monitor {
  private static final String CHECKED_MODE = "dev.reclaim.testkit.internal.CheckedMonitor";

  private static final @Nullable String CHOSEN =
      Boolean.getBoolean("reclaim.checked") ? CHECKED_MODE : System.getProperty("reclaim.monitor");

  /** Whether this JVM has a monitor. */
  public static final boolean ON = CHOSEN != null;

  /** This JVM's monitor, or one that does nothing. */
  public static final Monitor MONITOR = CHOSEN == null ? new Monitor() : load(CHOSEN);

  /** Places inside the core where a test may want to pause a thread. */
  public enum Step {
    /** Between reading the clock and announcing it. */
    BEFORE_ANNOUNCE,
    /** A scan has taken its copy of the guard table. */
    TABLE_READ
  }

  /** For subclasses, which need a public constructor without arguments. */
  protected Monitor() {}

  private static Monitor load(String name) {
    try {
      return Class.forName(name).asSubclass(Monitor.class).getConstructor().newInstance();
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(
          name.equals(CHECKED_MODE)
              ? "-Dreclaim.checked=true needs reclaim-testkit on the class path"
              : "Cannot load the monitor " + name,
          e);
    }
  }

  /** Reports a step, if there is a monitor. */
  public static void reached(Step step) {
    if (ON) {
      MONITOR.step(step);
    }
  }

  /** The calling thread has reached a step. */
  public void step(Step step) {}

  /** A guard was borrowed; returns what the borrower gets, which may be a wrapper. */
  public Guard entered(Guard guard) {
    return guard;
  }

  /** A guard was borrowed through a pool, which it has thereby required. */
  public Guard entered(Guard guard, NodePool pool) {
    return entered(guard);
  }

  /** Node memory is about to be accessed. Access to a word ends in loaded or stored. */
  public void before(Access access, long address, int bytes) {}

  /** The access that {@link #before} has just announced touches a second range of node memory. */
  public void alsoBefore(Access access, long address, int bytes) {}

  /** A caller's off-heap buffer is about to be accessed. It may or may not point at a node. */
  public void beforeBuffer(Access access, long address, int bytes) {}

  /** The read of a word that {@link #before} announced found this value. */
  public void loaded(long value) {}

  /**
   * The write of a word that {@link #before} announced is over, and took place or not.
   *
   * @param value what was to be written, or 0 for arithmetic on the word
   */
  public void stored(long value, boolean written) {}

  /** Bytes were copied from one node to another, and may have included references. */
  public void copied(long from, long to, int bytes) {}

  /** Obtains the memory of a slab or root. Called whether or not {@link #ON} is set. */
  public long map(long bytes) {
    return UnsafeApi.allocateMemory(bytes);
  }

  /** Releases what {@link #map} returned. Called whether or not {@link #ON} is set. */
  public void unmap(long address, long bytes) {
    UnsafeApi.freeMemory(address);
  }

  /** Returns the unused bytes to leave after each node, so that an overrun hits no neighbour. */
  public int redZone() {
    return 0;
  }

  /** The pool has a new slab, whose nodes lie {@code stride} bytes apart. None is in use yet. */
  public void slabAdded(NodePool pool, long firstNode, long nodes, int stride) {}

  /** The pool has a new root. */
  public void rootAdded(NodePool pool, long address, int bytes) {}

  /** A block's length is about to be read. */
  public void measuring(NodePool pool, long block) {}

  /** A buffer is about to be pointed at a node. */
  public void wrapping(NodePool pool, long node) {}

  /** The calling thread is about to free a node; the pool's callback runs next. */
  public void freeing(NodePool pool, long node) {}

  /** The callback is over. From here on the pool uses the node's first word as a link. */
  public void freed(NodePool pool, long node) {}

  /** No guard can use the pool any more, and the calling thread may touch all of its nodes. */
  public void tearingDown(NodePool pool) {}

  /**
   * The pool's memory is about to be released, as it will be even if this throws.
   *
   * @param withReclaimer whether it was the reclaimer that was closed, so that no teardown ran
   */
  public void releasing(NodePool pool, boolean withReclaimer) {}
}
