package dev.reclaim.bench.spi;

import dev.reclaim.Reclaimer;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Describes a structure that the benchmark can create. Immutable.
 *
 * @param <T> a type that implements one of the interfaces in {@code dev.reclaim.collection}
 */
public final class Structure<T extends AutoCloseable> {
  /** Creates an off-heap structure. */
  @FunctionalInterface
  public interface Factory<T> {
    /**
     * Returns an empty structure with room for {@code capacity} entries, at most 2^30. For a {@code
     * ByteMap} the capacity is a budget in bytes instead, and may be greater.
     */
    T create(Reclaimer reclaimer, long capacity);
  }

  private final String name;
  private final String description;
  private final Class<T> type;
  private final Factory<? extends T> factory;
  private final @Nullable Function<Sizing, ? extends T> sized;
  private final boolean onHeap;
  private final boolean linearSearch;
  private final @Nullable Function<? super T, ? extends AutoCloseable> background;

  private Structure(
      String name,
      String description,
      Class<T> type,
      Factory<? extends T> factory,
      @Nullable Function<Sizing, ? extends T> sized,
      boolean onHeap,
      boolean linearSearch,
      @Nullable Function<? super T, ? extends AutoCloseable> background) {
    this.name = Objects.requireNonNull(name, "name");
    this.description = Objects.requireNonNull(description, "description");
    this.type = Objects.requireNonNull(type, "type");
    this.factory = Objects.requireNonNull(factory, "factory");
    this.sized = sized;
    this.onHeap = onHeap;
    this.linearSearch = linearSearch;
    this.background = background;
  }

  /**
   * Describes a structure that is measured under each reclaimer.
   *
   * @param name what {@code --structure} selects it by, without commas
   * @param description one line for {@code list}: the algorithm and what it guarantees
   * @param type decides which workloads apply
   */
  public static <T extends AutoCloseable> Structure<T> offHeap(
      String name, String description, Class<T> type, Factory<? extends T> factory) {
    return new Structure<>(name, description, type, factory, null, false, false, null);
  }

  /** Describes a peer that relies on the garbage collector, and is reported under {@code gc}. */
  public static <T extends AutoCloseable> Structure<T> onHeap(
      String name, String description, Class<T> type, Supplier<? extends T> factory) {
    return new Structure<>(
        name, description, type, (reclaimer, capacity) -> factory.get(), null, true, false, null);
  }

  /**
   * Describes a peer that is sized in advance. It may keep its entries on the heap or off it, uses
   * no reclaimer, and is reported under {@code gc}.
   */
  public static <T extends AutoCloseable> Structure<T> sizedPeer(
      String name, String description, Class<T> type, Function<Sizing, ? extends T> factory) {
    Factory<T> forLongs =
        (reclaimer, entries) -> factory.apply(new Sizing(entries, Long.BYTES, Long.BYTES, true));
    return new Structure<>(name, description, type, forLongs, factory, true, false, null);
  }

  /** Says that a search walks from the least key, so that it is quickest to fill from the top. */
  public Structure<T> withLinearSearch() {
    return new Structure<>(name, description, type, factory, sized, onHeap, true, background);
  }

  /**
   * Adds work that runs beside the workload, such as an agent, until its handle is closed. It is
   * stopped while other cells have their turn, and then started again.
   */
  public Structure<T> withBackground(Function<? super T, ? extends AutoCloseable> start) {
    return new Structure<>(name, description, type, factory, sized, onHeap, linearSearch, start);
  }

  /** Returns the name that {@code --structure} selects it by. */
  public String name() {
    return name;
  }

  /** Returns the line that {@code list} shows. */
  public String description() {
    return description;
  }

  /** Returns the type that decides which workloads apply. */
  public Class<T> type() {
    return type;
  }

  /** Tells whether the structure ignores the reclaimer. */
  public boolean isOnHeap() {
    return onHeap;
  }

  /** Tells whether {@link #withLinearSearch} was called. */
  public boolean hasLinearSearch() {
    return linearSearch;
  }

  /** Creates an empty instance. */
  public T create(Reclaimer reclaimer, long capacity) {
    return factory.create(reclaimer, capacity);
  }

  /** Creates an empty instance, which is sized in advance if it is a {@link #sizedPeer}. */
  public T create(Reclaimer reclaimer, long capacity, Sizing sizing) {
    return sized == null ? create(reclaimer, capacity) : sized.apply(sizing);
  }

  /** Tells whether {@link #withBackground} was called. */
  public boolean hasBackground() {
    return background != null;
  }

  /** Starts an instance's background work, if it has any, and returns what stops it. */
  public AutoCloseable startBackground(T instance) {
    return background == null ? () -> {} : background.apply(instance);
  }
}
