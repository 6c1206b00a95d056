package gbx.vector.geojson

import gbx.columns.Field
import gbx.vector.files.{ByteReader, Source}
import gbx.vector.schema.{Crs, Renames}
import gbx.vector.{GeometryColumns, RowReader, Split, VectorOptions}

final case class GeoJsonSplit(source: Source, crs: Crs, renames: Renames, range: FeatureRange) extends Split {
  override def bytes: Long = range.bytes

  override private[vector] def rows(fields: Seq[Field], options: VectorOptions, open: Source => ByteReader): RowReader =
    new GeoJsonRows(this, fields, options, open(source))
}

private final class GeoJsonRows(split: GeoJsonSplit, fields: Seq[Field], options: VectorOptions, reader: ByteReader)
    extends RowReader {
  import split.range

  private val geometry = new GeometryColumns(fields, split.crs, options.asWKB)
  private val walker =
    new FeatureWalker(reader, range.start, range.start + range.bytes, range.context, None, geometry.wkb)
  private val feature = walker.feature
  private val (ids, named) = split.renames.attributesOf(fields).partition(_.attribute.isFeatureId)
  private val properties = named.map(column => column -> feature.property(column.attribute.name)).toArray
  private var left = range.count

  override def read(): Option[Array[Any]] =
    if (left == 0) {
      reader.checkUnchanged()
      None
    } else {
      if (!walker.next()) throw split.source.changed
      left -= 1
      Some(decoded())
    }

  private def decoded(): Array[Any] = {
    val row = geometry.newRow()
    for (column <- ids) row(column.slot) = feature.id.as(column.columnType)
    var i = 0
    while (i < properties.length) {
      val (column, property) = properties(i)
      if (feature.has(property)) row(column.slot) = property.as(column.columnType)
      i += 1
    }
    geometry.finish(row)
    row
  }
}
