package gbx.mvt.assemble

import scala.collection.mutable

import gbx.deflate.Gzipper
import gbx.pmtiles.{Blocks, Packer, TileId}

/** Makes finished tiles of the collectors' rows, which come in the order of their first leaves. */
final class Assembler(tiling: Tiling, send: (Long, Array[Byte]) => Unit) {
  val losses = new Losses

  /** By height. */
  private val levels = {
    val (builder, gzipper) = (new TileBuilder(tiling.layers), new Gzipper)
    Array.fill(Bands.Zooms)(new Level(tiling, builder, gzipper, losses, new Packer(send)))
  }

  /** The id of the block's slot 0, and the zoom of its leaves. */
  private var block = Long.MinValue
  private var zoom = 0
  private var lastLeaf = 0L

  /** Rows that have bundles for later slots of the block. */
  private val waiting = mutable.ArrayBuffer.empty[BundleReader]

  def add(leaf: Long, data: Array[Byte]): Unit = {
    val slot = Blocks.slotOf(leaf)
    if (leaf - slot != block) {
      finish()
      block = leaf - slot
      zoom = TileId.zoom(leaf)
    } else if (leaf != lastLeaf) readBefore(slot)
    lastLeaf = leaf
    val row = new BundleReader(data)
    moveTo(slot)
    read(row, slot)
    if (row.slot < Blocks.Tiles) waiting += row
  }

  def finish(): Unit = {
    readBefore(Blocks.Tiles)
    levels.foreach(_.endBlock())
  }

  private def readBefore(limit: Int): Unit = {
    def nextSlot = waiting.foldLeft(limit)((least, row) => math.min(least, row.slot))
    for (slot <- Iterator.continually(nextSlot).takeWhile(_ < limit)) {
      moveTo(slot)
      waiting.foreach(read(_, slot))
      waiting.filterInPlace(_.slot < Blocks.Tiles)
    }
  }

  private def moveTo(slot: Int): Unit = {
    val index = block + slot - TileId.first(zoom)
    for (height <- 0 to zoom.min(Bands.Zooms - 1))
      levels(height).moveTo(zoom - height, TileId.first(zoom - height) + (index >> (2 * height)))
  }

  private def read(row: BundleReader, slot: Int): Unit = while (row.slot == slot) {
    if (!row.openBundle()) levels(row.varint()).addDropped(row.varint())
    else
      while (row.nextPiece()) {
        if ((row.flags & Bundle.IsFill) != 0) fill(row) else levels(row.flags & Bundle.HeightMask).add(row)
      }
  }

  private def fill(piece: BundleReader): Unit = {
    val top = piece.flags & Bundle.HeightMask
    for (height <- 0 to top.min(zoom - tiling.minZoom)) levels(height).addFill(piece, 1 << (2 * (top - height)))
  }
}
