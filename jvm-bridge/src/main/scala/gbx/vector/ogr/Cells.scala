package gbx.vector.ogr

import java.nio.charset.StandardCharsets.ISO_8859_1
import java.util.Arrays

import gbx.InputError
import gbx.bytes.ByteWriter
import gbx.columns.ColumnType
import gbx.gdal.{ArrowColumn, Straighten}
import gbx.geometry.IsoWkb
import gbx.text.{Dates, JavaScript}

/** Takes values from a copy of one of GDAL's Arrow columns, widening them where another file calls for it. */
private final class Cells(column: ArrowColumn) {
  import column.{buffers, format, length}

  private val validity = Option(buffers(0)).map(_ => bits(0))
  private val width = Option.when(format.startsWith("w:"))(format.drop(2).toInt)
  private lazy val offsets = width.fold(ints(length + 1))(size => Array.tabulate(length + 1)(_ * size))
  private lazy val data = bytes(if (width.isDefined) 1 else 2, offsets(length))

  def wholeNumbers: Array[Long] = buffers(1).getLongArray(0, length)

  def values(wanted: ColumnType, text: OgrText): Int => Any =
    if (length == 0) _ => null
    else {
      val value = present(wanted, text)
      if (validity.isEmpty) value else row => if (isPresent(row)) value(row) else null
    }

  /** Appends a row's geometry, if it has one, as sound ISO WKB. */
  def writeGeometry(row: Int, out: ByteWriter): Unit = if (isPresent(row) && offsets(row) < offsets(row + 1)) {
    try IsoWkb.fromWkb(data, offsets(row), offsets(row + 1), out): Unit
    catch {
      case error: InputError =>
        val plain = Straighten(span(row)).getOrElse(throw error)
        out.length = 0
        IsoWkb.fromWkb(plain, 0, plain.length, out): Unit
    }
  }

  private def present(wanted: ColumnType, text: OgrText): Int => Any = (format, wanted) match {
    case ("b", _) =>
      val flags = bits(1)
      if (wanted == ColumnType.Bool) isSet(flags, _) else isSet(flags, _).toString
    case ("u", ColumnType.Timestamp) => row => instant(span(row))
    case ("u", _) => row => text.value(span(row))
    case (_, ColumnType.Binary) => span
    case ("+l", ColumnType.ListOf(element)) =>
      val item = new Cells(column.children.head).values(element, text)
      row => Array.range(offsets(row), offsets(row + 1)).map(item)
    case ("s", _) => whole(buffers(1).getShortArray(0, length).map(_.toLong), wanted)
    case ("i", _) => whole(ints(length).map(_.toLong), wanted)
    case ("l", _) => whole(wholeNumbers, wanted)
    case ("f", _) => real(buffers(1).getFloatArray(0, length).map(_.toDouble), wanted)
    case ("g", _) => real(buffers(1).getDoubleArray(0, length), wanted)
    case ("tdD", ColumnType.Date) => each(ints(length))
    case ("tdD", ColumnType.Timestamp) => each(ints(length).map(_ * 86400000000L))
    case ("ttm", ColumnType.Timestamp) => each(ints(length).map(_ * 1000L))
    case _ => _ => throw misfit(wanted)
  }

  private def instant(text: Array[Byte]): Long = Dates.instant(text).getOrElse {
    throw new InputError(s""""${new String(text, ISO_8859_1)}" is not a real time. Correct it.""")
  }

  private def each[A](all: Array[A]): Int => Any = all(_)

  private def whole(all: Array[Long], wanted: ColumnType): Int => Any = wanted match {
    case ColumnType.Int32 => all(_).toInt
    case ColumnType.Int64 => all(_)
    case ColumnType.Text => all(_).toString
    case _ => row => if (BigDecimal(all(row)).isExactDouble) all(row).toDouble else throw misfit(wanted)
  }

  private def real(all: Array[Double], wanted: ColumnType): Int => Any =
    if (wanted == ColumnType.Text) row => JavaScript.number(all(row)) else all(_)

  private def misfit(wanted: ColumnType): InputError = {
    val name = if (wanted == ColumnType.Text) "STRING" else "DOUBLE"
    new InputError(s"it cannot be read as $name, which the other files make it. Read them apart.")
  }

  private def span(row: Int): Array[Byte] = Arrays.copyOfRange(data, offsets(row), offsets(row + 1))

  private def isPresent(row: Int): Boolean = validity.forall(isSet(_, row))

  private def isSet(flags: Array[Byte], row: Int): Boolean = (flags(row >> 3) & (1 << (row & 7))) != 0

  private def bits(buffer: Int): Array[Byte] = bytes(buffer, (length + 7) >> 3)

  private def ints(count: Int): Array[Int] = buffers(1).getIntArray(0, count)

  private def bytes(buffer: Int, count: Int): Array[Byte] =
    if (count == 0) Array.emptyByteArray else buffers(buffer).getByteArray(0, count)
}
