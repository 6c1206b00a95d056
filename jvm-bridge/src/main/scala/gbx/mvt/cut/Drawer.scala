package gbx.mvt.cut

import gbx.bytes.ByteWriter
import gbx.mvt.repair.PolygonRepair
import gbx.mvt.{Commands, GeometryType, Paths}

/** Simplifies, rounds, repairs and encodes the piece of a shape that lies in one tile. */
private final class Drawer(shape: Shape, sink: PieceSink) {

  /** In square tile units. */
  private final val SpeckArea = 4.0

  private val paths = new Paths
  private val repair = new PolygonRepair
  private val commands = new ByteWriter

  /** `size` is the longer side of the piece's bounds, in widths of the world. */
  def draw(from: Int, to: Int, size: Double, tile: Tile, options: CutOptions): Unit =
    if (shape.geometryType == GeometryType.Point && to - from == 1) drawPoint(from, tile, options.extent.toDouble)
    else drawPaths(from, to, size, tile, options)

  private def drawPoint(path: Int, tile: Tile, extent: Double): Unit = {
    val scale = extent * (1 << tile.z)
    val x = math.floor(shape.min(path, Shape.X) * scale - tile.x * extent + 0.5).toInt
    val y = math.floor(shape.min(path, Shape.Y) * scale - tile.y * extent + 0.5).toInt
    commands.length = 0
    Commands.writePoint(x, y, commands)
    sink.piece(tile, GeometryType.Point, commands, 0)
  }

  private def drawPaths(from: Int, to: Int, size: Double, tile: Tile, options: CutOptions): Unit = {
    val geometryType = shape.geometryType
    val extent = options.extent.toDouble
    val scale = extent * (1 << tile.z)
    val left = tile.x * extent
    val top = tile.y * extent
    val least = (options.simplify / scale) * (options.simplify / scale)
    val smallest = if (geometryType == GeometryType.Polygon && tile.z < options.speckBelowZoom) SpeckArea else 0.0

    // Where the first path that starts in this tile does, and the area of all that do.
    var anchorX, anchorY = -1
    var anchoredArea, undrawnArea = 0.0
    paths.clear()
    var path = from
    while (path < to) {
      val isHole = shape.area(path) < 0
      val area = math.abs(shape.area(path)) * scale * scale
      val x = math.floor(shape.anchor(path, Shape.X) * scale - left).toInt
      val y = math.floor(shape.anchor(path, Shape.Y) * scale - top).toInt
      val isAnchored = !isHole && x >= 0 && x < extent && y >= 0 && y < extent
      if (isAnchored) anchoredArea += area
      if (isAnchored && anchorX < 0) {
        anchorX = x
        anchorY = y
      }
      if (area >= smallest) addPath(path, isHole, scale, left, top, least)
      else if (isAnchored) {
        // Small parts of one feature pool their area, and a square stands for each `SpeckArea` of it.
        undrawnArea += area
        if (undrawnArea >= SpeckArea) {
          undrawnArea -= SpeckArea
          paths.addRectangle(x - 1, y - 1, x + 1, y + 1)
        }
      }
      path += 1
    }
    if (geometryType == GeometryType.Point) paths.endPath()

    val drawn = if (geometryType == GeometryType.Polygon && paths.count > 0) repair.repair(paths) else paths
    if (drawn.count > 0) {
      commands.length = 0
      Commands.write(geometryType, drawn, commands)
      sink.piece(tile, geometryType, commands, size * scale)
    } else if (anchorX >= 0) sink.speck(tile, geometryType, anchorX, anchorY, math.min(anchoredArea, SpeckArea))
  }

  private def addPath(path: Int, isHole: Boolean, scale: Double, left: Double, top: Double, least: Double): Unit = {
    val vertices = shape.vertices
    val end = 3 * shape.end(path)
    var at = 3 * shape.start(path)
    while (at < end) {
      if (vertices(at + 2) > least) {
        val x = math.floor(vertices(at) * scale - left + 0.5).toInt
        val y = math.floor(vertices(at + 1) * scale - top + 0.5).toInt
        if (shape.geometryType == GeometryType.Point) paths.addVertex(x, y) else paths.lineTo(x, y)
      }
      at += 3
    }
    if (shape.geometryType == GeometryType.Line) paths.endLine()
    if (shape.geometryType == GeometryType.Polygon) paths.endPath(isHole)
  }
}
