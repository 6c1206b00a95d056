package gbx.mvt.assemble

import scala.collection.mutable

import gbx.bytes.Grow

/** The records of one tile, both before the shuffle and after it.
  *
  * A thinned tile keeps the longest run of records, by priority, that fits. So whoever holds records that alone would
  * not fit can drop all of lower priority, and the tile comes out the same however the features were partitioned.
  * Specks are never dropped here, since their area may belong to a placeholder that stays.
  */
private final class Bucket(records: Records, val budget: Option[Int]) {
  var dropped = 0

  /** Offsets in `records`. */
  private var pieces = new Array[Int](2)
  private var count = 0

  /** By layer, type and cell. */
  private var specks = Option.empty[mutable.LongMap[Int]]
  private var leastBytes = 0L
  private var worstPriority = Float.PositiveInfinity
  private val limit = budget.fold(Long.MaxValue / 2)(_.toLong)

  /** Takes the newest record, or takes it back out of `records`. */
  def admit(record: Int): Unit =
    if (records.isSpeck(record)) admitSpeck(record)
    else if (records.priority(record) > worstPriority) {
      dropped += 1
      records.length = record
    } else {
      pieces = Grow(pieces, count + 1)
      pieces(count) = record
      count += 1
      leastBytes += records.leastBytes(record)
      if (leastBytes > 2 * limit && count > 1) thin()
    }

  /** Drops what cannot be in the finished tile. */
  def thin(): Unit = if (leastBytes > limit) {
    pieces = pieces.take(count).sorted(records.byPriority)
    var kept = 0
    leastBytes = 0
    while (leastBytes <= limit) {
      leastBytes += records.leastBytes(pieces(kept))
      kept += 1
    }
    dropped += count - kept
    count = kept
    worstPriority = records.priority(pieces(kept - 1))
  }

  def all: Array[Int] = specks.fold(pieces.take(count))(pieces.take(count) ++ _.values)

  private def admitSpeck(record: Int): Unit = {
    val cell = records.speckY(record) / Bucket.SpeckCell * 256 + records.speckX(record) / Bucket.SpeckCell
    val key = (records.layer(record) * 4L + records.geometryType(record)) * 65536 + cell
    if (specks.isEmpty) specks = Some(mutable.LongMap.empty)
    for (byCell <- specks) byCell.get(key) match {
      case Some(other) if records.byPriority.lteq(other, record) =>
        records.absorb(other, record)
        records.length = record
      case other =>
        other.foreach(records.absorb(record, _))
        byCell(key) = record
    }
  }
}

private object Bucket {

  /** Specks within a square of this many tile units become one. */
  final val SpeckCell = 16
}
