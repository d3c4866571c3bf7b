package dev.reclaim.internal;

/**
 * Initializes classes ahead of their first use. That use may come when the heap or the stack is
 * full, and a class whose initializer has once failed is unusable for good.
 */
public final class Preload {
  private Preload() {}

  /** Initializes the classes, if that has not happened yet. */
  public static void classes(Class<?>... classes) {
    for (Class<?> type : classes) {
      try {
        Class.forName(type.getName(), true, type.getClassLoader());
      } catch (ClassNotFoundException e) {
        throw new LinkageError(type + " is unknown to its own class loader", e);
      }
    }
  }
}
