package gbx.stores

import scala.collection.mutable

/** Turns small reads into few requests. The further a reader has gone straight on, the further this reads ahead. */
private final class BlockCache {
  import BlockCache._

  /** With the least recently used first. */
  private val blocks = mutable.LinkedHashMap.empty[Key, Array[Byte]]

  /** How many blocks were fetched in a row, by the block that would come next. */
  private val runs = mutable.LinkedHashMap.empty[Key, Long]

  /** Gives `take` the pieces in order: an array, a start and a length. Says how many bytes there were. */
  def read(file: Ranges, position: Long, length: Long)(take: (Array[Byte], Int, Int) => Unit): Long = {
    val end = file.size.min(position + length)
    var at = position
    while (at < end) {
      val key = (file.address, at / BlockBytes)
      val block = blocks.remove(key).getOrElse(fetch(file, at / BlockBytes, blocksIn(end) - at / BlockBytes))
      blocks(key) = block
      val start = (at % BlockBytes).toInt
      val count = (end - at).min(block.length.toLong - start).toInt
      take(block, start, count)
      at += count
    }
    at - position
  }

  private def fetch(file: Ranges, first: Long, wanted: Long): Array[Byte] = {
    def key(offset: Int) = (file.address, first + offset)
    val run = runs.remove(key(0)).getOrElse(0L)
    val most = wanted.max(run.min(MostAhead)).min(MostBlocks / 4L).min(blocksIn(file.size) - first).toInt
    val count = (1 until most).find(offset => blocks.contains(key(offset))).getOrElse(most)
    val bytes = file.fetch(first * BlockBytes, (file.size - first * BlockBytes).min(count.toLong * BlockBytes).toInt)
    def block(offset: Int) = bytes.slice(offset * BlockBytes, (offset + 1) * BlockBytes)

    for (offset <- 1 until count) blocks(key(offset)) = block(offset)
    runs(key(count)) = run + count
    while (blocks.size > MostBlocks) blocks -= blocks.head._1
    while (runs.size > MostRuns) runs -= runs.head._1
    block(0)
  }
}

private object BlockCache {
  private type Key = (String, Long)

  private final val BlockBytes = 32 << 10
  private final val MostAhead = 128L
  private final val MostBlocks = 1024
  private final val MostRuns = 16

  /** `fetch` takes a position and a length. */
  final class Ranges(val address: String, val size: Long, val fetch: (Long, Int) => Array[Byte])

  private def blocksIn(bytes: Long): Long = (bytes + BlockBytes - 1) / BlockBytes
}
