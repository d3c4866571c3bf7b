package dev.reclaim.collection;

import java.nio.ByteBuffer;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.agrona.DirectBuffer;
import org.agrona.ExpandableArrayBuffer;
import org.agrona.MutableDirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/**
 * A concurrent map whose keys and values are strings of any bytes, the empty one included.
 *
 * <p>A key or value is a whole {@code byte[]}, a whole Agrona buffer (from 0 to its capacity, so
 * wrap the part that you mean), or the remaining bytes of a {@link ByteBuffer}, whose position
 * stays where it is. The map copies what it stores, and keeps no reference to an argument.
 *
 * <p>All methods are thread-safe, and those on a single key are linearizable. They throw {@link
 * IllegalArgumentException} for a key or value that is longer than the map's limit. An update that
 * throws {@link dev.reclaim.PoolExhaustedException} has not changed the contents. After {@link
 * #close}, every method that reads or changes the contents throws {@link IllegalStateException}.
 *
 * <p>Callbacks may use the map, and one that throws leaves it as it was. All but that of {@link
 * #view} run while the map holds no guard. The buffers that a callback is given are for reading
 * only, and are reused after it returns.
 *
 * <p>An implementation needs only the abstract methods. The defaults allocate on the heap, so
 * override those that must not.
 */
public interface ByteMap extends AutoCloseable {
  /** What a {@code get} into a buffer returns in place of a length if the key is absent. */
  int ABSENT = -1;

  /** Returns the most bytes that a key can have. */
  default int maxKeyLength() {
    return Integer.MAX_VALUE;
  }

  /** Returns the most bytes that a value can have. */
  default int maxValueLength() {
    return Integer.MAX_VALUE;
  }

  /**
   * Copies the key's value to the start of {@code target}, which grows if it is expandable.
   *
   * @return the value's length, or {@link #ABSENT}
   * @throws IndexOutOfBoundsException if the value does not fit; nothing is copied
   */
  int get(DirectBuffer key, MutableDirectBuffer target);

  /**
   * Copies the key's value to {@code target} at its position, and advances that.
   *
   * @return the value's length, or {@link #ABSENT}
   * @throws IndexOutOfBoundsException if the value does not fit; nothing is copied
   * @throws java.nio.ReadOnlyBufferException if the target is read-only
   */
  default int get(ByteBuffer key, ByteBuffer target) {
    int length = get(ByteDefaults.remaining(key), ByteDefaults.writable(target));
    target.position(target.position() + Math.max(0, length));
    return length;
  }

  /** Returns a copy of the key's value, or null if the key is absent. */
  default byte @Nullable [] get(byte[] key) {
    ExpandableArrayBuffer target = new ExpandableArrayBuffer();
    int length = get(new UnsafeBuffer(key), target);
    return length == ABSENT ? null : ByteDefaults.copy(target, length);
  }

  /**
   * Lets {@code reader} read the key's value where it lies, without a copy. The reader runs inside
   * a guard and so may hold back reclamation: keep it short. The value does not change under it,
   * even if the key is updated meanwhile.
   *
   * @return false if the key is absent
   */
  default boolean view(DirectBuffer key, Consumer<ByteView> reader) {
    return CopiedView.show(get(ByteDefaults.copy(key)), reader);
  }

  /** Like {@link #view(DirectBuffer, Consumer)}. */
  default boolean view(ByteBuffer key, Consumer<ByteView> reader) {
    return view(ByteDefaults.remaining(key), reader);
  }

  /** Like {@link #view(DirectBuffer, Consumer)}. */
  default boolean view(byte[] key, Consumer<ByteView> reader) {
    return view(new UnsafeBuffer(key), reader);
  }

  /** Tells whether the key is present. */
  default boolean containsKey(DirectBuffer key) {
    return view(key, value -> {});
  }

  /** Tells whether the key is present. */
  default boolean containsKey(ByteBuffer key) {
    return view(key, value -> {});
  }

  /** Tells whether the key is present. */
  default boolean containsKey(byte[] key) {
    return view(key, value -> {});
  }

  /** Sets the key's value; returns true if the key was absent. */
  boolean put(DirectBuffer key, DirectBuffer value);

  /** Sets the key's value; returns true if the key was absent. */
  default boolean put(ByteBuffer key, ByteBuffer value) {
    return put(ByteDefaults.remaining(key), ByteDefaults.remaining(value));
  }

