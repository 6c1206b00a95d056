package gbx.mvt

import gbx.geometry.Parts

/** The numbers of the Mapbox Vector Tile specification, version 2.1. A tag is a field's number with its wire type. */
object Schema {
  final val DefaultExtent = 4096
  final val TileLayer = 0x1a

  object LayerTag {
    final val Name = 0x0a
    final val Feature = 0x12
    final val Key = 0x1a
    final val Value = 0x22
    final val Extent = 0x28
    final val Version = 0x78
  }

  object FeatureTag {
    final val Id = 0x08
    final val Tags = 0x12
    final val Type = 0x18
    final val Geometry = 0x22
  }

  object ValueTag {
    final val Text = 0x0a
    final val Real = 0x19
    final val Whole = 0x20
    final val Bool = 0x38
  }
}

object GeometryType {
  final val Point = 1
  final val Line = 2
  final val Polygon = 3

  /** A collection becomes one feature for each kind of part, in this order, so that points are drawn on top. */
  val inDrawingOrder: Range = Polygon to Point by -1

  def ofPart(kind: Int): Int = kind match {
    case Parts.Point => Point
    case Parts.Line => Line
    case _ => Polygon
  }
}
