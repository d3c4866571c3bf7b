package dev.reclaim.testkit.internal;

/** Memory that a structure may touch: a root, or one life of a node or block. */
abstract class Target {
  final long address;

  /** The usable bytes. For a block, that is the length that was asked for. */
  final int length;

  final Shadow shadow = new Shadow();

  Target(long address, int length) {
    this.address = address;
    this.length = length;
  }

  /** Names this memory in a few words, for the first line of a report. */
  abstract String name();

  /** Returns what else a report should say, as lines that each start with a line break. */
  String history() {
    return "";
  }
}
