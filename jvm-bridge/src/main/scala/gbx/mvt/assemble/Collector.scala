package gbx.mvt.assemble

import scala.collection.mutable

import gbx.bytes.ByteWriter
import gbx.mvt.GeometryType
import gbx.mvt.Schema.DefaultExtent
import gbx.mvt.assemble.Bundle._
import gbx.mvt.cut.{PieceSink, Placeholders, Tile}
import gbx.pmtiles.TileId

/** Bundles the pieces of a task's features, and leaves out those that could not survive thinning. */
final class Collector(tiling: Tiling, send: (Long, Array[Byte]) => Unit) extends PieceSink {

  /** A piece's chance of surviving thinning grows with its area once it spans more tile units than this. */
  private final val FavouredSpan = 32.0
  private final val MostCrowds = 20000
  private final val Closed = -1

  /** The feature that is being cut. */
  val stem = new Stem
  private val outbox = new Outbox(send)
  private val held = outbox.held
  private val specks = new SpeckCache

  /** For each zoom, by index. */
  private val crowds = Array.fill(tiling.maxZoom)(mutable.LongMap.empty[Crowd])
  private var crowdCount = 0

  /** The tiles under the last piece's are not watched below this zoom. */
  private var watchedZoom = Int.MaxValue
  private val placeholders = new Placeholders

  /** The tile of the open bundle's last piece, and where that piece's flags are. */
  private var last = Tile(0, 0, 0, 0)
  private var lastFlags = Closed

  def piece(tile: Tile, geometryType: Int, commands: ByteWriter, span: Double): Unit = {
    val priority = priorityAt(span)
    if (tile.z >= tiling.thinnedBelow || admits(tile, priority, commands.length)) {
      startPiece(tile, geometryType << TypeShift, priority, commands.length)
      held.append(commands)
    }
  }

  def speck(tile: Tile, geometryType: Int, x: Int, y: Int, area: Double): Unit =
    if (tile.z >= tiling.thinnedBelow)
      piece(tile, geometryType, placeholders.speck(geometryType, x, y, area, DefaultExtent), 0)
    else {
      val id = TileId.first(tile.z) + tile.index
      val cell = speckCell(geometryType, x, y)
      val areaSteps = math.floor(area * AreaSteps + 0.5)
      val better = specks.find(id, cell, stem.priority)
      if (better > 0) growSpeck(held.view, better, 1, areaSteps)
      else {
        startPiece(tile, IsSpeck | (geometryType << TypeShift), stem.priority, SpeckLength)
        specks.remember(id, cell, stem.priority, held.length)
        held.int32(x + (y << 16))
        held.float64(1)
        held.float64(areaSteps)
      }
    }

  /** Each block under the tile gets a bundle, and the tiles under a tile are consecutive at each zoom. */
  def fill(tile: Tile): Unit = {
    val commands = placeholders.fill(DefaultExtent, tiling.buffer)
    for (leaves <- tiling.maxZoom to tile.z.max(tiling.minZoom) by -Bands.Zooms) {
      val top = tile.z.max(leaves - Bands.Zooms + 1)
      val count = 1L << (2 * (top - tile.z))
      for (step <- Iterator.iterate(0L)(_ + 1).takeWhile(_ < count)) {
        openBundle()
        last = tile.copy(z = top, index = tile.index * count + step)
        writePieceHead(IsFill | (GeometryType.Polygon << TypeShift), priorityAt(DefaultExtent), commands.length)
        held.append(commands)
      }
    }
    endBundle()
  }

  /** To be called before the stem changes. */
  def endBundle(): Unit = if (lastFlags != Closed) {
    held.bytes(lastFlags) = (held.bytes(lastFlags) | IsLast).toByte
    outbox.close(firstLeaf(last.z, last.index))
    lastFlags = Closed
  }

  def finish(): Unit = {
    reportCrowds()
    outbox.flush()
  }

  private def priorityAt(span: Double): Double =
    if (span > FavouredSpan) stem.priority * FavouredSpan * FavouredSpan / (span * span) else stem.priority

  /** Pieces come from the top down, so one below `watchedZoom` lies under a tile that is not busy. */
  private def admits(tile: Tile, priority: Double, commandsLength: Int): Boolean = tile.z > watchedZoom || {
    val crowd = crowds(tile.z).getOrElse(tile.index, watch(tile))
    watchedZoom = if (crowd.isBusy) Int.MaxValue else tile.z
    crowd.admits(priority, leastBytes(commandsLength, stem.attributeCount))
  }

  private def watch(tile: Tile): Crowd = {
    if (crowdCount >= MostCrowds) reportCrowds()
    crowdCount += 1
    crowds(tile.z).getOrElseUpdate(tile.index, new Crowd(tiling.budgetAt(tile.z)))
  }

  private def reportCrowds(): Unit = {
    endBundle()
    for (z <- crowds.indices; (index, crowd) <- crowds(z) if crowd.dropped > 0) {
      outbox.open()
      held.varint(0)
      held.byte(Bands.heightOf(z, tiling.maxZoom))
      held.varint(crowd.dropped)
      outbox.close(firstLeaf(z, index))
    }
    crowds.foreach(_.clear())
    crowdCount = 0
  }

  /** The piece's `length` bytes are to follow. */
  private def startPiece(tile: Tile, flags: Int, priority: Double, length: Int): Unit = {
    val down = tile.z - last.z
    val continues = lastFlags != Closed && down > 0 && down <= Bands.heightOf(last.z, tiling.maxZoom) &&
      tile.index >> (2 * down) == last.index
    if (!continues) openBundle()
    last = tile
    writePieceHead(flags, priority, length)
  }

  private def openBundle(): Unit = {
    endBundle()
    if (outbox.isFull) {
      outbox.flush()
      specks.clear()
    }
    outbox.open()
    held.varint(stem.bytes.length)
    held.varint(stem.keyLength)
    held.varint(stem.attributeCount)
    held.append(stem.bytes)
  }

  private def writePieceHead(flags: Int, priority: Double, length: Int): Unit = {
    val hasPriority = priority != stem.priority
    lastFlags = held.length
    held.byte(flags | Bands.heightOf(last.z, tiling.maxZoom) | (if (hasPriority) HasPriority else 0))
    if (hasPriority) held.int32(java.lang.Float.floatToRawIntBits(priority.toFloat))
    held.varint(length)
  }

  private def firstLeaf(z: Int, index: Long): Long = {
    val height = Bands.heightOf(z, tiling.maxZoom)
    TileId.first(z + height) + (index << (2 * height))
  }
}
