package gbx.vector.shapefile

import gbx.InputError
import gbx.bytes.ByteWriter
import gbx.columns.Field
import gbx.vector.files.{ByteReader, Source}
import gbx.vector.schema.{ColumnNames, Crs, WantedAttribute}
import gbx.vector.{GeometryColumns, OpenFiles, RowReader, Split, VectorOptions}

/** The last split of a compressed file reads on to its checksum. */
final case class ShapefileSplit(
    files: ShapefileSet,
    table: Option[DbfHeader],
    crs: Crs,
    names: ColumnNames,
    range: RecordRange,
    isLast: Boolean
) extends Split {
  override def bytes: Long = range.bytes

  override private[vector] def rows(fields: Seq[Field], options: VectorOptions, opener: OpenFiles): RowReader =
    new ShapefileRows(this, fields, options, opener.open)
}

/** Joins the records of the .shp and those of the .dbf. */
private final class ShapefileRows(
    split: ShapefileSplit,
    fields: Seq[Field],
    options: VectorOptions,
    open: Source => ByteReader
) extends RowReader {
  import split.{files, range}

  private val geometry = new GeometryColumns(fields, split.names, split.crs, options)
  private val shapes = geometry.wkb.map(new ShapeCursor(open(files.shp), files.shx.map(open), range, _))
  private val cells = split.table.map { table =>
    new CellCursor(table, open(table.source), range, split.names.attributesOf(fields))
  }
  private var left = range.count

  override def read(): Option[Array[Any]] = {
    var row = Option.empty[Array[Any]]
    while (row.isEmpty && left > 0) {
      left -= 1
      shapes.foreach(_.advance())
      cells.foreach(_.advance())
      if (!cells.exists(_.isDeleted)) row = decoded()
    }
    if (row.isEmpty) for (reader <- shapes.toSeq.flatMap(_.readers) ++ cells.map(_.dbf)) {
      if (split.isLast && !reader.source.isSeekable) reader.checkMember()
      reader.checkUnchanged()
    }
    row
  }

  private def decoded(): Option[Array[Any]] = {
    shapes.foreach(_.write())
    val row = geometry.finish()
    for (values <- row; cursor <- cells) cursor.fill(values)
    row
  }
}

private final class ShapeCursor(shp: ByteReader, shx: Option[ByteReader], range: RecordRange, out: ByteWriter) {
  private val blocks = shx match {
    case Some(index) => ShpRecords.indexed(shp, index, range.first, range.count)
    case None => ShpRecords.walked(shp, range.first, range.start, range.end)
  }
  private var records = new Records(new Extents(0, Array.empty, Array.empty), Array.empty, Array.empty)
  private var decoder = new ShapeDecoder(records.bytes, out)
  private var index = -1

  def readers: Seq[ByteReader] = shp +: shx.toSeq

  def advance(): Unit = {
    index += 1
    if (index == records.extents.size) {
      records = blocks.nextOption().getOrElse(throw shp.source.changed)
      decoder = new ShapeDecoder(records.bytes, out)
      index = 0
    }
  }

  def write(): Unit = {
    val extents = records.extents
    val start = records.starts(index)
    try decoder.write(start + ShpRecords.RecordHeaderBytes, start + extents.lengths(index))
    catch {
      case error: InputError =>
        throw Damage.at(shp.source, extents.offsets(index), s"record ${extents.first + index + 1} ${error.getMessage}")
    }
  }
}

private final class CellCursor(
    table: DbfHeader,
    val dbf: ByteReader,
    range: RecordRange,
    wanted: Seq[WantedAttribute]
) {

  /** Those that only other files have are left out, and so stay NULL. */
  private val columns = {
    val text = new DbfText(table.encoding)
    val byAttribute = table.fields.map(field => field.attribute -> field).toMap
    wanted.flatMap(column => byAttribute.get(column.attribute).map(column -> new DbfCell(_, text))).toArray
  }
  private var block = Array.emptyByteArray
  private var at = 0
  private var record = range.first - 1

  def advance(): Unit = {
    record += 1
    at += table.recordBytes
    if (at >= block.length) {
      block = table.block(dbf, record, range.first + range.count)
      at = 0
    }
  }

  def isDeleted: Boolean = block(at) == '*'

  def fill(row: Array[Any]): Unit = {
    var i = 0
    def place = s"${table.source.name}: record ${record + 1}, column ${columns(i)._2.field.attribute.name}"
    InputError.within(place) {
      while (i < columns.length) {
        val (column, cell) = columns(i)
        row(column.slot) = cell.value(block, at, column.columnType)
        i += 1
      }
    }
  }
}
