package com.example.skiplist;

import dev.reclaim.Guard;
import dev.reclaim.NodePool;
import dev.reclaim.Reclaimer;

/** The skip list with one of its rules left out. No single pause shows either flaw. */
final class FlawedSkipList extends SkipList {
  enum Flaw {
    /** A lookup confirms its step off the first marked node, and then walks on unconfirmed. */
    WALKS_ON_THROUGH_MARKED_NODES,
    /** A node is retired when it leaves level 0, though its inserter may yet link a level. */
    RETIRES_BEFORE_THE_TOWER_IS_BUILT
  }

  private final Flaw flaw;

  FlawedSkipList(Reclaimer reclaimer, long capacity, Flaw flaw) {
    super(reclaimer, capacity, SkipListTest.LEVELS, SkipListTest.repeatableHeights());
    this.flaw = flaw;
  }

  @Override
  Cursor newCursor(Guard guard, NodePool pool, long root, int levels) {
    return switch (flaw) {
      case WALKS_ON_THROUGH_MARKED_NODES ->
          new Cursor(guard, pool, root, levels) {
            private boolean reading;

            @Override
            void read(long key) {
              reading = true;
              super.read(key);
            }

            @Override
            boolean runIsStillLinked(int level) {
              return (reading && current != first) || super.runIsStillLinked(level);
            }
          };
      case RETIRES_BEFORE_THE_TOWER_IS_BUILT ->
          new Cursor(guard, pool, root, levels) {
            @Override
            void leftLevel(long node, int level) {
              if (level == 0) {
                guard.retire(nodes, node);
              }
            }

            @Override
            void dropClaims(long node, int claims) {}
          };
    };
  }
}
