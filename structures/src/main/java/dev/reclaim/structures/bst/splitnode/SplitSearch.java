package dev.reclaim.structures.bst.splitnode;

import dev.reclaim.GuardLocal;
import dev.reclaim.structures.support.Padded;

/** Where a search of a {@link SplitNodeTree} ended. All that it names is protected. */
final class SplitSearch extends Padded {
  static final GuardLocal<SplitSearch> LOCAL = new GuardLocal<>(SplitSearch::new);

  /** What a search is for. Every search helps the relocations that it meets. */
  enum Goal {
    /** Stop at the key, and step over marked nodes. Only the holder is of use afterwards. */
    LOOKUP,
    /** Go on past the key to its successor, and step over marked nodes. */
    HELP,
    /** Stop at the key. */
    STORE,
    /** Stop at the key, unless its node has two children: then go on to its successor. */
    REMOVE,
    /** Go on past the key to its successor. */
    TIDY;

    /** Tells whether to excise marked nodes, which takes memory. */
    boolean excises() {
      return this != LOOKUP && this != HELP;
    }

    /** Tells whether to stop at the contents that have the key. */
    boolean stopsAt(long contents) {
      return this == LOOKUP
          || this == STORE
          || (this == REMOVE && !SplitContents.hasTwoChildren(contents));
    }
  }

  /** The node with the key, and its contents, or NULL in both if the key is absent. */
  long holder;

  long holderContents;

  /** The last node on the path, which is the sentinel if the tree is empty, and its contents. */
  long last;

  long lastContents;

  /** The last node's parent, and its contents. */
  long parent;

  long parentContents;

  private SplitSearch() {}

  void setHolder(long node, long contents) {
    holder = node;
    holderContents = contents;
  }

  void setEnd(long node, long contents, long nodeAbove, long contentsAbove) {
    last = node;
    lastContents = contents;
    parent = nodeAbove;
    parentContents = contentsAbove;
  }
}
