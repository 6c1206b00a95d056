package gbx.mvt.assemble

import scala.collection.mutable

import gbx.bytes.KeySorter
import gbx.mvt.GeometryType

/** The specks of one tile, at most one for each layer, type and cell. A polygon's is faint if it has less area than the
  * smallest placeholder, one unit.
  */
private final class Specks(records: Records) {

  /** Up to this many of a layer's faint polygons in a tile stay where they are, so that a lone islet is not lost. */
  private final val FewFaint = 256

  private var byCell = mutable.LongMap.empty[Int]
  private val sorter = new KeySorter

  /** Takes the newest record, or takes it back out of `records`. */
  def add(record: Int): Unit = {
    val cell = Bundle.speckCell(records.geometryType(record), records.speckX(record), records.speckY(record))
    val key = (records.layer(record).toLong << 18) + cell
    val other = byCell.getOrElse(key, -1)
    if (other >= 0 && records.comparePriority(other, record) <= 0) {
      records.absorb(other, record)
      records.length = record
    } else {
      if (other >= 0) records.absorb(record, other)
      byCell(key) = record
    }
  }

  /** Hands over those that are to be drawn, and forgets all. */
  def drain(keep: Int => Unit): Unit = if (byCell.nonEmpty) {
    val faint = new Array[Int](byCell.size)
    val keys = sorter.reserve(faint.length)
    var count, start = 0
    byCell.foreachValue { speck =>
      if (records.geometryType(speck) == GeometryType.Polygon && records.speckArea(speck) < 1) {
        keys(count) = (records.layer(speck) << 16) | zOrder(records.speckX(speck), records.speckY(speck))
        faint(count) = speck
        count += 1
      } else keep(speck)
    }
    byCell = mutable.LongMap.empty
    sorter.sort(faint, count)
    for (end <- 1 to count) if (end == count || records.layer(faint(end)) != records.layer(faint(start))) {
      pool(faint.slice(start, end), keep)
      start = end
    }
  }

  /** Of one layer's faint specks, neighbours following each other, keeps one for each unit of their area. */
  private def pool(faint: Array[Int], keep: Int => Unit): Unit = {
    val isFew = faint.iterator.map(records.speckCount).sum <= FewFaint
    var kept = -1
    var undrawnArea = 0.5
    var undrawnCount = 0.0
    for (i <- faint.indices) {
      undrawnArea += records.speckArea(faint(i))
      if (isFew || undrawnArea >= 1 || (kept < 0 && i == faint.length - 1)) {
        kept = faint(i)
        keep(kept)
        records.addToCount(kept, undrawnCount)
        undrawnArea -= 1
        undrawnCount = 0
      } else undrawnCount += records.speckCount(faint(i))
    }
    records.addToCount(kept, undrawnCount)
  }

  /** The place of a speck's cell on the Z-order curve. */
  private def zOrder(x: Int, y: Int): Int = {
    var place = 0
    var bit = 128 * Bundle.SpeckCell
    while (bit >= Bundle.SpeckCell) {
      place = 4 * place + (if ((y & bit) != 0) 2 else 0) + (if ((x & bit) != 0) 1 else 0)
      bit >>= 1
    }
    place
  }
}
