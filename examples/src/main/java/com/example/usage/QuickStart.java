package com.example.usage;

import dev.reclaim.Reclaimer;
import dev.reclaim.collection.OrderedLongMap;
import dev.reclaim.structures.Structures;

/** The README's example. */
public final class QuickStart {
  private QuickStart() {}

  public static void main(String[] args) {
    try (Reclaimer reclaimer = Reclaimer.create("hazard"); // or "epoch", "anchor", ...
        OrderedLongMap orders = Structures.bplusTree(reclaimer, 1_000_000)) {
      orders.put(101, 500); // From any thread: no lock, no boxing, nothing to register.
      orders.put(102, 250);
      orders.put(105, 75);
      orders.remove(102);
      System.out.println(orders.getOrDefault(101, 0)); // 500
      // Keys from 100 to 200, at most 10 of them: 101=500, 105=75
      orders.scan(100, 200, 10, (key, value) -> System.out.println(key + "=" + value));
    } // The off-heap memory is released here.
  }
}
