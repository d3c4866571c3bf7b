package dev.reclaim.bench.workload;

import java.util.Locale;

/** The core workloads of the Yahoo! Cloud Serving Benchmark. All choose their keys by Zipf. */
public enum Ycsb {
  /** Half reads and half updates. */
  A("0:0:50:0:50"),
  /** Mostly reads. */
  B("0:0:95:0:5"),
  /** Only reads. */
  C("0:0:100"),
  /** Inserts, and reads that favour the latest of them. */
  D("5:0:95"),
  /** Inserts, and scans of random length. */
  E("5:0:0:95"),
  /** Half reads, and half reads that are followed by an update of the same key. */
  F("0:0:50:0:50");

  private final String shares;

  Ycsb(String shares) {
    this.shares = shares;
  }

  /** Returns the share of each operation. */
  public Mix mix() {
    return Mix.parse(shares);
  }

  @Override
  public String toString() {
    return "ycsb-" + name().toLowerCase(Locale.ROOT);
  }
}
