package dev.reclaim.structures.support;

/**
 * Loads and initializes a structure's classes before its first operation.
 *
 * <p>Left to itself the JVM does both on first use, which may come in the middle of an update and
 * takes much heap and stack. Worse, a class whose initializer has once run out of either is
 * unusable for good, and so would be every structure that needs it.
 */
public final class Preload {
  private Preload() {}

  /** Initializes the classes and those nested in them. Call it from a static initializer. */
  public static void classes(Class<?>... classes) {
    for (Class<?> host : classes) {
      for (Class<?> member : host.getNestMembers()) {
        try {
          Class.forName(member.getName(), true, member.getClassLoader());
        } catch (ClassNotFoundException e) {
          throw new LinkageError(member + " is unknown to its own class loader", e);
        }
      }
    }
  }
}
