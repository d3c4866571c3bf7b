package dev.reclaim.testkit;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;

/** The calls of one run of a race, and the search for a sequential order that explains them. */
final class History<S extends AutoCloseable> {
  private record Event<S>(int thread, Call<S> call, Object result, int start, int end) {}

  private final Subject<S> subject;
  private final List<Call<S>> setup;
  private final List<Event<S>> events = new CopyOnWriteArrayList<>();
  private final AtomicInteger clock = new AtomicInteger();

  History(Subject<S> subject, List<Call<S>> setup) {
    this.subject = subject;
    this.setup = setup;
  }

  void record(int thread, Call<S> call, S structure) {
    int start = clock.incrementAndGet();
    Object result = call.on(structure);
    events.add(new Event<>(thread, call, result, start, clock.incrementAndGet()));
  }

  /** Fails unless some order of the calls that respects real time gives these results. */
  void assertLinearizable(Object contents) {
    List<Event<S>> byEnd = new ArrayList<>(events);
    byEnd.sort(Comparator.comparingInt(Event::end));
    List<Event<S>> placed = new ArrayList<>();
    if (!extend(replay(placed), placed, byEnd, contents)) {
      throw new AssertionError("Not linearizable:" + this + "\n  contents afterwards: " + contents);
    }
  }

  /**
   * Searches depth first for an order of the calls that are left. The model has seen the placed
   * calls. The first candidate changes it, so each other candidate gets a model of its own.
   */
  private boolean extend(S model, List<Event<S>> placed, List<Event<S>> left, Object contents) {
    if (left.isEmpty()) {
      return subject.contents().apply(model).equals(contents);
    }
    for (int i = 0; i < left.size(); i++) {
      Event<S> next = left.get(i);
      if (next.start > left.get(0).end) {
        continue;
      }
      S state = i == 0 ? model : replay(placed);
      if (Objects.equals(next.call.on(state), next.result)) {
        placed.add(left.remove(i));
        if (extend(state, placed, left, contents)) {
          return true;
        }
        left.add(i, placed.remove(placed.size() - 1));
      }
    }
    return false;
  }

  private S replay(List<Event<S>> placed) {
    S model = subject.models().get();
    setup.forEach(call -> call.on(model));
    placed.forEach(event -> event.call.on(model));
    return model;
  }

  @Override
  public String toString() {
    StringBuilder text = new StringBuilder();
    for (Event<S> event : events) {
      text.append("\n  time ").append(event.start).append(" to ").append(event.end);
      text.append(", thread ").append(event.thread).append(": ");
      text.append(event.call).append(" = ").append(event.result);
    }
    return text.toString();
  }
}
