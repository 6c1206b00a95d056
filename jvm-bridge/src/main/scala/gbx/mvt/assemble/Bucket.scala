package gbx.mvt.assemble

import gbx.bytes.Grow

/** The records of one tile, reused for the next. Like a `Crowd`, it drops pieces that cannot be in the finished tile,
  * but never specks, since their area may belong to a placeholder that stays.
  */
private final class Bucket {
  val records = new Records(1 << 16)

  /** Offsets in `records`. */
  var members = new Array[Int](64)
  var count = 0
  var dropped = 0L
  var budget: Long = Tiling.NoBudget

  /** The least that the pieces take in the tile. */
  var leastBytes = 0L

  private val specks = new Specks(records)
  private var worstPriority = Float.PositiveInfinity

  def clear(newBudget: Long): Unit = {
    records.length = 0
    count = 0
    dropped = 0
    budget = newBudget
    leastBytes = 0
    worstPriority = Float.PositiveInfinity
  }

  def add(piece: BundleReader): Unit =
    if ((piece.flags & Bundle.IsSpeck) != 0) specks.add(records.add(piece))
    else if (piece.priority > worstPriority) dropped += 1
    else admit(records.add(piece))

  def admit(record: Int): Unit = {
    join(record)
    leastBytes += records.leastBytes(record)
    if (leastBytes > 2 * budget && count > 1) thin()
  }

  /** Makes members of the specks, after which nothing may be added. */
  def close(): Unit = specks.drain(join)

  private def join(record: Int): Unit = {
    members = Grow(members, count + 1)
    members(count) = record
    count += 1
  }

  private def thin(): Unit = {
    records.sortByPriority(members, count)
    var kept = 0
    leastBytes = 0
    while (leastBytes <= budget) {
      leastBytes += records.leastBytes(members(kept))
      kept += 1
    }
    dropped += count - kept
    count = kept
    worstPriority = records.priority(members(kept - 1))
  }
}
