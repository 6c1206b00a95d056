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
  private var dealtVertices, margin = 0.0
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
    margin = options.buffer.toDouble / options.extent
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
  private def descend(first: Tile, firstTurn: Int, from: Int, to: Int, isOwn: Boolean): Unit = {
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
    if (first.z == 0) widenBounds(minX, minY, maxX, maxY)

    val isDealt = isOwn || vertexCount <= dealtVertices
    val size = math.max(maxX - minX, maxY - minY)
    var tile = first
    var turn = firstTurn
    var goesOn = true
    // For as long as the paths meet one child alone, there is nothing to clip.
    while (goesOn) {
      val ownsTile = isOwn || (isDealt && (tile ne first)) || owner(tile) == share
      goesOn = (ownsTile || !isDealt) && visit(tile, from, to, size, ownsTile)
      if (goesOn) {
        val isEast = soleHalf(minX, maxX, 2 * tile.x, tile.z + 1)
        val isSouth = soleHalf(minY, maxY, 2 * tile.y, tile.z + 1)
        goesOn = isEast >= 0 && isSouth >= 0
        if (goesOn) {
          val step = HilbertSteps(4 * turn + 2 * isEast + isSouth)
          tile = childOf(tile, isEast, isSouth, step)
          turn = step >> 2
        } else divide(tile, turn, from, to, minX, maxX, minY, maxY, isDealt)
      }
    }
  }

  /** Fills or draws the tile if it is this share's, and says whether anything is left to cut under it. */
  private def visit(tile: Tile, from: Int, to: Int, size: Double, ownsTile: Boolean): Boolean = {
    val cover = coverOf(tile, from, to)
    if (ownsTile && (cover eq Cover.Wholly)) sink.fill(tile)
    if (ownsTile && (cover eq Cover.Partly) && tile.z >= options.minZoom) drawer.draw(from, to, size, tile, options)
    (cover eq Cover.Partly) && tile.z < options.maxZoom
  }

  /** 0 or 1 where a span lies within that one of the stripes `first` and the next, and misses the other. Otherwise -1.
    */
  private def soleHalf(min: Double, max: Double, first: Int, z: Int): Int =
    if (max < lowEdge(first + 1, z)) (if (min >= lowEdge(first, z)) 0 else -1)
    else if (min > highEdge(first, z) && max < highEdge(first + 1, z)) 1
    else -1

  private def childOf(parent: Tile, isEast: Int, isSouth: Int, step: Int): Tile =
    Tile(parent.z + 1, 2 * parent.x + isEast, 2 * parent.y + isSouth, 4 * parent.index + (step & 3))

  private def divide(
      tile: Tile,
      turn: Int,
      from: Int,
      to: Int,
      minX: Double,
      maxX: Double,
      minY: Double,
      maxY: Double,
      isOwn: Boolean
  ): Unit = {
    var isEast = 0
    while (isEast < 2) {
      val paths = shape.pathCount
      val vertices = shape.vertexCount
      val stripe = stripeOf(from, to, X, 2 * tile.x + isEast, tile.z + 1, minX, maxX)
      if (stripe >= 0)
        descendColumn(tile, turn, isEast, stripe, if (stripe == from) to else shape.pathCount, minY, maxY, isOwn)
      shape.pathCount = paths
      shape.vertexCount = vertices
      isEast += 1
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
        val step = HilbertSteps(4 * turn + 2 * isEast + isSouth)
        descend(
          childOf(parent, isEast, isSouth, step),
          step >> 2,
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

  private def lowEdge(number: Int, z: Int): Double = (number - margin) * Sides(z)

  private def highEdge(number: Int, z: Int): Double = (number + 1 + margin) * Sides(z)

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

  /** By a tile's turn and its child's column and row: the child's turn, and below it the child's place on the curve. */
  private val HilbertSteps = Array.tabulate(16) { step =>
    val (turn, isEast, isSouth) = (step >> 2, (step >> 1) & 1, step & 1)
    val u = (if ((turn & Transposed) != 0) isSouth else isEast) ^ (turn & Flipped)
    val v = (if ((turn & Transposed) != 0) isEast else isSouth) ^ (turn & Flipped)
    4 * (if (v == 0) turn ^ Transposed ^ u else turn) + ((3 * u) ^ v)
  }

  private val Sides = Array.tabulate(31)(z => Math.scalb(1.0, -z))

  /** A shared feature is dealt out in about this many pieces for each share. */
  private final val PiecesPerShare = 8
}
