package gbx.mvt.assemble

import scala.collection.immutable.ArraySeq
import scala.collection.mutable

import gbx.InputError
import gbx.deflate.Gzipper
import gbx.pmtiles.{FinishedTile, Packer, TileDigest, TileId}

/** Finishes the tiles at one height in their blocks. It holds one tile at a time. */
private final class Level(tiling: Tiling, builder: TileBuilder, gzipper: Gzipper, losses: Losses, packer: Packer) {
  import Level._

  private var zoom = 0

  /** The first tile that is not finished, and whether anything but fills has come for it. */
  private var tile = 0L
  private var hasPieces = false
  private val bucket = new Bucket
  private var fills = Vector.empty[Fill]

  /** Tiles that hold only fills, by their budget and records. */
  private val remembered = mutable.HashMap.empty[(Long, Vector[ArraySeq.ofByte]), Finished]
  private var rememberedBytes = 0L

  /** Finishes all before a tile, which must not be an earlier one of the same block. */
  def moveTo(z: Int, id: Long): Unit = {
    if (id != tile) finishBefore(id)
    zoom = z
  }

  def endBlock(): Unit = {
    finishBefore(Long.MaxValue)
    packer.flush()
  }

  def add(piece: BundleReader): Unit = {
    openBucket().add(piece)
    if (bucket.records.length > MaxRecordBytes) throw tooLarge
  }

  def addDropped(count: Int): Unit = openBucket().dropped += count

  /** The piece is that of `run` tiles. */
  def addFill(piece: BundleReader, run: Int): Unit =
    fills :+= Fill(tile + run, bucket.records.takeOut(bucket.records.add(piece)))

  private def openBucket(): Bucket = {
    if (!hasPieces) bucket.clear(tiling.budgetAt(zoom))
    hasPieces = true
    bucket
  }

  private def finishBefore(limit: Long): Unit = {
    if (hasPieces) emit(build(), 1)
    hasPieces = false
    while (fills.nonEmpty && tile < limit) emit(fillsAlone(), (fills.foldLeft(limit)(_ min _.end) - tile).toInt)
    tile = limit
  }

  private def fillsAlone(): Finished = {
    if (rememberedBytes > RememberedBytes) {
      remembered.clear()
      rememberedBytes = 0
    }
    bucket.clear(tiling.budgetAt(zoom))
    remembered.getOrElseUpdate(
      (bucket.budget, fills.map(_.record)), {
        rememberedBytes += 2 * fills.map(_.record.length).sum + 512
        build()
      }
    )
  }

  private def build(): Finished = {
    for (fill <- fills) bucket.admit(bucket.records.restore(fill.record))
    val built = builder.build(bucket)
    if (built.bytes.length > MaxTileBytes) throw tooLarge
    val bytes = gzipper.compress(built.bytes.bytes, built.bytes.length)
    Finished(bytes, TileDigest(bytes), built.dropped, built.merged)
  }

  private def emit(finished: Finished, run: Int): Unit = {
    import finished.{dropped, merged}
    packer.add(FinishedTile(tile, run, finished.digest, finished.bytes))
    if (dropped + merged > 0) losses.add(zoom, if (dropped > 0) run.toLong else 0, dropped * run, merged * run)
    tile += run
    if (fills.nonEmpty) fills = fills.filter(_.end > tile)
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

private object Level {

  /** The hard limits of a tile: before compression, and before its features share their values. */
  private final val MaxTileBytes = 32 << 20
  private final val MaxRecordBytes = 128 << 20
  private final val RememberedBytes = 4 << 20

  private final case class Finished(bytes: Array[Byte], digest: Array[Byte], dropped: Long, merged: Long)

  /** `end` is the tile after its last. */
  private final case class Fill(end: Long, record: ArraySeq.ofByte)
}
