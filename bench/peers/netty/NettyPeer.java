import dev.reclaim.bench.spi.Sizing;
import dev.reclaim.bench.workload.Blocks;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.PooledByteBufAllocator;

/** Netty's pooled allocator. A release frees at once, so no other thread could be reading. */
public final class NettyPeer implements Blocks {
  private final PooledByteBufAllocator allocator =
      new PooledByteBufAllocator(
          true,
          0,
          PooledByteBufAllocator.defaultNumDirectArena(),
          PooledByteBufAllocator.defaultPageSize(),
          PooledByteBufAllocator.defaultMaxOrder(),
          PooledByteBufAllocator.defaultSmallCacheSize(),
          PooledByteBufAllocator.defaultNormalCacheSize(),
          /* useCacheForAllThreads= */ true);

  private ByteBuf[] slots = {};

  public NettyPeer(Sizing sizing) {}

  @Override
  public void open(int count, int meanLength) {
    slots = new ByteBuf[count];
  }

  @Override
  public void replace(int slot, int length, long firstWord) {
    swap(slot, allocator.directBuffer(length, length).setLong(0, firstWord));
  }

  @Override
  public void write(int slot, int offset) {
    slots[slot].setByte(offset, 1);
  }

  @Override
  public void clear(int slot) {
    swap(slot, null);
  }

  @Override
  public long firstWord(int slot) {
    return slots[slot].getLong(0);
  }

  @Override
  public void close() {
    for (int slot = 0; slot < slots.length; slot++) {
      clear(slot);
    }
  }

  private void swap(int slot, ByteBuf block) {
    ByteBuf old = slots[slot];
    slots[slot] = block;
    if (old != null) {
      old.release();
    }
  }
}
