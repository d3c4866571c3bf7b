package com.example.usage;

import static dev.reclaim.collection.Codec.strings;

import dev.reclaim.Reclaimer;
import dev.reclaim.collection.OrderedByteMap;
import dev.reclaim.structures.Structures;
import java.util.concurrent.ConcurrentNavigableMap;

/** The README's example. */
public final class QuickStart {
  private QuickStart() {}

  public static void main(String[] args) {
    try (Reclaimer reclaimer = Reclaimer.create("epoch-hazard"); // or "hazard", "epoch", ...
        OrderedByteMap bytes = Structures.bytesBplusTree(reclaimer, 64 << 20)) { // at most 64 MiB
      ConcurrentNavigableMap<String, String> capitals =
          Structures.asNavigableMap(bytes, strings(), strings());
      capitals.put("Norway", "Oslo"); // From any thread, with no lock.
      capitals.put("Peru", "Lima");
      System.out.println(capitals.tailMap("P")); // {Peru=Lima}
    } // The off-heap memory is released here.
  }
}
