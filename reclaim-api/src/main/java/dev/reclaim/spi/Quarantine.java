package dev.reclaim.spi;

import java.util.ArrayList;
import java.util.List;
import java.util.function.LongPredicate;

/**
 * Retired nodes set aside by the reason why they cannot be freed, such as a stalled guard's era.
 * While a reason lasts its nodes cost a collection nothing, however many they are.
 *
 * <p>Not thread-safe: each guard has its own.
 */
public final class Quarantine {
  private final List<Ward> wards = new ArrayList<>();

  /** Creates an empty quarantine. */
  public Quarantine() {}

  /** Takes the oldest node out of a list and keeps it for as long as {@code reason} lasts. */
  public void admitOldest(RetireList from, long reason) {
    from.moveOldestTo(wardFor(reason).nodes);
  }

  /**
   * Moves at most {@code limit} nodes whose reason has ended to a list, where the scheme must look
   * at them again: they may have other reasons to wait.
   */
  public void release(LongPredicate lasts, long limit, RetireList into) {
    long left = limit;
    for (int i = 0; i < wards.size(); i++) {
      Ward ward = wards.get(i);
      if (!ward.nodes.isEmpty() && !lasts.test(ward.reason)) {
        for (; left > 0 && !ward.nodes.isEmpty(); left--) {
          ward.nodes.moveOldestTo(into);
        }
      }
    }
  }

  private Ward wardFor(long reason) {
    Ward vacant = null;
    for (int i = 0; i < wards.size(); i++) {
      Ward ward = wards.get(i);
      if (ward.reason == reason) {
        return ward;
      }
      vacant = ward.nodes.isEmpty() ? ward : vacant;
    }
    if (vacant == null) {
      vacant = new Ward();
      wards.add(vacant);
    }
    vacant.reason = reason;
    return vacant;
  }

  private static final class Ward {
    final RetireList nodes = new RetireList();
    long reason;
  }
}
