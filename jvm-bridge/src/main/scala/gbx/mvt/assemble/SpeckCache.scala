package gbx.mvt.assemble

import java.util.Arrays

/** Where the specks that a task holds are, so that most of their neighbours can be merged into them unsent. It may
  * forget any, since the tile's assembly merges whatever comes.
  */
private final class SpeckCache {
  private final val SlotBits = 16

  /** For each slot: the tile, the cell, the priority and the offset of the fields, which is 0 where there is none. */
  private lazy val slots = new Array[Double](4 << SlotBits)
  private var isEmpty = true

  /** The offset of a speck of this cell that has a better priority, or else 0. */
  def find(tile: Long, cell: Int, priority: Double): Int = {
    val at = slotFor(tile, cell)
    val isBetter = slots(at) == tile.toDouble && slots(at + 1) == cell && slots(at + 2) < priority.toFloat
    if (isBetter) slots(at + 3).toInt else 0
  }

  def remember(tile: Long, cell: Int, priority: Double, offset: Int): Unit = {
    val at = slotFor(tile, cell)
    slots(at) = tile.toDouble
    slots(at + 1) = cell.toDouble
    slots(at + 2) = priority.toFloat.toDouble
    slots(at + 3) = offset.toDouble
    isEmpty = false
  }

  def clear(): Unit = {
    if (!isEmpty) Arrays.fill(slots, 0.0)
    isEmpty = true
  }

  private def slotFor(tile: Long, cell: Int): Int =
    4 * (((tile.toInt * 0x85ebca6b + cell) * 0x9e3779b1) >>> (32 - SlotBits))
}
