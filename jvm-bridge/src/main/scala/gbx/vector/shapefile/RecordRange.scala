package gbx.vector.shapefile

import gbx.vector.SplitSize

/** Consecutive records, deleted ones included.
  *
  * @param start
  *   with `end`, their place in the .shp, which matters only without a .shx
  * @param bytes
  *   in the .shp and the .dbf together
  */
final case class RecordRange(first: Long, count: Long, start: Long, end: Long, bytes: Long)

/** Divides the records of a file, as they come, into ranges of about `splitBytes`. */
private final class RecordDivision(splitBytes: Long, dbfRecordBytes: Int) {
  var count = 0L
  var largestBytes = 0L

  private var finished = Vector.empty[RecordRange]
  private var done, doneAtFirst, doneAtEnd = 0L
  private var first, start, end = 0L

  def add(extents: Extents): Unit = for (i <- 0 until extents.size) {
    if (done >= doneAtEnd) {
      finished = ranges
      first = count
      start = extents.offsets(i)
      doneAtFirst = done
      doneAtEnd = SplitSize.end(done, splitBytes)
    }
    val length = extents.lengths(i).toLong
    count += 1
    end = extents.offsets(i) + length
    done += length + dbfRecordBytes
    largestBytes = math.max(largestBytes, length)
  }

  def ranges: Vector[RecordRange] =
    if (count == 0) finished else finished :+ RecordRange(first, count - first, start, end, done - doneAtFirst)
}
