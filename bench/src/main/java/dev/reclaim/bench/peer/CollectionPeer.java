package dev.reclaim.bench.peer;

import java.util.Collection;

/** What the queue peers share. */
abstract class CollectionPeer implements Parkable, AutoCloseable {
  abstract Collection<?> elements();

  @Override
  public final void readAround(Runnable park) {
    elements().forEach(element -> park.run());
  }

  @Override
  public final void updateAround(Runnable park) {
    elements()
        .removeIf(
            element -> {
              park.run();
              return false;
            });
  }

  @Override
  public final void close() {}
}
