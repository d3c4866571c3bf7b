package com.example.mailbox;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.reclaim.PoolExhaustedException;
import dev.reclaim.Reclaimer;
import dev.reclaim.spi.Scheme;
import dev.reclaim.testkit.EveryScheme;
import dev.reclaim.testkit.SchemeSuite;

class MailboxLimitsTest extends SchemeSuite {
  @EveryScheme
  void holdsItsBudgetAndHasRoomAgainAfterAReceive(Scheme scheme) {
    try (Reclaimer reclaimer = newReclaimer(scheme);
        Mailbox mailbox = new OffHeapMailbox(reclaimer, 250_000)) {
      byte[] message = new byte[100_000];
      mailbox.send(message);
      mailbox.receive(); // Its node stays, as the dummy.
      for (byte round = 0; round < 10; round++) {
        message[message.length - 1] = round;
        mailbox.send(message);
        assertThrows(PoolExhaustedException.class, () -> mailbox.send(message));
        assertArrayEquals(message, mailbox.receive().orElseThrow());
      }
    }
  }
}
