package gbx.mvt.assemble

import scala.collection.mutable

import gbx.bytes.{ByteWriter, Grow, KeySorter}
import gbx.pmtiles.Blocks

/** Holds a task's bundles until there are enough to make long rows of. `send` takes a row's first leaf, and the row. */
private final class Outbox(send: (Long, Array[Byte]) => Unit) {
  import Outbox._

  /** A bundle is written at the end, between `open` and `close`. */
  val held = new ByteWriter(1 << 20)
  private var count = 0

  /** Where each bundle starts, and the last one ends. */
  private var offsets = new Array[Int](1024)

  /** A bundle's key is its block's number here, and its slot. */
  private val sorter = new KeySorter

  /** The blocks by the id of their slot 0, and those ids by number. */
  private val numbers = mutable.LongMap.empty[Int]
  private val blocks = mutable.ArrayBuffer.empty[Long]
  private val row = new ByteWriter(2 * RowBytes)

  def isFull: Boolean = held.length >= HeldBytes || blocks.length >= HeldBlocks

  /** Leaves room for the slot. */
  def open(): Unit = held.byte(0)

  def close(leaf: Long): Unit = {
    val slot = Blocks.slotOf(leaf)
    val block = numbers.getOrElseUpdate(leaf - slot, blocks.addOne(leaf - slot).length - 1)
    held.bytes(offsets(count)) = slot.toByte
    sorter.reserve(count + 1)(count) = block * Blocks.Tiles + slot
    count += 1
    offsets = Grow(offsets, count + 1)
    offsets(count) = held.length
  }

  def flush(): Unit = {
    val order = Array.range(0, count)
    sorter.sort(order, count)
    val keys = sorter.keys
    var next = 0
    while (next < count) {
      val block = keys(next) >> 6
      val leaf = blocks(block) + (keys(next) & 63)
      row.length = 0
      while (next < count && keys(next) >> 6 == block && row.length < RowBytes) {
        row.append(held.bytes, offsets(order(next)), offsets(order(next) + 1))
        next += 1
      }
      send(leaf, row.toArray)
    }
    count = 0
    held.length = 0
    numbers.clear()
    blocks.clear()
  }
}

private object Outbox {

  /** Just under a size that the buffer reaches by doubling. Every task holds this much of the heap. */
  private final val HeldBytes = 15 << 20
  private final val HeldBlocks = 65536
  private final val RowBytes = 16 << 10
}
