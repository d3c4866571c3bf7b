package dev.reclaim.bench.run;

import dev.reclaim.bench.report.Units;
import java.time.Duration;
import java.util.List;

/** Estimates the time that is left: the workload's is known, and the rest is learnt on the way. */
final class Progress {
  /** A guess at what a JVM spends on starting, filling, compiling and checking. */
  private static final Duration FIRST_OVERHEAD = Duration.ofSeconds(1);

  private final long start = System.nanoTime();
  private long sets;
  private long setsDone;
  private long jvms;
  private long jvmsDone;
  private Duration length = Duration.ZERO;
  private Duration lengthDone = Duration.ZERO;

  Progress(List<Group> groups) {
    groups.forEach(group -> plan(group, group.protocol().forks()));
  }

  /** Adds this many sets of JVMs to what is expected. */
  void plan(Group group, int count) {
    sets += count;
    jvms += (long) count * group.jvms();
    length = length.plus(group.protocol().length().multipliedBy((long) count * group.jvms()));
  }

  /** Describes the state of the run as one of the group's sets starts. */
  String starting(Group group) {
    Duration overhead =
        jvmsDone == 0
            ? FIRST_OVERHEAD
            : Duration.ofNanos(System.nanoTime() - start).minus(lengthDone).dividedBy(jvmsDone);
    Duration left =
        length
            .minus(lengthDone)
            .plus(overhead.multipliedBy(overhead.isNegative() ? 0 : jvms - jvmsDone));
    setsDone++;
    jvmsDone += group.jvms();
    lengthDone = lengthDone.plus(group.protocol().length().multipliedBy(group.jvms()));
    String estimate = Units.time(Duration.ofSeconds(left.toSeconds() + 1));
    return "[" + setsDone + "/" + sets + ", about " + estimate + " left]";
  }
}
