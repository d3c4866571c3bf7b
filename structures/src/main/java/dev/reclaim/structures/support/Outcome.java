package dev.reclaim.structures.support;

/** What an {@link Update} did. */
public enum Outcome {
  UNCHANGED,
  INSERTED,
  REPLACED,
  REMOVED
}
