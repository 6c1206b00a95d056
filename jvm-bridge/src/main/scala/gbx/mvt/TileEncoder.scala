package gbx.mvt

import scala.collection.mutable

import gbx.InputError
import gbx.bytes.ByteWriter
import gbx.columns.Value
import gbx.geometry.Parts
import gbx.mvt.Schema.DefaultExtent
import gbx.mvt.repair.PolygonRepair

/** Encodes features that are already in tile coordinates. They are rounded and repaired, but not clipped. */
final class TileEncoder {
  private val layers = mutable.LinkedHashMap.empty[String, LayerBuilder]
  private val attributes = new StructAttributes
  private val paths = new Paths
  private val repair = new PolygonRepair
  private val commands = new ByteWriter

  def clear(): Unit = layers.clear()

  def add(parts: Parts, struct: Option[Value.Struct], layerName: String): Unit = {
    val layer = layers.getOrElseUpdate(layerName, LayerBuilder.named(layerName, DefaultExtent))
    attributes.load(struct)
    for (geometryType <- GeometryType.inDrawingOrder) {
      round(parts, geometryType)
      val drawn = if (geometryType == GeometryType.Polygon) repair.repair(paths) else paths
      if (drawn.count > 0) {
        commands.length = 0
        Commands.write(geometryType, drawn, commands)
        attributes.addTo(layer)
        layer.endFeature(geometryType, commands.bytes, 0, commands.length)
      }
    }
  }

  /** The tile, if anything is in it. */
  def finish(): Option[Array[Byte]] = Some(LayerBuilder.tileOf(layers.values)).filter(_.nonEmpty)

  private def round(parts: Parts, geometryType: Int): Unit = {
    paths.clear()
    for (part <- 0 until parts.count if GeometryType.ofPart(parts.kinds(part)) == geometryType) {
      val start = parts.offsets(part)
      val end = parts.offsets(part + 1)
      val isReversed = geometryType == GeometryType.Polygon && FlatGeometry.signedArea(parts.xy, 2, start, end) < 0
      for (i <- start until end) {
        val at = 2 * (if (isReversed && i > start) start + end - i else i)
        val x = rounded(parts.xy(at))
        val y = rounded(parts.xy(at + 1))
        if (geometryType == GeometryType.Point) paths.addVertex(x, y) else paths.lineTo(x, y)
      }
      if (geometryType == GeometryType.Line) paths.endLine()
      if (geometryType == GeometryType.Polygon) paths.endPath(parts.kinds(part) == Parts.Hole)
    }
    if (paths.openLength > 0) paths.endPath()
  }

  private def rounded(coordinate: Double): Int =
    if (math.abs(coordinate) <= PolygonRepair.MaxCoordinate) math.floor(coordinate + 0.5).toInt
    else
      throw new InputError(
        s"a coordinate is far outside the tile, which spans 0 to $DefaultExtent. Clip the feature first."
      )
}
