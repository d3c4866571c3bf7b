package com.example.usage;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import com.example.mailbox.Mailbox;
import com.example.mailbox.OffHeapMailbox;
import dev.reclaim.PoolExhaustedException;
import dev.reclaim.Reclaimer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import jdk.jfr.consumer.RecordingStream;
import org.agrona.concurrent.AgentRunner;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(120)
class ProductionTest {
  /** Roomy, because a thread that retires into a nearly full pool frees the node itself. */
  private static final int CAPACITY = 1_000;

  /** An empty message takes a block's header and a link. */
  private static final int NODE_BYTES = 16;

  private final Reclaimer reclaimer = Reclaimer.create("hazard-fenced");
  private final Mailbox mailbox = new OffHeapMailbox(reclaimer, CAPACITY * NODE_BYTES);

  @AfterEach
  void close() {
    reclaimer.close();
  }

  @Test
  void reportsASnapshot() {
    send(399);
    mailbox.receive();
    Map<String, Long> metrics = new HashMap<>();
    Production.report(reclaimer, metrics::put);
    assertEquals(
        Map.of(
            "reclaim.fullest-pool.percent", 40L,
            "reclaim.nodes.pending", 1L,
            "reclaim.nodes.in-use", 400L,
            "reclaim.nodes.retired", 1L,
            "reclaim.bytes.mapped", reclaimer.stats().bytesMapped(),
            "reclaim.guards.open", 0L,
            "reclaim.asymmetric-fence", 0L),
        metrics);
  }

  @Test
  void logsExhaustion() throws InterruptedException {
    BlockingQueue<String> log = new LinkedBlockingQueue<>();
    try (RecordingStream events = Production.logExhaustion(log::add)) {
      assertThrows(PoolExhaustedException.class, () -> send(CAPACITY + 1));
      assertEquals("mailbox is full, 0 pending", log.take());
    }
  }

  /** One retire is below every threshold, so only the agent can free the node. */
  @Test
  void theAgentFreesWhatOthersRetire() throws InterruptedException {
    List<Throwable> errors = new CopyOnWriteArrayList<>();
    try (AgentRunner runner = Production.startAgent(reclaimer, errors::add)) {
      send(1);
      mailbox.receive();
      while (reclaimer.stats().freed() == 0) {
        Thread.sleep(1);
      }
    }
    assertEquals(0, reclaimer.stats().pending());
    assertEquals(List.of(), errors);
  }

  private void send(int messages) {
    for (int i = 0; i < messages; i++) {
      mailbox.send(new byte[0]);
    }
  }
}
