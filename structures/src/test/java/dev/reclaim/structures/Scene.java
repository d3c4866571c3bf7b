package dev.reclaim.structures;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.reclaim.Reclaimer;
import dev.reclaim.collection.LongMap;
import dev.reclaim.testkit.Call;
import dev.reclaim.testkit.Effort;
import dev.reclaim.testkit.MapCalls;
import dev.reclaim.testkit.Stepper;
import dev.reclaim.testkit.Trial;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.LongStream;

/**
 * One run of a script in which threads pause. {@link #explore} runs the script once for every
 * combination of places to pause. The map starts with the keys 0, 10, 20 and so on. Calls that
 * overlap must be on different keys, so that each has one right result.
 */
public final class Scene {
  public static final int KEYS = 14;

  /** For each pause of the script: the switch point, and whether there were none left. */
  private static final class Choice {
    int step = 1;
    int stride;
    boolean last;
  }

  private final Trial<LongMap> trial;
  private final List<Choice> choices;
  private final List<Stepper> threads = new ArrayList<>();
  private int made;

  private Scene(Trial<LongMap> trial, List<Choice> choices) {
    this.trial = trial;
    this.choices = choices;
  }

  /** After each run the threads finish, and the contents and the nodes are accounted for. */
  public static void explore(UnderAnchor map, Consumer<Scene> script) {
    List<Choice> choices = new ArrayList<>();
    do {
      try (Trial<LongMap> trial = new Trial<>(map.subject())) {
        new Scene(trial, choices).play(script);
      } catch (RuntimeException | AssertionError e) {
        List<Integer> steps = choices.stream().map(choice -> choice.step).toList();
        throw new AssertionError("With pauses at " + steps + ": " + e.getMessage(), e);
      }
    } while (moveOn(choices));
  }

  private static boolean moveOn(List<Choice> choices) {
    while (!choices.isEmpty()) {
      Choice choice = choices.get(choices.size() - 1);
      if (!choice.last) {
        choice.step += choice.stride;
        return true;
      }
      choices.remove(choice);
    }
    return false;
  }

  private void play(Consumer<Scene> script) {
    try {
      for (int i = KEYS - 1; i >= 0; i--) {
        run(MapCalls.put(10L * i));
      }
      script.accept(this);
      threads.forEach(this::wake);
    } finally {
      threads.forEach(Stepper::close);
    }
    trial.compareContents();
    trial.audit();
  }

  public Reclaimer reclaimer() {
    return trial.reclaimer();
  }

  public LongMap map() {
    return trial.structure();
  }

  public long counter(String name) {
    return reclaimer().stats().counters().get(name);
  }

  public void run(Call<LongMap> call) {
    trial.compare(List.of(call));
  }

  /** Returns a thread that will make the call. */
  public Stepper start(Call<LongMap> call) {
    Object expected = call.on(trial.model());
    Stepper thread = new Stepper(call.name(), () -> assertEquals(expected, call.on(map())));
    threads.add(thread);
    return thread;
  }

  /**
   * Starts a call and pauses it: at every switch point under {@code -Dreclaim.stress=true}, and
   * otherwise at every {@code stride}-th.
   */
  public Stepper stall(Call<LongMap> call, int stride) {
    if (made == choices.size()) {
      choices.add(new Choice());
    }
    Choice choice = choices.get(made++);
    Stepper thread = start(call);
    choice.stride = Effort.of(stride, 1);
    choice.last = !thread.advance(choice.step);
    return thread;
  }

  /** Scans, late enough for the least threshold to mark every open guard, and frees what it can. */
  public void scan() {
    reclaimer().enter().close(); // A flush scans with the idle guards, so there must be one.
    reclaimer().flush();
  }

  public void wake(Stepper thread) {
    thread.finish();
    scan();
  }

  /** Removes the starting keys but these, so that any node left unprotected is freed. */
  public void removeAllBut(long... kept) {
    scan();
    LongStream.range(0, KEYS)
        .map(i -> 10 * i)
        .filter(key -> Arrays.stream(kept).noneMatch(each -> each == key))
        .forEach(key -> run(MapCalls.remove(key)));
    scan();
  }
}
