package dev.reclaim.structures.support;

/** The five updates of a map, as answers to the questions that an algorithm has about one. */
public enum Update {
  PUT,
  PUT_IF_ABSENT,
  REPLACE_IF_EQUAL,
  REMOVE,
  REMOVE_IF_EQUAL;

  /** Tells whether it adds an entry when the key is absent. */
  public boolean inserts() {
    return this == PUT || this == PUT_IF_ABSENT;
  }

  /** Tells whether it changes or removes an entry that has the value {@code current}. */
  public boolean appliesTo(long current, long expected) {
    return this == PUT || this == REMOVE || (this != PUT_IF_ABSENT && current == expected);
  }

  /** Tells whether it removes an entry that it applies to, rather than setting its value. */
  public boolean removes() {
    return this == REMOVE || this == REMOVE_IF_EQUAL;
  }
}
