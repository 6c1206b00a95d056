package gbx.mvt.assemble

import scala.collection.mutable

import gbx.bytes.ByteWriter
import gbx.mvt.GeometryType
import gbx.mvt.Schema.DefaultExtent
import gbx.mvt.cut.{PieceSink, Placeholders, Tile}
import gbx.pmtiles.{Blocks, TileId}

/** Gathers a task's pieces by tile, so that a row of the shuffle carries many.
  *
  * `send` takes a tile, a run and data: the count of the tile's records that were dropped, in four bytes, and then
  * records. They belong to the one tile if the run is 0. Otherwise there is one, and it fills that many tiles.
  */
final class Collector(tiling: Tiling, send: (Long, Int, Array[Byte]) => Unit) extends PieceSink {
  import Collector._

  /** The feature that is being cut. */
  val stem = new Stem
  private val records = new Records(1 << 20)
  private val buckets = mutable.LongMap.empty[Bucket]
  private val placeholders = new Placeholders
  private val row = new Records(2 * RowBytes)

  def piece(tile: Tile, geometryType: Int, commands: ByteWriter, span: Double): Unit =
    bucketOf(tile).admit(records.addPiece(stem, geometryType, priority(span), commands))

  def speck(tile: Tile, geometryType: Int, x: Int, y: Int, area: Double): Unit =
    if (tiling.budgetAt(tile.z).isDefined) bucketOf(tile).admit(records.addSpeck(stem, geometryType, x, y, area))
    else piece(tile, geometryType, placeholders.speck(geometryType, x, y, area, DefaultExtent), 0)

  /** The tiles under a tile are consecutive at each zoom. */
  def fill(tile: Tile): Unit = {
    startRow(0)
    row.addPiece(stem, GeometryType.Polygon, priority(DefaultExtent), placeholders.fill(DefaultExtent, tiling.buffer))
    val data = row.toArray
    for (z <- tile.z.max(tiling.minZoom) to tiling.maxZoom) {
      val count = 1L << (2 * (z - tile.z))
      val first = TileId.first(z) + tile.index * count
      val run = count.min(Blocks.Tiles).toInt
      Iterator.iterate(first)(_ + Blocks.Tiles).takeWhile(_ < first + count).foreach(send(_, run, data))
    }
  }

  def flush(): Unit = {
    buckets.foreachEntry { (tile, bucket) =>
      bucket.thin()
      startRow(bucket.dropped)
      for (record <- bucket.all) {
        if (row.length >= RowBytes) {
          send(tile, 0, row.toArray)
          startRow(0)
        }
        row.copy(records.bytes, record)
      }
      send(tile, 0, row.toArray)
    }
    buckets.clear()
    records.length = 0
  }

  private def priority(span: Double): Double =
    if (span > FavouredSpan) stem.hash * FavouredSpan * FavouredSpan / (span * span) else stem.hash

  private def startRow(dropped: Int): Unit = {
    row.length = 0
    row.int32(dropped)
  }

  private def bucketOf(tile: Tile): Bucket = {
    if (records.length >= HeldBytes || buckets.size >= HeldTiles) flush()
    buckets.getOrElseUpdate(TileId.first(tile.z) + tile.index, new Bucket(records, tiling.budgetAt(tile.z)))
  }
}

private object Collector {

  /** Just under a size that the buffer reaches by doubling. Every task holds this much of the heap. */
  private final val HeldBytes = 31 << 20
  private final val HeldTiles = 100000
  private final val RowBytes = 16 << 10

  /** A piece's chance of surviving thinning grows with its area once it spans more tile units than this. */
  private final val FavouredSpan = 32.0
}
