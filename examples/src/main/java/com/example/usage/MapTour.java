package com.example.usage;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.reclaim.Guard;
import dev.reclaim.Reclaimer;
import dev.reclaim.collection.ByteMap;
import dev.reclaim.collection.Codec;
import dev.reclaim.collection.OrderedByteMap;
import dev.reclaim.collection.OrderedLongMap;
import dev.reclaim.structures.Structures;
import java.util.List;
import java.util.concurrent.ConcurrentNavigableMap;
import org.agrona.ExpandableArrayBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** The examples of the pages on the structures and the byte maps. */
public final class MapTour {
  private MapTour() {}

  public static void main(String[] args) {
    try (Reclaimer reclaimer = Reclaimer.create("epoch-hazard")) {
      longs(reclaimer);
      bytes(reclaimer);
      tuples(reclaimer);
    }
  }

  private static void longs(Reclaimer reclaimer) {
    try (OrderedLongMap orders = Structures.bplusTree(reclaimer, 1_000_000)) {
      orders.put(101, 500);
      orders.put(105, 75);
      System.out.println(orders.getOrDefault(101, 0)); // 500
      // Keys from 102 to 200, at most 10 of them: 105=75
      orders.scan(102, 200, 10, (key, value) -> System.out.println(key + "=" + value));
    }
  }

  /** Adds up the values of some keys under one guard. */
  public static long total(Reclaimer reclaimer, OrderedLongMap orders, long... ids) {
    long total = 0;
    try (Guard guard = reclaimer.enter()) {
      for (long id : ids) {
        total += orders.getOrDefault(guard, id, 0);
      }
    }
    return total;
  }

  private static void bytes(Reclaimer reclaimer) {
    try (ByteMap pages = Structures.bytesHashMap(reclaimer, 256 << 20)) {
      UnsafeBuffer key = new UnsafeBuffer("/index".getBytes(UTF_8));
      pages.put(key, new UnsafeBuffer("<h1>Hello</h1>".getBytes(UTF_8)));

      ExpandableArrayBuffer copy = new ExpandableArrayBuffer(); // One for each thread, reused.
      int length = pages.get(key, copy); // ByteMap.ABSENT if there is no such key
      System.out.println(copy.getStringWithoutLengthUtf8(0, length)); // <h1>Hello</h1>

      pages.view(key, page -> System.out.println((char) page.getByte(4))); // H, with no copy
    }
  }

  private static void tuples(Reclaimer reclaimer) {
    Codec<List<?>> cityAndDay = Codec.tuple(Codec.strings(), Codec.ints());
    try (OrderedByteMap bytes = Structures.bytesBplusTree(reclaimer, 16 << 20)) {
      ConcurrentNavigableMap<List<?>, Double> rain =
          Structures.asNavigableMap(bytes, cityAndDay, Codec.doubles());
      rain.put(List.of("Oslo", 10), 0.5);
      rain.put(List.of("Oslo", 9), 4.0);
      rain.put(List.of("Lima", 9), 0.0);
      System.out.println(rain.tailMap(List.of("Oslo"))); // {[Oslo, 9]=4.0, [Oslo, 10]=0.5}
    }
  }
}
