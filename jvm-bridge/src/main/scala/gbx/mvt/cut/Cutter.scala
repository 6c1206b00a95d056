package gbx.mvt.cut

import gbx.bytes.Hash
import gbx.geometry.Parts
import gbx.mvt.GeometryType
import gbx.mvt.cut.Shape.{X, Y}
import gbx.pmtiles.Bounds

/** Cuts longitude/latitude features into tiles. Each zoom's pieces are clipped from those of the zoom above. */
final class Cutter(var options: CutOptions, sink: PieceSink) {
  import Cutter._

  private val shape = new Shape
  private val drawer = new Drawer(shape, sink)
  private var share = 0
  private var shares = 1
  private var dealtVertices = 0.0
  private var west, north = 1.0
  private var east, south = 0.0

  /** Of everything cut so far. */
  def bounds: Option[Bounds] = Option.when(west <= east) {
    Bounds(
      Projection.longitude(west),
      Projection.latitude(south),
      Projection.longitude(east),
      Projection.latitude(north)
    )
  }

  /** Cutting the same feature once for each `share` from 0 up to `shares` gives each of its pieces exactly once. */
  def cut(parts: Parts, share: Int = 0, shares: Int = 1): Unit = {
    val tolerance = options.simplify / (options.extent.toDouble * (1 << options.maxZoom))
    this.share = share
    this.shares = shares
    for (geometryType <- GeometryType.inDrawingOrder) {
      shape.load(parts, geometryType, tolerance * tolerance)
      if (shape.pathCount > 0) {
        dealtVertices = shape.vertexCount.toDouble / (shares * PiecesPerShare)
        val from = Clip.wrap(shape)
        descend(Tile(0, 0, 0, 0), 0, from, shape.pathCount, shares == 1)
      }
    }
  }

  /** The paths `from` up to `to` are clipped to the tile with its buffer. If `isOwn`, all under it is this share's. */
  private def descend(tile: Tile, turn: Int, from: Int, to: Int, isOwn: Boolean): Unit = {
    var minX, minY = Double.PositiveInfinity
    var maxX, maxY = Double.NegativeInfinity
    var vertexCount = 0
    var path = from
    while (path < to) {
      minX = math.min(minX, shape.min(path, X))
      minY = math.min(minY, shape.min(path, Y))
      maxX = math.max(maxX, shape.max(path, X))
      maxY = math.max(maxY, shape.max(path, Y))
      vertexCount += shape.end(path) - shape.start(path)
      path += 1
    }
    if (tile.z == 0) widenBounds(minX, minY, maxX, maxY)

    val ownsTile = isOwn || owner(tile) == share
    val isDealt = isOwn || vertexCount <= dealtVertices
    if (ownsTile || !isDealt) coverOf(tile, from, to) match {
      case Cover.Not => ()
      case Cover.Wholly => if (ownsTile) sink.fill(tile)
      case Cover.Partly =>
        if (tile.z >= options.minZoom && ownsTile)
          drawer.draw(from, to, math.max(maxX - minX, maxY - minY), tile, options)
        var isEast = 0
        while (isEast < 2 && tile.z < options.maxZoom) {
          val paths = shape.pathCount
          val vertices = shape.vertexCount
          val stripe = stripeOf(from, to, X, 2 * tile.x + isEast, tile.z + 1, minX, maxX)
          if (stripe >= 0)
            descendColumn(tile, turn, isEast, stripe, if (stripe == from) to else shape.pathCount, minY, maxY, isDealt)
          shape.pathCount = paths
          shape.vertexCount = vertices
          isEast += 1
        }
    }
  }

  private def descendColumn(
      parent: Tile,
      turn: Int,
      isEast: Int,
      from: Int,
      to: Int,
      minY: Double,
      maxY: Double,
      isOwn: Boolean
  ): Unit = {
    var isSouth = 0
    while (isSouth < 2) {
      val paths = shape.pathCount
      val vertices = shape.vertexCount
      val piece = stripeOf(from, to, Y, 2 * parent.y + isSouth, parent.z + 1, minY, maxY)
      if (piece >= 0) {
        val u = (if ((turn & Transposed) != 0) isSouth else isEast) ^ (turn & Flipped)
        val v = (if ((turn & Transposed) != 0) isEast else isSouth) ^ (turn & Flipped)
        val tile = Tile(parent.z + 1, 2 * parent.x + isEast, 2 * parent.y + isSouth, 4 * parent.index + ((3 * u) ^ v))
        descend(
          tile,
          if (v == 0) turn ^ Transposed ^ u else turn,
          piece,
          if (piece == from) to else shape.pathCount,
          isOwn
        )
      }
      shape.pathCount = paths
      shape.vertexCount = vertices
      isSouth += 1
    }
  }

  /** The first path of what lies in a column or row of tiles: `from` if all does, and -1 if nothing does. */
  private def stripeOf(from: Int, to: Int, axis: Int, number: Int, z: Int, min: Double, max: Double): Int = {
    val low = lowEdge(number, z)
    val high = highEdge(number, z)
    if (max < low || min > high) -1
    else if (min >= low && max < high) from
    else {
      val first = shape.pathCount
      Clip(shape, from, to, axis, low, high)
      if (shape.pathCount > first) first else -1
    }
  }

  private def margin: Double = options.buffer.toDouble / options.extent

  private def lowEdge(number: Int, z: Int): Double = Math.scalb(number - margin, -z)

  private def highEdge(number: Int, z: Int): Double = Math.scalb(number + 1 + margin, -z)

  private def coverOf(tile: Tile, from: Int, to: Int): Cover = {
    import tile.{x, y, z}
    if (shape.geometryType != GeometryType.Polygon) Cover.Partly
    else Cover(shape, from, to, lowEdge(x, z), lowEdge(y, z), highEdge(x, z), highEdge(y, z))
  }

  private def owner(tile: Tile): Int =
    Integer.remainderUnsigned(Hash.spread(tile.x * 0x9e3779b1 + tile.y * 0x7feb352d + tile.z), shares)

  private def widenBounds(minX: Double, minY: Double, maxX: Double, maxY: Double): Unit = {
    west = math.min(west, minX)
    north = math.min(north, minY)
    east = math.max(east, maxX)
    south = math.max(south, maxY)
  }
}

private object Cutter {

  /** The Hilbert curve within a tile is the whole curve mirrored in neither, one or both of these ways. */
  private final val Flipped = 1
  private final val Transposed = 2

  /** A shared feature is dealt out in about this many pieces for each share. */
  private final val PiecesPerShare = 8
}
