package dev.reclaim.testkit;

import static dev.reclaim.testkit.internal.AwkwardBytes.describe;
import static dev.reclaim.testkit.internal.AwkwardBytes.toArray;
import static dev.reclaim.testkit.internal.AwkwardBytes.toBuffer;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;

import dev.reclaim.collection.ByteMap;
import dev.reclaim.collection.ByteView;
import dev.reclaim.collection.OrderedByteMap;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.agrona.DirectBuffer;
import org.agrona.ExpandableArrayBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/**
 * The methods of {@link ByteMap} as {@link Call}s, with each form that their arguments can take.
 */
final class ByteMapCalls {
  /** The methods on one key. */
  enum Kind {
    PUT,
    PUT_IF_ABSENT,
    REPLACE,
    COMPUTE,
    REMOVE,
    REMOVE_IF_EQUAL,
    GET,
    VIEW,
    CONTAINS_KEY
  }

  /** What carries the bytes. None of the buffers starts at the start of its memory. */
  enum Form {
    ARRAY,
    AGRONA_ON_HEAP,
    AGRONA_OFF_HEAP,
    BYTE_BUFFER_ON_HEAP,
    BYTE_BUFFER_READ_ONLY,
    BYTE_BUFFER_OFF_HEAP
  }

  private static final int POSITION = 5;

  private ByteMapCalls() {}

  static Call<ByteMap> put(byte[] key, byte[] value) {
    return of(Kind.PUT, Form.ARRAY, key, value, value);
  }

  static Call<ByteMap> remove(byte[] key) {
    return of(Kind.REMOVE, Form.ARRAY, key, new byte[0], new byte[0]);
  }

  /** A compute removes the entry if it has the expected value, and otherwise puts the new one. */
  static Call<ByteMap> of(Kind kind, Form form, byte[] key, byte[] expected, byte[] value) {
    Function<ByteMap, Object> action =
        map ->
            switch (form) {
              case ARRAY -> withArrays(map, kind, key, expected, value);
              case AGRONA_ON_HEAP, AGRONA_OFF_HEAP ->
                  withAgrona(
                      map, kind, agrona(form, key), agrona(form, expected), agrona(form, value));
              default ->
                  withByteBuffers(map, kind, nio(form, key), nio(form, expected), nio(form, value));
            };
    String operands =
        describe(key) + ", expected " + describe(expected) + ", value " + describe(value);
    return new Call<>(kind + "(" + form + " " + operands + ")", action);
  }

  private static Object withArrays(
      ByteMap map, Kind kind, byte[] key, byte[] expected, byte[] value) {
    return switch (kind) {
      case PUT -> map.put(key, value);
      case PUT_IF_ABSENT -> map.putIfAbsent(key, value);
      case REPLACE -> map.replace(key, expected, value);
      case COMPUTE -> shown(map.compute(key, old -> Arrays.equals(old, expected) ? null : value));
      case REMOVE -> map.remove(key);
      case REMOVE_IF_EQUAL -> map.remove(key, expected);
      case GET -> shown(map.get(key));
      case VIEW -> viewed(reader -> map.view(key, reader));
      case CONTAINS_KEY -> map.containsKey(key);
    };
  }

  private static Object withAgrona(
      ByteMap map, Kind kind, DirectBuffer key, DirectBuffer expected, DirectBuffer value) {
    return switch (kind) {
      case PUT -> map.put(key, value);
      case PUT_IF_ABSENT -> map.putIfAbsent(key, value);
      case REPLACE -> map.replace(key, expected, value);
      case COMPUTE ->
          map.compute(
              key,
              old -> old != null && Arrays.equals(toArray(old), toArray(expected)) ? null : value);
      case REMOVE -> map.remove(key);
      case REMOVE_IF_EQUAL -> map.remove(key, expected);
      case GET -> {
        ExpandableArrayBuffer target = new ExpandableArrayBuffer(1);
        int length = map.get(key, target);
        yield shown(length == ByteMap.ABSENT ? null : Arrays.copyOf(target.byteArray(), length));
      }
      case VIEW -> viewed(reader -> map.view(key, reader));
      case CONTAINS_KEY -> map.containsKey(key);
    };
  }

