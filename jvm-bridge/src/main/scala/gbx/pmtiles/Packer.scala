package gbx.pmtiles

import java.nio.{ByteBuffer, ByteOrder}

import gbx.bytes.ByteWriter

/** The bytes of `run` tiles from `id` on. */
final case class FinishedTile(id: Long, run: Int, digest: Array[Byte], bytes: Array[Byte])

/** Packs finished tiles on their way to the commit, several to a row. A row stays within one block, so that sorting the
  * rows of all tasks by their first ids sorts their tiles.
  */
final class Packer(send: (Long, Array[Byte]) => Unit) {
  private val row = new ByteWriter(2 * Packer.RowBytes)
  private var first = 0L

  def add(tile: FinishedTile): Unit = {
    if (row.length >= Packer.RowBytes || Blocks.of(tile.id) != Blocks.of(first)) flush()
    if (row.length == 0) first = tile.id
    row.int64(tile.id)
    row.int32(tile.run)
    row.int32(tile.bytes.length)
    row.append(tile.digest)
    row.append(tile.bytes)
  }

  def flush(): Unit = {
    if (row.length > 0) send(first, row.toArray)
    row.length = 0
  }
}

object Packer {
  private final val RowBytes = 16 << 10

  def unpack(row: Array[Byte])(take: FinishedTile => Unit): Unit = {
    val buffer = ByteBuffer.wrap(row).order(ByteOrder.LITTLE_ENDIAN)
    while (buffer.hasRemaining) {
      val tile = FinishedTile(buffer.getLong, buffer.getInt, new Array(TileDigest.Length), new Array(buffer.getInt))
      buffer.get(tile.digest).get(tile.bytes)
      take(tile)
    }
  }
}