  /** Sets the key's value; returns true if the key was absent. */
  default boolean put(byte[] key, byte[] value) {
    return put(new UnsafeBuffer(key), new UnsafeBuffer(value));
  }

  /** Adds the entry unless the key is present; returns true if it was added. */
  boolean putIfAbsent(DirectBuffer key, DirectBuffer value);

  /** Adds the entry unless the key is present; returns true if it was added. */
  default boolean putIfAbsent(ByteBuffer key, ByteBuffer value) {
    return putIfAbsent(ByteDefaults.remaining(key), ByteDefaults.remaining(value));
  }

  /** Adds the entry unless the key is present; returns true if it was added. */
  default boolean putIfAbsent(byte[] key, byte[] value) {
    return putIfAbsent(new UnsafeBuffer(key), new UnsafeBuffer(value));
  }

  /** Sets the key's value if it has the bytes of {@code expected}; returns true if it had. */
  boolean replace(DirectBuffer key, DirectBuffer expected, DirectBuffer value);

  /** Sets the key's value if it has the bytes of {@code expected}; returns true if it had. */
  default boolean replace(ByteBuffer key, ByteBuffer expected, ByteBuffer value) {
    return replace(
        ByteDefaults.remaining(key),
        ByteDefaults.remaining(expected),
        ByteDefaults.remaining(value));
  }

  /** Sets the key's value if it has the bytes of {@code expected}; returns true if it had. */
  default boolean replace(byte[] key, byte[] expected, byte[] value) {
    return replace(new UnsafeBuffer(key), new UnsafeBuffer(expected), new UnsafeBuffer(value));
  }

  /** Removes the key; returns true if it was present. */
  boolean remove(DirectBuffer key);

  /** Removes the key; returns true if it was present. */
  default boolean remove(ByteBuffer key) {
    return remove(ByteDefaults.remaining(key));
  }

  /** Removes the key; returns true if it was present. */
  default boolean remove(byte[] key) {
    return remove(new UnsafeBuffer(key));
  }

  /** Removes the key if its value has the bytes of {@code expected}; returns true if it had. */
  boolean remove(DirectBuffer key, DirectBuffer expected);

  /** Removes the key if its value has the bytes of {@code expected}; returns true if it had. */
  default boolean remove(ByteBuffer key, ByteBuffer expected) {
    return remove(ByteDefaults.remaining(key), ByteDefaults.remaining(expected));
  }

  /** Removes the key if its value has the bytes of {@code expected}; returns true if it had. */
  default boolean remove(byte[] key, byte[] expected) {
    return remove(new UnsafeBuffer(key), new UnsafeBuffer(expected));
  }

  /**
   * Atomically replaces the key's value with a function of it. Null stands for an absent key, both
   * as the argument and as the result. No lock is taken: if another thread changes the value
   * meanwhile, the function is called again, so it should have no side effects.
   *
   * @return whether the key is present afterwards
   */
  default boolean compute(DirectBuffer key, UnaryOperator<@Nullable DirectBuffer> function) {
    UnaryOperator<byte @Nullable []> onArrays =
        current -> {
          DirectBuffer next = function.apply(current == null ? null : new UnsafeBuffer(current));
          return next == null ? null : ByteDefaults.copy(next);
        };
    return compute(ByteDefaults.copy(key), onArrays) != null;
  }

  /**
   * Like {@link #compute(DirectBuffer, UnaryOperator)}. The function gets a copy of its own, which
   * it may change and return.
   *
   * @return the function's last result
   */
  default byte @Nullable [] compute(byte[] key, UnaryOperator<byte @Nullable []> function) {
    while (true) {
      byte[] current = get(key);
      byte[] next = function.apply(current == null ? null : current.clone());
      boolean done;
      if (current == null) {
        done = next == null || putIfAbsent(key, next);
      } else {
        done = next == null ? remove(key, current) : replace(key, current, next);
      }
      if (done) {
        return next;
      }
    }
  }

  /** Returns the number of entries: exact at rest, and an estimate during updates. */
  long size();

  /**
   * Visits copies of the entries, weakly consistently: each key that is present throughout is
   * visited once, no key twice, and each entry visited was in the map at some moment during the
   * call.
   */
  void forEach(BiConsumer<DirectBuffer, DirectBuffer> visitor);

  /**
   * Releases the map's memory as soon as the operations under way have finished. Does not wait for
   * them, does nothing the second time, and leaves the reclaimer open.
   */
  @Override
  void close();
}
