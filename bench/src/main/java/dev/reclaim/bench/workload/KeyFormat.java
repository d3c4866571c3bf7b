package dev.reclaim.bench.workload;

import java.util.Locale;

/** What a byte map's keys look like. Each has hexadecimal digits that tell it from the others. */
public enum KeyFormat {
  /** One prefix for all keys, such as {@code user:id:3f09c2d4e87a615b}. */
  PREFIXED(Payload.MIN_BYTES),
  /** Addresses on 256 hosts with 16 sections each, so that keys share prefixes of three lengths. */
  URL(48);

  private final int shortest;

  KeyFormat(int shortest) {
    this.shortest = shortest;
  }

  /** Returns the length of the shortest key that has this form. */
  public int shortest() {
    return shortest;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
