package dev.reclaim.errors;

import dev.reclaim.collection.LongPriorityQueue;
import dev.reclaim.collection.LongQueue;
import java.util.function.LongConsumer;
import org.agrona.collections.LongLongConsumer;

/** Pushes distinct values and pops them, in tides. Every value that went in must come out once. */
abstract class QueueWorkload extends Workload implements LongConsumer, LongLongConsumer {
  private static final int MOST_VALUES = 1 << 20;

  /** The steps in a tide, which are enough to split and to drop a priority queue's chunks. */
  private static final int TIDE = 700;

  private final byte[] states = new byte[MOST_VALUES];
  private int pushes;
  private int steps;

  abstract void push(long value);

  /** Pops a value into this workload. */
  abstract boolean pop();

  @Override
  final void step() {
    boolean rising = steps / TIDE % 2 == 0;
    if (pushes < MOST_VALUES && rising != (steps++ % 4 == 3)) {
      add(pushes++);
    } else {
      pop();
    }
  }

  @Override
  final void add(int number) {
    states[number] = UNKNOWN;
    push(number);
    states[number] = PRESENT;
  }

  @Override
  final boolean take(int number) {
    return pop();
  }

  @Override
  public final void accept(long value) {
    wrongAnswers += states[(int) value] == ABSENT ? 1 : 0;
    states[(int) value] = ABSENT;
  }

  @Override
  public final void accept(long priority, long value) {
    wrongAnswers += states[(int) value] == ABSENT ? 1 : 0; // No call, which could overflow.
    states[(int) value] = ABSENT;
  }

  @Override
  final void drain() {
    for (int popped = 0; pop(); popped++) {
      if (popped > pushes) {
        throw new AssertionError("more pops than pushes");
      }
    }
    for (byte state : states) {
      wrongAnswers += state == PRESENT ? 1 : 0;
    }
  }

  @Override
  final long sizeError() {
    return 0;
  }

  static Workload of(LongQueue queue) {
    return new QueueWorkload() {
      @Override
      void push(long value) {
        queue.push(value);
      }

      @Override
      boolean pop() {
        return queue.pop(this);
      }

      @Override
      void close() {
        queue.close();
      }
    };
  }

  static Workload of(LongPriorityQueue queue) {
    return new QueueWorkload() {
      @Override
      void push(long value) {
        queue.push(scramble(value), value);
      }

      @Override
      boolean pop() {
        return queue.pop(this);
      }

      @Override
      void close() {
        queue.close();
      }
    };
  }
}
