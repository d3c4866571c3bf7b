package dev.reclaim.structures.support;

import static dev.reclaim.structures.support.ByteOperands.NO_BYTES;
import static dev.reclaim.structures.support.ByteUpdate.NONE;

import dev.reclaim.Guard;
import dev.reclaim.Memory;
import dev.reclaim.collection.ByteMap;
import dev.reclaim.collection.ByteView;
import java.nio.ByteBuffer;
import java.nio.ReadOnlyBufferException;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Reduces a byte map's single-key methods, in all their forms, to one lookup and one update. It
 * checks the limits, borrows the guard, copies keys in and values out, and counts the entries.
 */
public abstract class AbstractByteMap implements ByteMap {
  private static final ByteBuffer NO_BUFFER = ByteBuffer.wrap(NO_BYTES);

  static {
    Preload.classes(
        ByteOperands.class,
        ByteKey.class,
        ByteUpdate.class,
        FoundBytes.class,
        InPlaceView.class,
        ByteBatch.class,
        ByteRange.class,
        Update.class,
        Outcome.class);
  }

  private final EntryCount size = new EntryCount();
  private final int maxKeyLength;
  private final int maxValueLength;

  /** Creates a map that refuses keys and values with more bytes than these. */
  protected AbstractByteMap(int maxKeyLength, int maxValueLength) {
    this.maxKeyLength = maxKeyLength;
    this.maxValueLength = maxValueLength;
  }

  /** Borrows a guard from one of the map's pools, and so throws if the map is closed. */
  protected abstract Guard enter();

  /**
   * Tells whether the key is present, and if so records where its value is. The value must then
   * stay protected by the guard, and unchanged, until the guard closes.
   */
  protected abstract boolean lookup(Guard guard, ByteKey key, FoundBytes found);

  /** Applies an update atomically. If this throws, the update must not have taken effect. */
  protected abstract Outcome update(Guard guard, ByteUpdate update);

  @Override
  public final int maxKeyLength() {
    return maxKeyLength;
  }

  @Override
  public final int maxValueLength() {
    return maxValueLength;
  }

  @Override
  public final int get(DirectBuffer key, MutableDirectBuffer target) {
    boolean expandable = target.isExpandable();
    try (Guard guard = enter()) {
      ByteOperands operands = operands(guard, key);
      if (!find(guard, operands)) {
        return ABSENT;
      }
      int length = fitting(operands.found, expandable ? Integer.MAX_VALUE : target.capacity());
      Memory.copyOut(operands.found.address, target, 0, length);
      return length;
    }
  }

  @Override
  public final int get(ByteBuffer key, ByteBuffer target) {
    if (target.isReadOnly()) {
      throw new ReadOnlyBufferException();
    }
    try (Guard guard = enter()) {
      ByteOperands operands = operands(guard, key);
      if (!find(guard, operands)) {
        return ABSENT;
      }
      int length = fitting(operands.found, target.remaining());
      Memory.copyOut(operands.found.address, target, target.position(), length);
      target.position(target.position() + length);
      return length;
    }
  }

  @Override
  public final byte @Nullable [] get(byte[] key) {
    try (Guard guard = enter()) {
      ByteOperands operands = operands(guard, key);
      if (!find(guard, operands)) {
        return null;
      }
      byte[] value = new byte[operands.found.length];
      Memory.copyOut(operands.found.address, value, 0, value.length);
      return value;
    }
  }

  @Override
  public final boolean view(DirectBuffer key, Consumer<ByteView> reader) {
    try (Guard guard = enter()) {
      return view(guard, operands(guard, key), reader);
    }
  }

  @Override
  public final boolean view(ByteBuffer key, Consumer<ByteView> reader) {
    try (Guard guard = enter()) {
      return view(guard, operands(guard, key), reader);
    }
  }

  @Override
  public final boolean view(byte[] key, Consumer<ByteView> reader) {
    try (Guard guard = enter()) {
      return view(guard, operands(guard, key), reader);
    }
  }

  @Override
  public final boolean containsKey(DirectBuffer key) {
    try (Guard guard = enter()) {
      return find(guard, operands(guard, key));
    }
  }

