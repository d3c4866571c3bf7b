package dev.reclaim.bench.fork;

import dev.reclaim.Guard;
import dev.reclaim.internal.Monitor;

/** Lets the {@link Victim} watch its own guards. Every other thread gets its guard unwrapped. */
public final class ParkingMonitor extends Monitor {
  /** Called by the core, in a JVM whose {@code reclaim.monitor} property names this class. */
  public ParkingMonitor() {}

  @Override
  public Guard entered(Guard guard) {
    return Thread.currentThread() instanceof Victim victim ? victim.watch(guard) : guard;
  }
}
