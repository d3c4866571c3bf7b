package dev.reclaim;

import static dev.reclaim.internal.Monitor.MONITOR;
import static dev.reclaim.internal.Monitor.ON;

import org.agrona.UnsafeApi;

/**
 * Every access to node memory. A method's name gives its ordering, with the meaning that it has in
 * {@link java.lang.invoke.VarHandle}; the read-modify-write methods are volatile.
 *
 * <p>The caller must guarantee that the address is a multiple of 8 and lies in a root or in a node
 * that the {@linkplain Guard rules} let it touch. Only checked mode verifies that. With checked
 * mode off, each method compiles to the bare instruction.
 */
public final class Memory {
  private Memory() {}

  /** Reads a word that no other thread is writing, such as one fixed before publication. */
  public static long getPlain(long address) {
    beforeRead(address, Long.BYTES);
    return afterRead(UnsafeApi.getLong(address));
  }

  /** Reads a word. Later accesses stay after this one. */
  public static long getAcquire(long address) {
    beforeRead(address, Long.BYTES);
    return afterRead(UnsafeApi.getLongAcquire(null, address));
  }

  /** Reads a word, in the one order that all volatile accesses share. Use it to confirm. */
  public static long getVolatile(long address) {
    beforeRead(address, Long.BYTES);
    return afterRead(UnsafeApi.getLongVolatile(null, address));
  }

  /** Writes a word that no other thread can read yet. */
  public static void setPlain(long address, long value) {
    beforeWrite(address, value);
    UnsafeApi.putLong(address, value);
    afterWrite(address, value, true);
  }

  /** Writes a word. Earlier accesses stay before this one. */
  public static void setRelease(long address, long value) {
    beforeWrite(address, value);
    UnsafeApi.putLongRelease(null, address, value);
    afterWrite(address, value, true);
  }

  /** Writes a word, in the one order that all volatile accesses share. */
  public static void setVolatile(long address, long value) {
    beforeWrite(address, value);
    UnsafeApi.putLongVolatile(null, address, value);
    afterWrite(address, value, true);
  }

  /** Writes {@code value} if the word is {@code expected}, and tells whether it was. */
  public static boolean compareAndSet(long address, long expected, long value) {
    beforeWrite(address, value);
    boolean written = UnsafeApi.compareAndSetLong(null, address, expected, value);
    afterWrite(address, value, written);
    return written;
  }

  /** Adds to a word and returns what it was. */
  public static long getAndAdd(long address, long delta) {
    beforeWrite(address, 0);
    long previous = UnsafeApi.getAndAddLong(null, address, delta);
    afterWrite(address, 0, true);
    return previous;
  }

  /** Sets bits in a word and returns what it was. */
  public static long getAndBitwiseOr(long address, long bits) {
    beforeWrite(address, 0);
    long previous = UnsafeApi.getAndBitwiseOrLong(null, address, bits);
    afterWrite(address, 0, true);
    return previous;
  }

  private static void beforeRead(long address, int bytes) {
    if (ON) {
      MONITOR.beforeRead(address, bytes);
    }
  }

  private static long afterRead(long value) {
    if (ON) {
      MONITOR.loaded(value);
      MONITOR.afterRead();
    }
    return value;
  }

  private static void beforeWrite(long address, long value) {
    if (ON) {
      MONITOR.beforeWrite(address, value);
    }
  }

  private static void afterWrite(long address, long value, boolean written) {
    if (ON) {
      MONITOR.afterWrite(address, value, written);
    }
  }
}
