package com.example.usage;

import dev.reclaim.Guard;
import dev.reclaim.Reclaimer;

/** A table that owns something native, and is replaced while other threads look things up. */
public final class Reloadable {
  /** What is being shared. Using it after its close would crash. */
  public interface Table {
    /** Returns the value of a key. */
    long lookUp(long key);

    /** Releases what the table owns. */
    void close();
  }

  private final Reclaimer reclaimer;
  private volatile Table current;

  /** Starts with this table. */
  public Reloadable(Reclaimer reclaimer, Table first) {
    this.reclaimer = reclaimer;
    current = first;
  }

  /** Looks the key up in whichever table is current. */
  @SuppressWarnings("try") // Being open is all that the guard has to do.
  public long lookUp(long key) {
    try (Guard guard = reclaimer.enter()) {
      return current.lookUp(key);
    }
  }

  /** Makes another table current, and closes the old one as soon as nobody can be using it. */
  public synchronized void reload(Table next) {
    Table old = current;
    current = next;
    reclaimer.defer(old::close);
  }
}
