package com.example.mailbox;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.reclaim.Reclaimer;
import dev.reclaim.Stats;
import dev.reclaim.spi.Scheme;

/** Passes many messages through a small mailbox, under every installed scheme. */
public final class Main {
  private Main() {}

  public static void main(String[] args) {
    for (Scheme scheme : Reclaimer.schemes()) {
      try (Reclaimer reclaimer = Reclaimer.create(scheme.name());
          Mailbox mailbox = new OffHeapMailbox(reclaimer, 100_000)) {
        String last = "";
        for (int i = 1; i <= 20_000; i++) {
          mailbox.send(("message " + i).getBytes(UTF_8));
          last = new String(mailbox.receive().orElseThrow(), UTF_8);
        }
        reclaimer.flush();
        Stats stats = reclaimer.stats();
        System.out.printf(
            "%s: got '%s', freed %s %s%n", scheme.name(), last, stats.freed(), stats.counters());
      }
    }
  }
}
