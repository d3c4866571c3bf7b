package dev.reclaim.testkit;

import java.util.List;

/**
 * Calls that threads make on one structure at the same time.
 *
 * @param setup the calls that bring an empty structure to the state in which the threads find it
 * @param threads each thread's calls, in order
 * @param <S> the structure's interface
 */
public record Race<S>(List<Call<S>> setup, List<List<Call<S>>> threads) {
  /** Copies the lists. */
  public Race {
    setup = List.copyOf(setup);
    threads = threads.stream().<List<Call<S>>>map(List::copyOf).toList();
  }

  /** Returns the calls of all threads, one thread's after another's. */
  List<Call<S>> inOrder() {
    return threads.stream().flatMap(List::stream).toList();
  }

  @Override
  public String toString() {
    StringBuilder text = new StringBuilder("\n  setup: ").append(setup);
    for (int i = 0; i < threads.size(); i++) {
      text.append("\n  thread ").append(i).append(": ").append(threads.get(i));
    }
    return text.toString();
  }
}
