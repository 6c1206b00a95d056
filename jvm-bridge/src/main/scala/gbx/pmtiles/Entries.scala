package gbx.pmtiles

import gbx.bytes.Grow

/** The entries of a directory, in ascending order: runs of consecutive tile ids that share one content. */
private[pmtiles] final class Entries {
  var count: Int = 0
  var ids: Array[Long] = new Array(64)

  /** 0 where the content is a leaf directory. Some readers, too, hold a run's length in a signed 32-bit integer. */
  var runLengths: Array[Int] = new Array(64)
  var contents: Array[Int] = new Array(64)

  /** The id after the last run. */
  var end: Long = 0

  /** Lengthens the last run if these tiles continue it. */
  def addRun(id: Long, runLength: Int, content: Int): Unit = {
    val last = count - 1
    val continues = last >= 0 && id == end && content == contents(last)
    val joined = if (continues) math.min(runLength, Int.MaxValue - runLengths(last)) else 0
    if (continues) runLengths(last) += joined
    if (joined < runLength) push(id + joined, runLength - joined, content)
    end = id + runLength
  }

  /** Makes the last run start no earlier than `id`, which must be below `end`. */
  def splitLastRunAt(id: Long): Unit = {
    val last = count - 1
    if (ids(last) < id) {
      runLengths(last) = (id - ids(last)).toInt
      push(id, (end - id).toInt, contents(last))
    }
  }

  def push(id: Long, runLength: Int, content: Int): Unit = {
    if (count == ids.length) {
      ids = Grow(ids, count + 1)
      runLengths = Grow(runLengths, count + 1)
      contents = Grow(contents, count + 1)
    }
    ids(count) = id
    runLengths(count) = runLength
    contents(count) = content
    count += 1
  }
}
