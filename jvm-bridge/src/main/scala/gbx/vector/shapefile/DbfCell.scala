package gbx.vector.shapefile

import java.time.LocalDate

import gbx.InputError
import gbx.columns.ColumnType
import gbx.text.DecimalCursor.isSafeInteger
import gbx.text.{Dates, DecimalCursor, Spelling}
import gbx.vector.schema.ValueKinds

/** One column's cell in one record after another, without its padding. */
private final class DbfCell(val field: DbfField, asUtf8: DbfText) extends DecimalCursor {
  import DbfCell._

  private val kind = field.declaredKind
  private val isBinary = "BIOTY@+".contains(field.letter)
  private var start = 0
  private var end = 0

  /** Moves to the record that starts at `record`, and says whether the cell holds anything. */
  def moveTo(block: Array[Byte], record: Int): Boolean = {
    var first = record + field.offset
    val limit = first + field.width
    while (first < limit && block(first) == ' ') first += 1
    var last = first
    while (last < limit && block(last) != 0) last += 1
    while (last > first && block(last - 1) == ' ') last -= 1
    bytes = block
    start = first
    end = last
    last > first && (kind == ValueKinds.Text || block(first) != '*')
  }

  /** The kind of the number in the cell. */
  def numberKind: Int = text match {
    case WholeNumber(digits) => ValueKinds.ofInteger(digits)
    case _ => ValueKinds.Float64
  }

  /** `columnType` is the column's own, or a wider one that it shares with other files. */
  def value(block: Array[Byte], record: Int, columnType: ColumnType): Any = {
    if (isBinary)
      throw new InputError(s"the dBASE type ${field.letter} is no part of the Shapefile format. Leave the column out.")
    if (!moveTo(block, record)) null
    else
      columnType match {
        case ColumnType.Float64 => double
        case ColumnType.Int32 => int
        case ColumnType.Int64 => long
        case ColumnType.Bool => boolean.orNull[Any]
        case ColumnType.Date => day.orNull[Any]
        case _ if kind == ValueKinds.Bool => boolean.map(_.toString).orNull
        case _ if kind == ValueKinds.Date => day.map(day => LocalDate.ofEpochDay(day.toLong).toString).orNull
        case _ => asUtf8(bytes, start, end)
      }
  }

  private def boolean: Option[Boolean] = bytes(start).toChar match {
    case 'T' | 't' | 'Y' | 'y' | '1' => Some(true)
    case 'F' | 'f' | 'N' | 'n' | '0' => Some(false)
    case '?' => None
    case _ => throw isNot("true or false")
  }

  private def day: Option[Int] = {
    val found = end - start match {
      case 10 => Dates.dayAt(bytes, start)
      // Some writers store the date as a number, and so drop the leading zeros of an early year.
      case length if length >= 5 && length <= 8 =>
        val digits = Dates.digitsAt(bytes, start, length)
        Dates.epochDay(digits / 10000, digits / 100 % 100, digits % 100)
      case _ => None
    }
    if (found.isEmpty && !text.forall("0 /-".contains(_))) throw isNot("a date")
    found
  }

  private def int: Int = {
    val value = number
    if (value.toInt != value) throw isNotWhole
    value.toInt
  }

  private def long: Long = {
    val value = number
    if (isSafeInteger(value)) value.toLong
    else WholeNumber.unapplySeq(text).flatMap(_.head.toLongOption).getOrElse(throw isNotWhole)
  }

  private def double: Double = {
    val value = number
    if (kind == ValueKinds.Int64 && !isSafeInteger(value) && numberKind == ValueKinds.WideInt64)
      throw new InputError(
        s"another file makes this column DOUBLE, which would round $text. Read the files separately."
      )
    value
  }

  private def number: Double = {
    at = start
    val value = readDecimal(end)
    if (at == end) value
    else
      text.replaceFirst(",", ".") match {
        case decimal @ Decimal() => decimal.toDouble
        case NotANumber() => Double.NaN
        case Infinite(sign) => if (sign == "-") Double.NegativeInfinity else Double.PositiveInfinity
        case _ => throw isNot("a number")
      }
  }

  private def text: String = Spelling.latin1(bytes, start, end)

  private def isNotWhole: InputError = isNot("a whole number that fits the column")

  private def isNot(expected: String): InputError =
    new InputError(
      s""""${text.replaceAll("[^ -~]", "?")}" is not $expected. Correct the value, or leave the column out."""
    )
}

private object DbfCell {
  private val WholeNumber = """\+?(-?\d+)(?:[.,]0*)?""".r
  private val Decimal = """(?i)[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?""".r
  private val NotANumber = """(?is)[+-]?(?:nan|1\.#(?:qnan|snan|ind)).*""".r
  private val Infinite = """(?is)([+-]?)(?:1\.#)?inf.*""".r
}
