package dev.reclaim.testkit;

import java.util.function.Function;

/**
 * An operation with its arguments, which can be made on a structure or on its model.
 *
 * @param name how reports show it, such as {@code put(1, 2)}
 * @param action makes the call and returns an immutable result, which is compared with {@code
 *     equals}, so an array will not do; it keeps no state of its own, because it is run many times
 * @param <S> the interface that the structure and its model share
 */
public record Call<S>(String name, Function<S, Object> action) {
  /** Makes the call and returns its result. */
  public Object on(S target) {
    return action.apply(target);
  }

  @Override
  public String toString() {
    return name;
  }
}
