package com.example.mailbox;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.reclaim.PoolExhaustedException;
import dev.reclaim.Reclaimer;
import dev.reclaim.spi.Scheme;
import dev.reclaim.testkit.EveryScheme;
import dev.reclaim.testkit.SchemeSuite;

class MailboxLimitsTest extends SchemeSuite {
  @EveryScheme
  void refusesALongMessageBeforeItTakesANode(Scheme scheme) {
    try (Reclaimer reclaimer = newReclaimer(scheme);
        Mailbox mailbox = new OffHeapMailbox(reclaimer, 1)) {
      byte[] message = new byte[Mailbox.MAX_LENGTH + 1];
      Exception e = assertThrows(IllegalArgumentException.class, () -> mailbox.send(message));
      assertEquals("A message has at most 48 bytes, not 49", e.getMessage());
      assertEquals(1, reclaimer.stats().allocated(), "the dummy alone");
    }
  }

  @EveryScheme
  void holdsItsCapacityAndHasRoomAgainAfterAReceive(Scheme scheme) {
    try (Reclaimer reclaimer = newReclaimer(scheme);
        Mailbox mailbox = new OffHeapMailbox(reclaimer, 1)) {
      for (byte round = 0; round < 10; round++) {
        byte[] message = {round};
        mailbox.send(message);
        assertThrows(PoolExhaustedException.class, () -> mailbox.send(new byte[0]));
        assertArrayEquals(message, mailbox.receive().orElseThrow());
      }
    }
  }
}
