package gbx.vector

import java.nio.charset.StandardCharsets.UTF_8

import gbx.bytes.ByteWriter
import gbx.columns.Field
import gbx.geometry.WktWriter
import gbx.vector.schema.{Columns, Crs}

/** Fills in those of the three geometry columns that are wanted. The reader adds the attributes. */
private[vector] final class GeometryColumns(fields: Seq[Field], crs: Crs, asWKB: Boolean) {
  private val slot = fields.indexWhere(_.name == Columns.Geometry)
  private val wkt = new ByteWriter
  private val constants: Array[Any] = fields.toArray.map(_.name).map {
    case Columns.Srid => crs.srid.getBytes(UTF_8)
    case Columns.Proj => crs.proj.getBytes(UTF_8)
    case _ => null: Any
  }

  /** Where to write the WKB of the next row, if the geometry is wanted. Nothing written means NULL. */
  val wkb: Option[ByteWriter] = Option.when(slot >= 0)(new ByteWriter)

  /** NULL but for the CRS. */
  def newRow(): Array[Any] = constants.clone()

  /** Moves the geometry that has been written into its row. */
  def finish(row: Array[Any]): Unit = wkb match {
    case Some(written) if written.length > 0 =>
      row(slot) = if (asWKB) written.toArray else asWkt(written)
      written.length = 0
    case _ =>
  }

  private def asWkt(written: ByteWriter): Array[Byte] = {
    wkt.length = 0
    WktWriter.write(written.bytes, wkt)
    wkt.toArray
  }
}
