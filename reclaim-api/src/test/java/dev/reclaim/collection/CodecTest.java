package dev.reclaim.collection;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Seeded properties of the codecs: they round-trip, keep order, and read only what they write. */
class CodecTest {
  private static final int[] CODE_POINTS = {
    0, 0, 1, 'a', 0x7f, 0x80, 0xff, 0x7ff, 0x800, 0xd7ff, 0xe000, 0xfffd, 0xffff, 0x10000, 0x10ffff
  };
  private static final double[] DOUBLES = {
    0,
    Double.MIN_VALUE,
    Double.MIN_NORMAL,
    1,
    Double.MAX_VALUE,
    Double.POSITIVE_INFINITY,
    Double.NaN
  };
  private static final byte[] BYTES = {
    0, 0, 0, 1, 1, 2, 0x7f, -0x80, -0x3e, -0x13, -0x60, -8, -1, -1
  };
  private static final Comparator<String> BY_CODE_POINT =
      Comparator.comparing(text -> text.codePoints().toArray(), Arrays::compare);
  private static final Codec<List<?>> TRIPLES =
      Codec.tuple(Codec.strings(), Codec.ints(), Codec.strings());

  private record Version(String name, int number) {}

  private final Random random = new Random(Long.getLong("reclaim.seed", 1));

  @Test
  void numbersKeepTheirOrder() {
    assertKeepsOrder(Codec.longs(), Long::compare, this::anyLong);
    assertKeepsOrder(
        Codec.ints(), Integer::compare, () -> (int) (anyLong() >> (32 * random.nextInt(2))));
    assertKeepsOrder(Codec.doubles(), Double::compare, this::anyDouble);
    assertKeepsOrder(Codec.uuids(), UUID::compareTo, () -> new UUID(anyLong(), anyLong()));
  }

  @Test
  void stringsSortByCodePointAndArraysAsUnsigned() {
    assertKeepsOrder(Codec.strings(), BY_CODE_POINT, this::anyString);
    assertKeepsOrder(Codec.bytes(), Arrays::compareUnsigned, () -> anyBytes(4));
  }

  @Test
  void stringsDifferFromCompareToOnlyAboveTheSurrogates() {
    assertKeepsOrder(
        Codec.strings(),
        String::compareTo,
        () -> anyString().replaceAll("[\\x{e000}-\\x{ffff}]", ""));
    String emoji = Character.toString(0x1f600);
    String ligature = Character.toString(0xfb01);
    assertTrue(emoji.compareTo(ligature) < 0);
    assertTrue(
        Arrays.compareUnsigned(Codec.strings().encode(emoji), Codec.strings().encode(ligature))
            > 0);
  }

  @Test
  void tuplesSortElementByElement() {
    assertKeepsOrder(TRIPLES, CodecTest::compareTuples, this::anyTuple);
    assertKeepsOrder(
        Codec.tuple(TRIPLES, Codec.strings()),
        CodecTest::compareTuples,
        () -> List.of(anyTuple(), anyString()));
  }

  @Test
  void aShortTupleIsAPrefixOfExactlyThoseThatStartWithIt() {
    List<List<?>> tuples = Stream.<List<?>>generate(this::anyTuple).limit(300).toList();
    for (List<?> start : tuples) {
      String prefix = hex(TRIPLES, start);
      for (List<?> tuple : tuples) {
        boolean starts =
            start.size() <= tuple.size() && tuple.subList(0, start.size()).equals(start);
        assertEquals(starts, hex(TRIPLES, tuple).startsWith(prefix), () -> start + " of " + tuple);
      }
    }
  }

  @Test
  void aRecordTakesTheOrderOfItsTuple() {
    assertKeepsOrder(
        Codec.tuple(Codec.strings(), Codec.ints())
            .as(
                parts -> new Version((String) parts.get(0), (Integer) parts.get(1)),
                version -> List.of(version.name, version.number)),
        Comparator.comparing(Version::name, BY_CODE_POINT).thenComparing(Version::number),
        () -> new Version(anyString(), random.nextInt(5) - 2));
  }

  @Test
  void anyBytesAreRefusedOrWouldBeWrittenAgain() {
    for (Codec<?> codec :
        List.of(Codec.strings(), Codec.ints(), Codec.doubles(), Codec.uuids(), TRIPLES)) {
      long read =
          Stream.generate(() -> anyBytes(17))
              .limit(3_000)
              .filter(bytes -> reads(codec, bytes))
              .count();
      assertTrue(read > 0 && read < 3_000, read + " arrays were read");
    }
    assertThrows(IllegalArgumentException.class, () -> Codec.doubles().decode(new byte[8]));
  }