  private static Object withByteBuffers(
      ByteMap map, Kind kind, ByteBuffer key, ByteBuffer expected, ByteBuffer value) {
    Object result =
        switch (kind) {
          case PUT -> map.put(key, value);
          case PUT_IF_ABSENT -> map.putIfAbsent(key, value);
          case REPLACE -> map.replace(key, expected, value);
          case COMPUTE ->
              withAgrona(map, kind, remaining(key), remaining(expected), remaining(value));
          case REMOVE -> map.remove(key);
          case REMOVE_IF_EQUAL -> map.remove(key, expected);
          case GET -> copied(map, key);
          case VIEW -> viewed(reader -> map.view(key, reader));
          case CONTAINS_KEY -> map.containsKey(key);
        };
    for (ByteBuffer argument : List.of(key, expected, value)) {
      assertEquals(POSITION, argument.position(), "the position of an argument");
    }
    return result;
  }

  /** Gets the value into a buffer that has exactly the room for it. */
  private static String copied(ByteMap map, ByteBuffer key) {
    int[] room = {0};
    map.view(key, view -> room[0] = view.length());
    ByteBuffer target =
        nio(
            key.isDirect() ? Form.BYTE_BUFFER_OFF_HEAP : Form.BYTE_BUFFER_ON_HEAP,
            new byte[room[0]]);
    int length = map.get(key, target);
    assertEquals(0, target.remaining(), "room left in the target");
    return shown(
        length == ByteMap.ABSENT ? null : toArray(new UnsafeBuffer(target, POSITION, length)));
  }

  private static List<String> viewed(Predicate<Consumer<ByteView>> method) {
    List<String> values = new ArrayList<>();
    boolean found = method.test(view -> values.add(describe(view.toArray())));
    assertEquals(found ? 1 : 0, values.size(), "calls of the reader");
    return values;
  }

  /**
   * Returns a call of an ordered method, whose result is its own and the entries that it passed.
   */
  static Call<ByteMap> traversal(
      String name,
      BiFunction<OrderedByteMap, BiConsumer<DirectBuffer, DirectBuffer>, Object> method) {
    return new Call<>(
        name,
        map -> {
          List<Object> result = new ArrayList<>();
          result.add(
              method.apply(
                  (OrderedByteMap) map,
                  (key, value) ->
                      result.add(describe(toArray(key)) + "=" + describe(toArray(value)))));
          return result;
        });
  }

  /** Returns the size and the entries. */
  static Object contents(ByteMap map) {
    Map<String, String> entries = new TreeMap<>();
    map.forEach(
        (key, value) ->
            assertNull(
                entries.put(describe(toArray(key)), describe(toArray(value))),
                "a key was visited twice"));
    return List.of(map.size(), entries);
  }

  private static String shown(byte @Nullable [] value) {
    return value == null ? "absent" : describe(value);
  }

  private static DirectBuffer agrona(Form form, byte[] bytes) {
    return form == Form.AGRONA_ON_HEAP
        ? toBuffer(bytes)
        : remaining(nio(Form.BYTE_BUFFER_OFF_HEAP, bytes));
  }

  private static DirectBuffer remaining(ByteBuffer buffer) {
    return new UnsafeBuffer(buffer, buffer.position(), buffer.remaining());
  }

  private static ByteBuffer nio(Form form, byte[] bytes) {
    int capacity = bytes.length + 3 * POSITION;
    ByteBuffer whole =
        form == Form.BYTE_BUFFER_OFF_HEAP
            ? ByteBuffer.allocateDirect(capacity)
            : ByteBuffer.allocate(capacity);
    ByteBuffer slice = whole.position(POSITION).slice();
    slice.put(POSITION, bytes).position(POSITION).limit(POSITION + bytes.length);
    return form == Form.BYTE_BUFFER_READ_ONLY ? slice.asReadOnlyBuffer() : slice;
  }
}
