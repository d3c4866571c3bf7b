package dev.reclaim.structures.view;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * An entry as it was when it was read. It keeps the stored form of its key and value, so its
 * conditional updates do not depend on {@code equals}, or on a codec writing the same bytes twice.
 */
interface StoredEntry<K, V> {
  /** Decodes the key. */
  K key();

  /** Decodes the value. Do so before an update that returns it, since a codec may throw. */
  V value();

  /** Reads the key's entry again; returns null if it is gone. */
  @Nullable StoredEntry<K, V> reread();

  /** Sets the key's value if it is still this entry's; returns true if it was. */
  boolean replaceIfUnchanged(V value);

  /** Removes the key if its value is still this entry's; returns true if it was. */
  boolean removeIfUnchanged();

  /** Removes the key whatever its value; returns true if it was present. */
  boolean removeKey();

  /** Compares the value. An array is compared by content, since each read makes a new one. */
  default boolean hasValue(@Nullable Object other) {
    return Objects.deepEquals(other, value());
  }
}