  @Override
  public final boolean containsKey(ByteBuffer key) {
    try (Guard guard = enter()) {
      return find(guard, operands(guard, key));
    }
  }

  @Override
  public final boolean containsKey(byte[] key) {
    try (Guard guard = enter()) {
      return find(guard, operands(guard, key));
    }
  }

  @Override
  public final boolean put(DirectBuffer key, DirectBuffer value) {
    return apply(Update.PUT, key, NONE, value) == Outcome.INSERTED;
  }

  @Override
  public final boolean put(ByteBuffer key, ByteBuffer value) {
    return apply(Update.PUT, key, NO_BUFFER, value) == Outcome.INSERTED;
  }

  @Override
  public final boolean put(byte[] key, byte[] value) {
    return apply(Update.PUT, key, NO_BYTES, value) == Outcome.INSERTED;
  }

  @Override
  public final boolean putIfAbsent(DirectBuffer key, DirectBuffer value) {
    return apply(Update.PUT_IF_ABSENT, key, NONE, value) == Outcome.INSERTED;
  }

  @Override
  public final boolean putIfAbsent(ByteBuffer key, ByteBuffer value) {
    return apply(Update.PUT_IF_ABSENT, key, NO_BUFFER, value) == Outcome.INSERTED;
  }

  @Override
  public final boolean putIfAbsent(byte[] key, byte[] value) {
    return apply(Update.PUT_IF_ABSENT, key, NO_BYTES, value) == Outcome.INSERTED;
  }

  @Override
  public final boolean replace(DirectBuffer key, DirectBuffer expected, DirectBuffer value) {
    return apply(Update.REPLACE_IF_EQUAL, key, expected, value) == Outcome.REPLACED;
  }

  @Override
  public final boolean replace(ByteBuffer key, ByteBuffer expected, ByteBuffer value) {
    return apply(Update.REPLACE_IF_EQUAL, key, expected, value) == Outcome.REPLACED;
  }

  @Override
  public final boolean replace(byte[] key, byte[] expected, byte[] value) {
    return apply(Update.REPLACE_IF_EQUAL, key, expected, value) == Outcome.REPLACED;
  }

  @Override
  public final boolean remove(DirectBuffer key) {
    return apply(Update.REMOVE, key, NONE, NONE) == Outcome.REMOVED;
  }

  @Override
  public final boolean remove(ByteBuffer key) {
    return apply(Update.REMOVE, key, NO_BUFFER, NO_BUFFER) == Outcome.REMOVED;
  }

  @Override
  public final boolean remove(byte[] key) {
    return apply(Update.REMOVE, key, NO_BYTES, NO_BYTES) == Outcome.REMOVED;
  }

  @Override
  public final boolean remove(DirectBuffer key, DirectBuffer expected) {
    return apply(Update.REMOVE_IF_EQUAL, key, expected, NONE) == Outcome.REMOVED;
  }

  @Override
  public final boolean remove(ByteBuffer key, ByteBuffer expected) {
    return apply(Update.REMOVE_IF_EQUAL, key, expected, NO_BUFFER) == Outcome.REMOVED;
  }

  @Override
  public final boolean remove(byte[] key, byte[] expected) {
    return apply(Update.REMOVE_IF_EQUAL, key, expected, NO_BYTES) == Outcome.REMOVED;
  }

  @Override
  public final boolean compute(DirectBuffer key, UnaryOperator<@Nullable DirectBuffer> function) {
    ByteBatch batch = ByteBatch.borrow();
    try {
      // The key is copied, since the function may build its result in the same buffer.
      ByteKey copy = batch.range.from;
      copy.set(key, checkKey(key.capacity()));
      DirectBuffer stableKey = batch.keyBuffer(copy.array(), 0, copy.length());
      while (true) {
        DirectBuffer current = copyValue(copy, batch);
        DirectBuffer next = function.apply(current);
        if (exchange(stableKey, current, next)) {
          return next != null;
        }
      }
    } finally {
      batch.giveBack();
    }
  }

