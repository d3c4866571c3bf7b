package dev.reclaim;

import static dev.reclaim.internal.Monitor.MONITOR;
import static dev.reclaim.internal.Monitor.ON;
import static java.lang.ref.Reference.reachabilityFence;

import dev.reclaim.internal.Access;
import dev.reclaim.internal.Buffers;
import dev.reclaim.internal.PolynomialHash;
import dev.reclaim.internal.RawBytes;
import java.nio.ByteBuffer;
import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;
import org.agrona.UnsafeApi;
import org.jspecify.annotations.Nullable;

/**
 * Every access to node memory. The caller must guarantee that each byte lies in a root, or in a
 * node or block that the {@linkplain Guard rules} let it touch. Only checked mode verifies that.
 * With checked mode off, each method compiles to the bare access. None allocates.
 *
 * <h2>Words</h2>
 *
 * A word is 8 bytes at an address that is a multiple of 8. A method's name gives its ordering, with
 * the meaning that it has in {@link java.lang.invoke.VarHandle}; the read-modify-write methods are
 * volatile.
 *
 * <h2>Bytes</h2>
 *
 * All other methods take any address, and their accesses are plain: write bytes before the CAS or
 * release write that publishes them, and never afterwards. Numbers are in the machine's byte order.
 *
 * <p>A range of an array or buffer is always checked, before anything is touched, and throws {@link
 * IndexOutOfBoundsException}. Offsets are absolute. A {@link ByteBuffer} is used up to its limit,
 * and its position and byte order are neither used nor changed.
 */
@SuppressWarnings("ReachabilityFenceUsage") // Whatever throws does so before the raw access.
public final class Memory {
  private Memory() {}

  /** Reads a word that no other thread is writing, such as one fixed before publication. */
  public static long getPlain(long address) {
    before(Access.READ_PLAIN, address, Long.BYTES);
    return loaded(UnsafeApi.getLong(address));
  }

  /** Reads a word that others may be writing, such as a hint. It is whole, but orders nothing. */
  public static long getOpaque(long address) {
    before(Access.READ_OPAQUE, address, Long.BYTES);
    return loaded(UnsafeApi.getLongOpaque(null, address));
  }

  /** Reads a word. Later accesses stay after this one. */
  public static long getAcquire(long address) {
    before(Access.READ_ACQUIRE, address, Long.BYTES);
    return loaded(UnsafeApi.getLongAcquire(null, address));
  }

  /** Reads a word, in the one order that all volatile accesses share. Use it to confirm. */
  public static long getVolatile(long address) {
    before(Access.READ_ACQUIRE, address, Long.BYTES);
    return loaded(UnsafeApi.getLongVolatile(null, address));
  }

  /** Writes a word that no other thread can read yet. */
  public static void setPlain(long address, long value) {
    before(Access.WRITE_PLAIN, address, Long.BYTES);
    UnsafeApi.putLong(address, value);
    stored(value, true);
  }

  /** Writes a word that others may be using, such as a hint. It is whole, but orders nothing. */
  public static void setOpaque(long address, long value) {
    before(Access.WRITE_OPAQUE, address, Long.BYTES);
    UnsafeApi.putLongOpaque(null, address, value);
    stored(value, true);
  }

  /** Writes a word. Earlier accesses stay before this one. */
  public static void setRelease(long address, long value) {
    before(Access.WRITE_RELEASE, address, Long.BYTES);
    UnsafeApi.putLongRelease(null, address, value);
    stored(value, true);
  }

  /** Writes a word, in the one order that all volatile accesses share. */
  public static void setVolatile(long address, long value) {
    before(Access.WRITE_RELEASE, address, Long.BYTES);
    UnsafeApi.putLongVolatile(null, address, value);
    stored(value, true);
  }

  /** Writes {@code value} if the word is {@code expected}, and tells whether it was. */
  public static boolean compareAndSet(long address, long expected, long value) {
    before(Access.UPDATE, address, Long.BYTES);
    boolean written = UnsafeApi.compareAndSetLong(null, address, expected, value);
    stored(value, written);
    return written;
  }

  /** Adds to a word and returns what it was. */
  public static long getAndAdd(long address, long delta) {
    before(Access.UPDATE, address, Long.BYTES);
    long previous = UnsafeApi.getAndAddLong(null, address, delta);
    stored(0, true);
    return previous;
  }

  /** Sets bits in a word and returns what it was. */
  public static long getAndBitwiseOr(long address, long bits) {
    before(Access.UPDATE, address, Long.BYTES);
    long previous = UnsafeApi.getAndBitwiseOrLong(null, address, bits);
    stored(0, true);
    return previous;
  }

