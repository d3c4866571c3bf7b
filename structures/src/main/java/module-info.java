/** Off-heap, lock-free maps and queues that run under any reclaimer. */
module dev.reclaim.structures {
  requires transitive dev.reclaim;

  exports dev.reclaim.structures;
}
