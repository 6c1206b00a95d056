package gbx.mvt.cut

import gbx.bytes.ByteWriter
import gbx.mvt.{Commands, GeometryType, Paths}

/** The drawing commands of shapes that stand for others. Each result holds until the next call. */
final class Placeholders {
  private val paths = new Paths
  private val commands = new ByteWriter

  /** A rectangle of about `area` and at least one unit, or a line of one unit, at `x`, `y` and within the tile. */
  def speck(geometryType: Int, x: Int, y: Int, area: Double, extent: Int): ByteWriter = {
    val width = math.floor(math.sqrt(area) + 0.5).toInt.max(1).min(extent)
    val height = math.floor(area / width + 0.5).toInt.max(1).min(extent)
    val left = (x - (width >> 1)).min(extent - width).max(0)
    val top = (y - (height >> 1)).min(extent - height).max(0)
    paths.clear()
    if (geometryType == GeometryType.Polygon) paths.addRectangle(left, top, left + width, top + height)
    else {
      paths.addVertex(left, y)
      paths.addVertex(left + 1, y)
      paths.endPath()
    }
    written(geometryType)
  }

  /** The square that covers a tile and its buffer. */
  def fill(extent: Int, buffer: Int): ByteWriter = {
    paths.clear()
    paths.addRectangle(-buffer, -buffer, extent + buffer, extent + buffer)
    written(GeometryType.Polygon)
  }

  private def written(geometryType: Int): ByteWriter = {
    commands.length = 0
    Commands.write(geometryType, paths, commands)
    commands
  }
}
