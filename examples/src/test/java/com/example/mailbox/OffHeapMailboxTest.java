package com.example.mailbox;

import dev.reclaim.Reclaimer;
import dev.reclaim.testkit.Call;
import dev.reclaim.testkit.StructureConformance;
import java.util.ArrayDeque;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.Random;
import java.util.stream.Stream;

class OffHeapMailboxTest extends StructureConformance<Mailbox> {
  private static final int LONGEST = 300;

  @Override
  protected Mailbox create(Reclaimer reclaimer, long capacity) {
    return new OffHeapMailbox(reclaimer, capacity * 2 * LONGEST);
  }

  @Override
  protected Mailbox model() {
    Queue<byte[]> queue = new ArrayDeque<>();
    return new Mailbox() {
      @Override
      public void send(byte[] message) {
        queue.add(message);
      }

      @Override
      public Optional<byte[]> receive() {
        return Optional.ofNullable(queue.poll());
      }
    };
  }

  @Override
  protected Object contents(Mailbox mailbox) {
    return Stream.generate(() -> receiveHex(mailbox)).takeWhile(Optional::isPresent).toList();
  }

  @Override
  protected List<Call<Mailbox>> randomCalls(Random random, int count) {
    Call<Mailbox> receive = new Call<>("receive()", OffHeapMailboxTest::receiveHex);
    return Stream.generate(() -> random.nextBoolean() ? send(random) : receive)
        .limit(count)
        .toList();
  }

  private static Call<Mailbox> send(Random random) {
    byte[] message = new byte[random.nextInt(LONGEST + 1)];
    random.nextBytes(message);
    return new Call<>(
        "send(" + message.length + " bytes)",
        mailbox -> {
          mailbox.send(message);
          return "sent";
        });
  }

  /** The kit compares results with equals, which arrays lack. */
  private static Optional<String> receiveHex(Mailbox mailbox) {
    return mailbox.receive().map(HexFormat.of()::formatHex);
  }
}
