package dev.reclaim.spi;

import java.util.concurrent.atomic.AtomicInteger;

/**
 * Numbers for families of pools. An open guard keeps the memory of one family mapped, so a stall in
 * one structure does not keep another's. It covers all families while it touches a second one.
 */
final class Family {
  /** Stands for every family. */
  static final int ALL = 0;

  /** The family of the pools that are not isolated. */
  static final int COMMON = 1;

  private static final int FIRST_ISOLATED = 2;
  private static final int COUNT = (1 << 30) - FIRST_ISOLATED;
  private static final AtomicInteger NEXT = new AtomicInteger();

  private Family() {}

  /** The numbers come round again. Two families with one number only wait for each other. */
  static int next() {
    return FIRST_ISOLATED + Math.floorMod(NEXT.getAndIncrement(), COUNT);
  }
}
