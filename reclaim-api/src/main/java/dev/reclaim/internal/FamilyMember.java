package dev.reclaim.internal;

/** A pool, as a {@link Monitor} sees it when it asks which guards keep the pool mapped. */
public interface FamilyMember {
  /** The family of a pool that is not isolated. */
  int NONE = 0;

  /** Returns the number of the pool's isolated family, or {@link #NONE}. */
  int isolatedFamily();
}