  /** Reads a byte. */
  public static byte getByte(long address) {
    before(Access.READ_BYTES, address, Byte.BYTES);
    return UnsafeApi.getByte(address);
  }

  /** Writes a byte. */
  public static void setByte(long address, byte value) {
    before(Access.WRITE_BYTES, address, Byte.BYTES);
    UnsafeApi.putByte(address, value);
  }

  /** Reads 4 bytes. */
  public static int getInt(long address) {
    before(Access.READ_BYTES, address, Integer.BYTES);
    return UnsafeApi.getIntUnaligned(null, address);
  }

  /** Writes 4 bytes. */
  public static void setInt(long address, int value) {
    before(Access.WRITE_BYTES, address, Integer.BYTES);
    UnsafeApi.putIntUnaligned(null, address, value);
  }

  /** Reads 8 bytes that need not be a word. */
  public static long getUnaligned(long address) {
    before(Access.READ_BYTES, address, Long.BYTES);
    return UnsafeApi.getLongUnaligned(null, address);
  }

  /** Writes 8 bytes that need not be a word. */
  public static void setUnaligned(long address, long value) {
    before(Access.WRITE_BYTES, address, Long.BYTES);
    UnsafeApi.putLongUnaligned(null, address, value);
  }

  /**
   * Reads the first 8 of {@code length} bytes as a big-endian number, or all of them followed by
   * zeros if there are fewer. Where two such numbers differ, {@link Long#compareUnsigned} orders
   * them as {@link #compare(long, int, long, int) compare} orders the bytes.
   */
  public static long getBigEndian(long address, int length) {
    before(Access.READ_BYTES, address, Math.min(length, Long.BYTES));
    return RawBytes.bigEndian(null, address, length);
  }

  /** Sets {@code length} bytes to one value. */
  public static void fill(long address, int length, byte value) {
    before(Access.WRITE_BYTES, address, length);
    UnsafeApi.setMemory(address, length, value);
  }

  /** Copies bytes from one node to another, or within one. The ranges may overlap. */
  public static void copy(long from, long to, int length) {
    before(Access.READ_BYTES, from, length);
    alsoBefore(Access.WRITE_BYTES, to, length);
    UnsafeApi.copyMemory(from, to, length);
    if (ON) {
      MONITOR.copied(from, to, length);
    }
  }

  /** Copies bytes from an array into a node. */
  public static void copyIn(long address, byte[] source, int offset, int length) {
    copyFromRun(address, source, Buffers.at(source, offset, length), length);
  }

  /** Copies bytes from a buffer into a node. */
  public static void copyIn(long address, ByteBuffer source, int offset, int length) {
    copyFromRun(address, Buffers.base(source), Buffers.at(source, offset, length), length);
    reachabilityFence(source);
  }

  /** Copies bytes from an Agrona buffer into a node. */
  public static void copyIn(long address, DirectBuffer source, int offset, int length) {
    copyFromRun(address, source.byteArray(), Buffers.at(source, offset, length), length);
    reachabilityFence(source);
  }

  private static void copyFromRun(long address, byte @Nullable [] base, long at, int length) {
    before(Access.WRITE_BYTES, address, length);
    beforeBuffer(Access.READ_BYTES, base, at, length);
    UnsafeApi.copyMemory(base, at, null, address, length);
  }

  /** Copies bytes from a node to an array. */
  public static void copyOut(long address, byte[] target, int offset, int length) {
    copyToRun(address, target, Buffers.at(target, offset, length), length);
  }

  /** Copies bytes from a node to a buffer, which must not be read-only. */
  public static void copyOut(long address, ByteBuffer target, int offset, int length) {
    copyToRun(address, Buffers.base(target), Buffers.writableAt(target, offset, length), length);
    reachabilityFence(target);
  }

  /** Copies bytes from a node to an Agrona buffer, which grows if it is expandable. */
  public static void copyOut(long address, MutableDirectBuffer target, int offset, int length) {
    long at = Buffers.writableAt(target, offset, length); // First, since it may replace the array.
    copyToRun(address, target.byteArray(), at, length);
    reachabilityFence(target);
  }

  private static void copyToRun(long address, byte @Nullable [] base, long at, int length) {
    before(Access.READ_BYTES, address, length);
    beforeBuffer(Access.WRITE_BYTES, base, at, length);
    UnsafeApi.copyMemory(null, address, base, at, length);
  }

  /**
   * Compares the bytes of two nodes, in the order of {@link
   * java.util.Arrays#compareUnsigned(byte[], byte[])}.
   *
   * @return a negative number, zero or a positive number, as the first is less, equal or greater
   */
  public static int compare(long address, int length, long other, int otherLength) {
    before(Access.READ_BYTES, address, length);
    alsoBefore(Access.READ_BYTES, other, otherLength);
    return RawBytes.compare(address, length, null, other, otherLength);
  }

