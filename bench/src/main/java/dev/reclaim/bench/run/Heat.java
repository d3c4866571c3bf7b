package dev.reclaim.bench.run;

import dev.reclaim.bench.fork.Cue;
import dev.reclaim.bench.fork.ForkFigures;
import dev.reclaim.bench.fork.Protocol;
import dev.reclaim.bench.fork.Slice;
import dev.reclaim.bench.fork.WarmUp;
import dev.reclaim.bench.workload.CellFailure;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiConsumer;

/**
 * JVMs that are alive together and take turns. The speed of a machine drifts over seconds, so each
 * round gives every JVM one short slice, and they all meet the same drift. Only the JVM whose turn
 * it is runs. One that fails drops out, and the others go on.
 */
final class Heat {
  /** An entrant's JVM. */
  private record Lane(Entrant entrant, Jvm jvm, WarmUp warmUp, List<Slice> slices) {}

  private interface Step {
    void take(Lane lane) throws InterruptedException;
  }

  private final Launcher launcher;
  private final Protocol.Compare protocol;
  private final BiConsumer<Task, CellFailure> onFailure;
  private final Random order;
  private final List<Lane> lanes = new ArrayList<>();

  Heat(
      Launcher launcher,
      Protocol.Compare protocol,
      Random order,
      BiConsumer<Task, CellFailure> onFailure) {
    this.launcher = launcher;
    this.protocol = protocol;
    this.order = order;
    this.onFailure = onFailure;
  }

  /** Runs one JVM for each entrant, and adds its figures to the entrant's. */
  void run(List<Entrant> entrants) throws InterruptedException {
    try {
      for (Entrant entrant : entrants) {
        start(entrant);
      }
      inTurn(lane -> lane.jvm.reply());
      Collections.shuffle(lanes, order); // Where memory comes from may depend on who asks first.
      inTurn(lane -> ask(lane, Cue.PREPARE));
      warmUp();
      measure();
      if (protocol.latency()) {
        inTurn(lane -> ask(lane, Cue.TIME));
      }
      finish();
    } finally {
      lanes.forEach(lane -> lane.jvm.close());
    }
  }

  private void start(Entrant entrant) throws InterruptedException {
    try {
      Jvm jvm = launcher.start(entrant.task, entrant.job);
      lanes.add(new Lane(entrant, jvm, new WarmUp(protocol.warmup()), new ArrayList<>()));
    } catch (CellFailure e) {
      onFailure.accept(entrant.task, e);
    }
  }

  /** Each JVM runs a stretch in turn, while the compilers of the others catch up. */
  private void warmUp() throws InterruptedException {
    while (lanes.stream().anyMatch(lane -> !lane.warmUp.isOver())) {
      Map<Jvm, Slice> stretches = new HashMap<>();
      inTurn(
          lane -> {
            if (!lane.warmUp.isOver()) {
              stretches.put(lane.jvm, ask(lane, Cue.WARM));
            }
          });
      inTurn(
          lane -> {
            Slice stretch = stretches.get(lane.jvm);
            if (stretch != null) {
              lane.warmUp.add(stretch.plus(ask(lane, Cue.REST)));
            }
          });
    }
  }

  private void measure() throws InterruptedException {
    double wanted = protocol.time().toNanos() / 1e9;
    double slice = protocol.slice().toNanos() / 1e9;
    // A slice can overrun, as a fill of many keys does, and then there are fewer rounds.
    for (int round = 0; round * slice < wanted && meanSeconds() < wanted; round++) {
      Collections.shuffle(lanes, order);
      inTurn(lane -> lane.slices.add(ask(lane, Cue.MEASURE)));
    }
  }

  private double meanSeconds() {
    return lanes.stream()
        .mapToDouble(lane -> lane.slices.stream().mapToDouble(Slice::seconds).sum())
        .average()
        .orElse(Double.POSITIVE_INFINITY);
  }

  /** Nothing is timed from here on, so the JVMs need not wait for each other. */
  private void finish() throws InterruptedException {
    List<Lane> measured = List.copyOf(lanes);
    double[] rates = Rounds.rates(measured.stream().map(Lane::slices).toList());
    lanes.forEach(lane -> lane.jvm.send(Cue.FINISH));
    inTurn(
        lane ->
            lane.entrant.add(rates[measured.indexOf(lane)], lane.jvm.answer(ForkFigures.class)));
  }

  private static Slice ask(Lane lane, Cue cue) throws InterruptedException {
    lane.jvm.send(cue);
    return lane.jvm.reply();
  }

  private void inTurn(Step step) throws InterruptedException {
    for (Lane lane : List.copyOf(lanes)) {
      try {
        step.take(lane);
      } catch (CellFailure e) {
        lanes.remove(lane);
        lane.jvm.close();
        onFailure.accept(lane.entrant.task, e);
      }
    }
  }
}
