package dev.reclaim.bench.run;

import dev.reclaim.bench.fork.Protocol;
import dev.reclaim.bench.report.TextReport;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Cells that are compared with each other, and so take turns. A stall study is a group of one. */
record Group(List<Task> tasks) {
  /** Sorts cells into groups, in order of appearance. */
  static List<Group> of(List<Task> tasks) {
    Map<Object, List<Task>> groups = new LinkedHashMap<>();
    for (Task task : tasks) {
      Object key =
          task.protocol() instanceof Protocol.Stalls
              ? task
              : Arrays.asList(task.workload(), task.protocol(), task.cell().kind());
      groups.computeIfAbsent(key, unused -> new ArrayList<>()).add(task);
    }
    return groups.values().stream().map(Group::new).toList();
  }

  Protocol protocol() {
    return tasks.get(0).protocol();
  }

  /** Returns the JVMs of one set: one for each variant of each cell. */
  int jvms() {
    return tasks.stream().mapToInt(task -> task.variants().size()).sum();
  }

  String describe() {
    return TextReport.describe(tasks.stream().map(Task::cell).toList());
  }
}