  /** {@linkplain #compare(long, int, long, int) Compares} a node's bytes with an array's. */
  public static int compare(long address, int length, byte[] other, int offset, int otherLength) {
    return compareWithRun(
        address, length, other, Buffers.at(other, offset, otherLength), otherLength);
  }

  /** {@linkplain #compare(long, int, long, int) Compares} a node's bytes with a buffer's. */
  public static int compare(
      long address, int length, ByteBuffer other, int offset, int otherLength) {
    long at = Buffers.at(other, offset, otherLength);
    int order = compareWithRun(address, length, Buffers.base(other), at, otherLength);
    reachabilityFence(other);
    return order;
  }

  /** {@linkplain #compare(long, int, long, int) Compares} a node's bytes with a buffer's. */
  public static int compare(
      long address, int length, DirectBuffer other, int offset, int otherLength) {
    long at = Buffers.at(other, offset, otherLength);
    int order = compareWithRun(address, length, other.byteArray(), at, otherLength);
    reachabilityFence(other);
    return order;
  }

  private static int compareWithRun(
      long address, int length, byte @Nullable [] base, long at, int otherLength) {
    before(Access.READ_BYTES, address, length);
    beforeBuffer(Access.READ_BYTES, base, at, otherLength);
    return RawBytes.compare(address, length, base, at, otherLength);
  }

  /** Tells whether two nodes have the same {@code length} bytes. */
  public static boolean equal(long address, long other, int length) {
    return compare(address, length, other, length) == 0;
  }

  /** Tells whether a node and an array have the same {@code length} bytes. */
  public static boolean equal(long address, byte[] other, int offset, int length) {
    return compare(address, length, other, offset, length) == 0;
  }

  /** Tells whether a node and a buffer have the same {@code length} bytes. */
  public static boolean equal(long address, ByteBuffer other, int offset, int length) {
    return compare(address, length, other, offset, length) == 0;
  }

  /** Tells whether a node and an Agrona buffer have the same {@code length} bytes. */
  public static boolean equal(long address, DirectBuffer other, int offset, int length) {
    return compare(address, length, other, offset, length) == 0;
  }

  /**
   * Hashes a node's bytes. The same bytes and seed give the same hash in a node, an array or a
   * buffer, and all 64 bits are well mixed. No two inputs collide under more than a tiny share of
   * the seeds, so draw the seed at random and keep it and the hashes from whoever chooses the keys.
   * The hash is not cryptographic, and may change between releases.
   */
  public static long hash(long address, int length, long seed) {
    before(Access.READ_BYTES, address, length);
    return PolynomialHash.of(null, address, length, seed);
  }

  /** {@linkplain #hash(long, int, long) Hashes} an array's bytes. */
  public static long hash(byte[] source, int offset, int length, long seed) {
    return hashRun(source, Buffers.at(source, offset, length), length, seed);
  }

  /** {@linkplain #hash(long, int, long) Hashes} a buffer's bytes. */
  public static long hash(ByteBuffer source, int offset, int length, long seed) {
    long hash = hashRun(Buffers.base(source), Buffers.at(source, offset, length), length, seed);
    reachabilityFence(source);
    return hash;
  }

  /** {@linkplain #hash(long, int, long) Hashes} an Agrona buffer's bytes. */
  public static long hash(DirectBuffer source, int offset, int length, long seed) {
    long hash = hashRun(source.byteArray(), Buffers.at(source, offset, length), length, seed);
    reachabilityFence(source);
    return hash;
  }

  private static long hashRun(byte @Nullable [] base, long at, int length, long seed) {
    beforeBuffer(Access.READ_BYTES, base, at, length);
    return PolynomialHash.of(base, at, length, seed);
  }

  private static void before(Access access, long address, int bytes) {
    if (ON) {
      MONITOR.before(access, address, bytes);
    }
  }

  private static void alsoBefore(Access access, long address, int bytes) {
    if (ON) {
      MONITOR.alsoBefore(access, address, bytes);
    }
  }

  private static void beforeBuffer(Access access, byte @Nullable [] base, long at, int bytes) {
    if (ON && base == null) {
      MONITOR.beforeBuffer(access, at, bytes);
    }
  }

  private static long loaded(long value) {
    if (ON) {
      MONITOR.loaded(value);
    }
    return value;
  }

  private static void stored(long value, boolean written) {
    if (ON) {
      MONITOR.stored(value, written);
    }
  }
}