  @Test
  void whatHasNoBytesIsRefused() {
    for (String broken : List.of("a" + (char) 0xd800, (char) 0xdc00 + "a", (char) 0xd800 + "a")) {
      Exception refusal =
          assertThrows(IllegalArgumentException.class, () -> Codec.strings().encode(broken));
      assertTrue(refusal.getMessage().contains("unpaired surrogate"));
    }
    assertThrows(IllegalArgumentException.class, () -> TRIPLES.encode(List.of("a", 1, "b", "c")));
    assertThrows(ClassCastException.class, () -> TRIPLES.encode(List.of("a", 1L)));
    assertThrows(NullPointerException.class, () -> TRIPLES.encode(Arrays.asList("a", null)));
    assertThrows(NullPointerException.class, () -> Codec.bytes().encode(null));
  }

  @Test
  void theFormatsStayAsTheyAre() {
    assertEquals("7fffffff", hex(Codec.ints(), -1));
    assertEquals("8000000000000102", hex(Codec.longs(), 258L));
    assertEquals("bff0000000000000", hex(Codec.doubles(), 1.0));
    assertEquals("400fffffffffffff", hex(Codec.doubles(), -1.0));
    assertEquals("80000000000000018000000000000002", hex(Codec.uuids(), new UUID(1, 2)));
    assertEquals("6100ff0001" + "80000000" + "0001", hex(TRIPLES, List.of("a\0", 0, "")));
  }

  private static <T> void assertKeepsOrder(Codec<T> codec, Comparator<T> order, Supplier<T> any) {
    List<T> objects = new ArrayList<>(Stream.generate(any).limit(2_000).toList());
    objects.sort(order);
    T previous = objects.get(0);
    for (T object : objects) {
      byte[] bytes = codec.encode(object);
      assertTrue(Objects.deepEquals(object, codec.decode(bytes)), () -> "round trip of " + object);
      assertEquals(
          Integer.signum(order.compare(previous, object)),
          Integer.signum(Arrays.compareUnsigned(codec.encode(previous), bytes)),
          previous + " against " + object);
      previous = object;
    }
  }

  private static <T> boolean reads(Codec<T> codec, byte[] bytes) {
    T object;
    try {
      object = codec.decode(bytes);
    } catch (IllegalArgumentException refused) {
      return false;
    }
    assertArrayEquals(bytes, codec.encode(object));
    return true;
  }

  private static int compareTuples(List<?> left, List<?> right) {
    return Arrays.compare(left.toArray(), right.toArray(), CodecTest::compareElements);
  }

  private static int compareElements(Object left, Object right) {
    if (left instanceof List<?> tuple) {
      return compareTuples(tuple, (List<?>) right);
    }
    return left instanceof String text
        ? BY_CODE_POINT.compare(text, (String) right)
        : Integer.compare((Integer) left, (Integer) right);
  }

  private static <T> String hex(Codec<T> codec, T object) {
    return HexFormat.of().formatHex(codec.encode(object));
  }

  /** Often next to zero, a power of two or an extreme. */
  private long anyLong() {
    return switch (random.nextInt(4)) {
      case 0 -> random.nextLong();
      case 1 -> random.nextLong() >> random.nextInt(64);
      case 2 -> (1L << random.nextInt(64)) + random.nextInt(3) - 1;
      default -> Long.MIN_VALUE + random.nextInt(5) - 2;
    };
  }

  private double anyDouble() {
    double special = DOUBLES[random.nextInt(DOUBLES.length)];
    return random.nextBoolean()
        ? Double.longBitsToDouble(anyLong())
        : random.nextBoolean() ? special : -special;
  }

  private String anyString() {
    int[] points =
        random.ints(random.nextInt(4), 0, CODE_POINTS.length).map(i -> CODE_POINTS[i]).toArray();
    return new String(points, 0, points.length);
  }

  private byte[] anyBytes(int longest) {
    byte[] bytes = new byte[random.nextInt(longest + 1)];
    for (int i = 0; i < bytes.length; i++) {
      bytes[i] = BYTES[random.nextInt(BYTES.length)];
    }
    return bytes;
  }

  private List<?> anyTuple() {
    return List.of(anyString(), random.nextInt(3) - 1, anyString()).subList(0, random.nextInt(4));
  }
}
