package dev.reclaim.spi;

import dev.reclaim.internal.Monitor;
import org.agrona.BitUtil;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * A piece of off-heap memory: a slab or a root.
 *
 * @param start the first aligned address that leaves room for a node's header before it
 */
record Block(UnsafeBuffer buffer, long start) {
  static Block map(int usableBytes, int alignment) {
    int bytes = usableBytes + SlabPool.HEADER_BYTES + alignment;
    long address = Monitor.MONITOR.map(bytes);
    long start = BitUtil.align(address + SlabPool.HEADER_BYTES, (long) alignment);
    return new Block(new UnsafeBuffer(address, bytes), start);
  }

  long bytes() {
    return buffer.capacity();
  }

  void unmap() {
    Monitor.MONITOR.unmap(buffer.addressOffset(), bytes());
  }
}
