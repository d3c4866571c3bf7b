package dev.reclaim.internal;

import static dev.reclaim.internal.RawBytes.partialWord;
import static dev.reclaim.internal.RawBytes.word;

import org.jspecify.annotations.Nullable;

/**
 * A seeded hash of bytes, after Carter and Wegman. The length and the input's 7-byte pieces are the
 * coefficients of a polynomial modulo the prime 2^61 - 1, and the seed chooses the point at which
 * it is evaluated. A one-to-one mix then spreads the value over all 64 bits.
 *
 * <p>Different inputs give different polynomials, and two polynomials of degree d agree at no more
 * than d points. So two inputs of up to n bytes collide at no more than n / 7 + 2 of the 2^59
 * points, however they were chosen. Hashes that fold a 128-bit product have no such bound.
 */
public final class PolynomialHash {
  private static final int PRIME_BITS = 61;
  private static final long PRIME = (1L << PRIME_BITS) - 1;
  private static final int PIECE = 7;
  private static final long PIECE_MASK = -1L >>> Byte.SIZE;

  private PolynomialHash() {}

  /** Hashes a run of bytes, which is named as in {@link RawBytes}. */
  public static long of(byte @Nullable [] base, long start, int length, long seed) {
    long point = mix(seed) >>> 5 | 1L << 59;
    long square = reduce(multiply(point, point));
    long value = length + 1L;
    long at = start;
    int left = length;
    for (; left > 2 * PIECE; left -= 2 * PIECE, at += 2 * PIECE) {
      long first = word(base, at) & PIECE_MASK;
      value = append(value, first, word(base, at + PIECE) & PIECE_MASK, point, square);
    }
    // The last piece is the input's last 7 bytes, and may overlap the piece before it.
    long first = left > PIECE ? word(base, at) & PIECE_MASK : 0;
    long last =
        length > PIECE
            ? word(base, start + length - Long.BYTES) >>> Byte.SIZE
            : partialWord(base, start, length);
    return mix(append(value, first, last, point, square));
  }

  /** Takes two steps of Horner's rule at once, so that their multiplications overlap. */
  private static long append(long value, long first, long second, long point, long square) {
    return reduce(multiply(value, square) + multiply(first, point) + second);
  }

  /** Multiplies two reduced numbers. The result is congruent to the product, and about 2^62. */
  private static long multiply(long a, long b) {
    long low = a * b;
    long high = Math.multiplyHigh(a, b);
    return (low & PRIME) + (high << (Long.SIZE - PRIME_BITS) | low >>> PRIME_BITS);
  }

  /** Returns a congruent number below 2^61 + 8, since 2^61 is congruent to 1. */
  private static long reduce(long value) {
    return (value & PRIME) + (value >>> PRIME_BITS);
  }

  /** One step of SplitMix64. */
  private static long mix(long value) {
    long mixed = value + 0x9e3779b97f4a7c15L;
    mixed = (mixed ^ mixed >>> 30) * 0xbf58476d1ce4e5b9L;
    mixed = (mixed ^ mixed >>> 27) * 0x94d049bb133111ebL;
    return mixed ^ mixed >>> 31;
  }
}
