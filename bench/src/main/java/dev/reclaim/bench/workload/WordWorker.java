package dev.reclaim.bench.workload;

/** Reads a shared word. That takes a few nanoseconds, so a step does nothing else. */
final class WordWorker extends Worker {
  private final SharedWord word;

  WordWorker(Subject subject, int index) {
    super(subject, index);
    word = (SharedWord) subject.structure;
  }

  @Override
  public void step() {
    read(0);
    operations++;
  }

  @Override
  void add(long key) {}

  @Override
  void read(long random) {
    if (word.read() != SharedWord.VALUE) {
      throw new CellFailure("WRONG CONTENTS: the shared word has changed");
    }
  }
}