  private @Nullable DirectBuffer copyValue(ByteKey key, ByteBatch batch) {
    batch.reset(1);
    try (Guard guard = enter()) {
      FoundBytes found = guard.local(ByteOperands.LOCAL).found;
      if (!lookup(guard, key, found)) {
        return null;
      }
      batch.add(found.address, 0, found.address, found.length);
    }
    return batch.valueBuffer(0);
  }

  /** Changes the key's value if it is still {@code current}. Null stands for an absent key. */
  private boolean exchange(
      DirectBuffer key, @Nullable DirectBuffer current, @Nullable DirectBuffer next) {
    if (current == null) {
      return next == null || putIfAbsent(key, next);
    }
    return next == null ? remove(key, current) : replace(key, current, next);
  }

  @Override
  public final long size() {
    enter().close();
    return countedEntries();
  }

  /** Returns the size estimate without borrowing a guard. It reads every thread's counter. */
  protected final long countedEntries() {
    return size.sum();
  }

  private ByteOperands operands(Guard guard, DirectBuffer key) {
    ByteOperands operands = guard.local(ByteOperands.LOCAL);
    operands.key.set(key, checkKey(key.capacity()));
    return operands;
  }

  private ByteOperands operands(Guard guard, ByteBuffer key) {
    ByteOperands operands = guard.local(ByteOperands.LOCAL);
    operands.key.set(key, checkKey(key.remaining()));
    return operands;
  }

  private ByteOperands operands(Guard guard, byte[] key) {
    ByteOperands operands = guard.local(ByteOperands.LOCAL);
    operands.key.set(key, 0, checkKey(key.length));
    return operands;
  }

  private boolean find(Guard guard, ByteOperands operands) {
    return lookup(guard, operands.key, operands.found);
  }

  private boolean view(Guard guard, ByteOperands operands, Consumer<ByteView> reader) {
    Objects.requireNonNull(reader, "reader");
    boolean present = find(guard, operands);
    if (present) {
      operands.view.showTo(reader);
    }
    return present;
  }

  private Outcome apply(Update kind, DirectBuffer key, DirectBuffer expected, DirectBuffer value) {
    try (Guard guard = enter()) {
      return apply(guard, operands(guard, key).update, kind, expected, value);
    }
  }

  private Outcome apply(Update kind, ByteBuffer key, ByteBuffer expected, ByteBuffer value) {
    try (Guard guard = enter()) {
      ByteOperands operands = operands(guard, key);
      try {
        operands.expected.wrap(expected, expected.position(), expected.remaining());
        operands.value.wrap(value, value.position(), value.remaining());
        return apply(guard, operands.update, kind, operands.expected, operands.value);
      } finally {
        operands.unwrap();
      }
    }
  }

  private Outcome apply(Update kind, byte[] key, byte[] expected, byte[] value) {
    try (Guard guard = enter()) {
      ByteOperands operands = operands(guard, key);
      try {
        operands.expected.wrap(expected);
        operands.value.wrap(value);
        return apply(guard, operands.update, kind, operands.expected, operands.value);
      } finally {
        operands.unwrap();
      }
    }
  }

  private Outcome apply(
      Guard guard, ByteUpdate update, Update kind, DirectBuffer expected, DirectBuffer value) {
    check("value", expected.capacity(), maxValueLength);
    update.set(kind, expected, value, check("value", value.capacity(), maxValueLength));
    try {
      Outcome outcome = update(guard, update);
      size.record(outcome);
      return outcome;
    } finally {
      update.clear();
    }
  }

  private int checkKey(int length) {
    return check("key", length, maxKeyLength);
  }

  private static int check(String what, int length, int limit) {
    if (length < 0 || length > limit) {
      throw new IllegalArgumentException(
          "A " + what + " of " + length + " bytes is past this map's limit of " + limit + " bytes");
    }
    return length;
  }

  private static int fitting(FoundBytes value, int room) {
    if (value.length > room) {
      throw new IndexOutOfBoundsException(
          "The value has " + value.length + " bytes, but the target has room for " + room);
    }
    return value.length;
  }
}
