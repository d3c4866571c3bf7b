package dev.reclaim.bench.fork;

/** A workload that runs a slice at a time, and whose threads are idle in between. */
interface Load {
  /** Creates what the first slice needs. */
  void prepare() throws Exception;

  /** Runs one slice. */
  Slice run() throws Exception;

  /** Runs the workload once more, and gives the meter the time of each operation. */
  void timeOperations() throws Exception;

  /** Lets go of the workers, which would keep a peer alive while it is weighed. */
  default void release() {}
}
