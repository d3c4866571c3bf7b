package dev.reclaim.spi;

import dev.reclaim.Reclaimer;
import java.util.List;

/**
 * A reclamation scheme, as {@link java.util.ServiceLoader} finds it. A scheme is three small
 * classes: this one, an {@link AbstractReclaimer} and an {@link AbstractGuard}. Implementations
 * must be thread-safe.
 */
public interface Scheme {
  /** Returns the name that users select it by, in lower case with hyphens. */
  String name();

  /** Says in one line what a stalled thread holds back. */
  String guarantee();

  /**
   * Returns the scheme's own settings. It has {@link Setting#CACHE_SIZE} too, and {@link
   * Setting#retireThreshold} with a default of 128 unless that is listed here with another.
   */
  default List<Setting> settings() {
    return List.of();
  }

  /** Creates a reclaimer. */
  Reclaimer create(Settings settings);
}
