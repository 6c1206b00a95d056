package gbx.mvt

import java.util.Arrays

import gbx.bytes.{ByteWriter, Grow, Hash}

/** A layer's keys or values: each distinct one once, numbered in the order first seen, ready to copy into the tile. */
final class ByteTable(tag: Int) {
  import ByteTable.Small

  /** The entries as protobuf fields. */
  val fields = new ByteWriter
  private var count = 0

  /** For each entry: its hash, and where its bytes start and end in `fields`. */
  private var entries = new Array[Int](3 * Small)

  /** Open addressing over the first `mask + 1` slots, at most half full. A slot holds an entry's number plus 1. */
  private var slots = new Array[Int](Small)
  private var mask = Small - 1

  def clear(): Unit = {
    fields.length = 0
    count = 0
    resize(Small)
  }

  def intern(source: Array[Byte]): Int = intern(source, 0, source.length)

  def intern(source: Array[Byte], start: Int, end: Int): Int = {
    val hash = Hash.ofBytes(source, start, end)
    def holds(at: Int) =
      entries(at) == hash && Arrays.equals(fields.bytes, entries(at + 1), entries(at + 2), source, start, end)

    var slot = hash & mask
    while (slots(slot) != 0 && !holds(3 * (slots(slot) - 1))) slot = (slot + 1) & mask
    if (slots(slot) != 0) slots(slot) - 1
    else {
      fields.byte(tag)
      fields.delimited(source, start, end)
      entries = Grow(entries, 3 * count + 3)
      entries(3 * count) = hash
      entries(3 * count + 1) = fields.length - (end - start)
      entries(3 * count + 2) = fields.length
      count += 1
      slots(slot) = count
      if (2 * count > mask) resize(4 * (mask + 1))
      count - 1
    }
  }

  private def resize(size: Int): Unit = {
    if (size > slots.length) slots = new Array(size) else Arrays.fill(slots, 0, size, 0)
    mask = size - 1
    for (index <- 0 until count) {
      var slot = entries(3 * index) & mask
      while (slots(slot) != 0) slot = (slot + 1) & mask
      slots(slot) = index + 1
    }
  }
}

private object ByteTable {
  private final val Small = 64
}
