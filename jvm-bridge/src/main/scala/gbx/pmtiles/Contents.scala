package gbx.pmtiles

import java.nio.ByteBuffer

import gbx.bytes.Grow

/** The distinct tiles of an archive, numbered in the order that they are stored, and found by their digests. */
private[pmtiles] final class Contents {
  var count: Int = 0

  /** Content `i` has the bytes of the tile data from `offsets(i)` up to `offsets(i + 1)`. */
  var offsets: Array[Long] = new Array(65)

  /** The two halves of each content's digest. */
  private var digests = new Array[Long](128)

  /** A hash table with linear probing, at most three quarters full. A slot holds its content's number plus 1. */
  private var slots = new Array[Int](128)

  def byteLength: Long = offsets(count)

  /** The number of the content with this digest. One not seen before is placed last, and `count` grows. */
  def intern(digest: Array[Byte], length: Int): Int = {
    val halves = ByteBuffer.wrap(digest)
    val slot = slotFor(halves.getLong(0), halves.getLong(8))
    if (slots(slot) != 0) slots(slot) - 1
    else {
      val content = count
      count += 1
      slots(slot) = count
      digests = Grow(digests, 2 * count)
      digests(2 * content) = halves.getLong(0)
      digests(2 * content + 1) = halves.getLong(8)
      offsets = Grow(offsets, count + 1)
      offsets(count) = offsets(content) + length
      if (count > slots.length / 4 * 3) rehash()
      content
    }
  }

  /** The slot that holds the content with this digest, or else the free one where it belongs. */
  private def slotFor(high: Long, low: Long): Int = {
    def matches(content: Int): Boolean = digests(2 * content) == high && digests(2 * content + 1) == low
    val mask = slots.length - 1
    var slot = java.lang.Long.hashCode(high) & mask
    while (slots(slot) != 0 && !matches(slots(slot) - 1)) slot = (slot + 1) & mask
    slot
  }

  private def rehash(): Unit = {
    slots = new Array(2 * slots.length)
    for (content <- 0 until count) slots(slotFor(digests(2 * content), digests(2 * content + 1))) = content + 1
  }
}
