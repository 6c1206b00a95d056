package gbx.pmtiles

import java.util.Arrays

import scala.collection.mutable

import gbx.bytes.{ByteReader, ByteWriter}

/** Gathers a task's payloads by tile, since Spark spends more on a row than a small payload is worth. A row holds some
  * of one tile's, each behind its length as a varint.
  */
final class PayloadRows(send: (Long, Array[Byte]) => Unit) {
  private final val HeldBytes = 15 << 20
  private final val HeldTiles = 100000
  private final val RowBytes = 16 << 10

  private val rows = mutable.LongMap.empty[ByteWriter]
  private var heldBytes = 0L

  def add(tile: Long, payload: Array[Byte]): Unit = {
    val row = rows.getOrElseUpdate(tile, new ByteWriter(payload.length + 16))
    row.delimited(payload)
    heldBytes += payload.length
    if (row.length >= RowBytes) {
      send(tile, row.toArray)
      rows -= tile
    }
    if (heldBytes >= HeldBytes || rows.size >= HeldTiles) flush()
  }

  def flush(): Unit = {
    rows.foreachEntry((tile, row) => send(tile, row.toArray))
    rows.clear()
    heldBytes = 0
  }
}

object PayloadRows {
  def eachPayload(row: Array[Byte])(take: Array[Byte] => Unit): Unit = {
    val reader = new ByteReader(row, 0, row.length)
    while (reader.hasMore) take(Arrays.copyOfRange(row, reader.delimited(), reader.at))
  }
}
