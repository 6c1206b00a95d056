package gbx.mvt.assemble

import scala.collection.immutable.ArraySeq
import scala.collection.mutable

import gbx.InputError
import gbx.pmtiles.{FinishedTile, Gzip, TileDigest, TileId}

/** Makes finished tiles of the collectors' rows, which come in the order of their tile ids. It holds one tile at a
  * time.
  */
final class Assembler(tiling: Tiling, send: FinishedTile => Unit) {
  import Assembler._

  val losses = new Losses
  private val records = new Records(1 << 20)
  private val builder = new TileBuilder(tiling.layers, records)

  /** The first tile that is not finished, and its records so far. */
  private var tile = 0L
  private var bucket = Option.empty[Bucket]
  private var fills = Vector.empty[Fill]

  /** Tiles that hold only fills, by their budget and records. */
  private val remembered = mutable.HashMap.empty[(Option[Int], Vector[ArraySeq.ofByte]), Finished]
  private var rememberedBytes = 0L

  def add(id: Long, run: Int, data: Array[Byte]): Unit = {
    if (id > tile) finishBefore(id)
    if (run > 0) fills :+= Fill(id + run, new ArraySeq.ofByte(data))
    else {
      val current = bucket.getOrElse(newBucket())
      bucket = Some(current)
      current.dropped += Records.int32At(data, 0)
      var at = DroppedCountBytes
      while (at < data.length) {
        val record = records.copy(data, at)
        at += records.length - record
        current.admit(record)
      }
      if (records.length > MaxRecordBytes) throw tooLarge
    }
  }

  def finish(): Unit = finishBefore(Long.MaxValue)

  private def finishBefore(limit: Long): Unit = {
    for (current <- bucket) emit(build(current), 1)
    bucket = None
    while (fills.nonEmpty && tile < limit) emit(fillsAlone(), (fills.foldLeft(limit)(_ min _.end) - tile).toInt)
    tile = limit
  }

  private def fillsAlone(): Finished = {
    if (rememberedBytes > RememberedBytes) {
      remembered.clear()
      rememberedBytes = 0
    }
    val empty = newBucket()
    remembered.getOrElseUpdate(
      (empty.budget, fills.map(_.data)), {
        rememberedBytes += 2 * fills.map(_.data.length).sum + 512
        build(empty)
      }
    )
  }

  private def newBucket(): Bucket = {
    records.length = 0
    new Bucket(records, tiling.budgetAt(TileId.zoom(tile)))
  }

  private def build(current: Bucket): Finished = {
    for (fill <- fills) current.admit(records.copy(fill.data.unsafeArray, DroppedCountBytes))
    val built = builder.build(current)
    if (built.bytes.length > MaxTileBytes) throw tooLarge
    val bytes = Gzip.compress(built.bytes, 0, built.bytes.length)
    Finished(bytes, TileDigest(bytes), built.dropped, built.merged)
  }

  private def emit(finished: Finished, run: Int): Unit = {
    import finished.{dropped, merged}
    send(FinishedTile(tile, run, finished.digest, finished.bytes))
    if (dropped + merged > 0)
      losses.add(TileId.zoom(tile), if (dropped > 0) run.toLong else 0, dropped * run, merged * run)
    tile += run
    fills = fills.filter(_.end > tile)
  }

  private def tooLarge: InputError = {
    val address = TileId.address(tile)
    val wayOut =
      if (address.z == tiling.maxZoom) "Nothing is thinned at the maximum zoom, so choose a higher one"
      else "Allow thinning, or choose a higher minimum zoom"
    new InputError(
      s"Tile ${address.z}/${address.x}/${address.y} passes the hard limit of ${MaxTileBytes >> 20} MiB " +
        s"(${MaxRecordBytes >> 20} MiB before its features share values). $wayOut, or include fewer attributes."
    )
  }
}

private object Assembler {

  /** The hard limits of a tile: before compression, and before its features share their values. */
  private final val MaxTileBytes = 32 << 20
  private final val MaxRecordBytes = 128 << 20
  private final val RememberedBytes = 16 << 20
  private final val DroppedCountBytes = 4

  private final case class Finished(bytes: Array[Byte], digest: Array[Byte], dropped: Long, merged: Long)

  /** `end` is the tile after its last. */
  private final case class Fill(end: Long, data: ArraySeq.ofByte)
}
