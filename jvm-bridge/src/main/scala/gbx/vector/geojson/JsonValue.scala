package gbx.vector.geojson

import java.nio.charset.StandardCharsets.UTF_8
import java.util.Arrays

import gbx.bytes.ByteWriter
import gbx.columns.ColumnType
import gbx.text.DecimalCursor.{isDigit, isSafeInteger}
import gbx.text.{Dates, JavaScript, Spelling}
import gbx.vector.schema.ValueKinds

/** A value that has been checked and passed over. Asking anything of it moves the cursor. */
private class JsonValue(json: JsonCursor) {
  import JsonValue._

  private var token: Token = Token.Null
  private var start, end = 0

  final def read(): Unit = {
    json.peek()
    start = json.at
    token = json.skipValue()
    end = json.at
  }

  final def clear(): Unit = token = Token.Null

  final def isNull: Boolean = token eq Token.Null

  final def length: Int = end - start

  final def isSpelledLike(other: JsonValue): Boolean =
    Arrays.equals(json.bytes, start, end, json.bytes, other.start, other.end)

  final def kind: Int = token match {
    case Token.PlainString | Token.EscapedString => stringKind
    case Token.Integer => integerKind
    case Token.Fraction | Token.NonFinite => ValueKinds.Float64
    case Token.Null => 0
    case Token.True | Token.False => ValueKinds.Bool
    case Token.List => listKind
    case Token.Object => ValueKinds.Text
  }

  /** `columnType` must hold the kind of the value. */
  final def as(columnType: ColumnType): Any =
    if (isNull) null
    else
      columnType match {
        case ColumnType.Text => text
        case ColumnType.Int32 => number.toInt
        case ColumnType.Float64 => number
        case ColumnType.Int64 => long
        case ColumnType.Bool => token == Token.True
        case ColumnType.Date => Dates.dayAt(text, 0).orNull[Any]
        case ColumnType.Timestamp => Dates.instant(text).orNull[Any]
        case ColumnType.ListOf(element) => items.map(_.as(element)).toArray[Any]
        case other => throw new IllegalArgumentException(s"No property has the type $other.")
      }

  /** As UTF-8, without white space or needless escapes. Numbers stay as written. Leaves the cursor after the value. */
  final def compact: Array[Byte] = {
    val out = new ByteWriter(length)
    json.at = start
    while (json.at < end) {
      val from = json.at
      if (json.bytes(from) != '"') {
        if (!JsonCursor.isSpace(json.bytes(from))) out.byte(json.bytes(from).toInt)
        json.at += 1
      } else if (json.skipValue() == Token.PlainString) out.append(json.bytes, from, json.at)
      else out.append(JavaScript.quoted(JsonCursor.unescaped(json.text(from, json.at))).getBytes(UTF_8))
    }
    out.toArray
  }

  private def text: Array[Byte] = token match {
    case Token.PlainString => Arrays.copyOfRange(json.bytes, start + 1, end - 1)
    case Token.EscapedString => JsonCursor.unescaped(json.text(start, end)).getBytes(UTF_8)
    case Token.List | Token.Object => compact
    case _ => Arrays.copyOfRange(json.bytes, start, end)
  }

  private def number: Double =
    if (token eq Token.NonFinite) json.text(start, end).toDouble
    else {
      json.at = start
      json.readDecimal(end)
    }

  private def long: Long = {
    val value = number
    if (isSafeInteger(value)) value.toLong else json.text(start, end).toLongOption.getOrElse(value.toLong)
  }

  /** One value that moves from item to item. */
  private def items: Iterator[JsonValue] = {
    val item = new JsonValue(json)
    Iterator.unfold(true) { isFirst =>
      json.at = if (isFirst) start else item.end
      Option.when(if (isFirst) json.enter('[', "a list") else json.more(']')) {
        item.read()
        (item, false)
      }
    }
  }

  private def integerKind: Int = if (length < 10) ValueKinds.Int32 else ValueKinds.ofInteger(json.text(start, end))

  private def stringKind: Int = length - 2 match {
    case 0 => ValueKinds.NoDate
    case bytes if bytes < 10 || bytes > MaxDateBytes || !isDigit(json.bytes(start + 1)) => ValueKinds.Text
    case _ =>
      val content = text
      if (content.length == 10 && Dates.dayAt(content, 0).isDefined) ValueKinds.Date
      else if (Dates.instant(content).isDefined) ValueKinds.Timestamp
      else if (ZeroDate.matches(Spelling.latin1(content, 0, content.length))) ValueKinds.NoDate
      else ValueKinds.Text
  }

  private def listKind: Int = {
    val kinds = items.foldLeft(0) { (kinds, item) =>
      kinds | (item.token match {
        case Token.Null | Token.List | Token.Object => NoItem
        case Token.PlainString | Token.EscapedString => ValueKinds.Text
        case _ => item.kind
      })
    }
    if (kinds == NoItem) ValueKinds.Text else ValueKinds.listOf(kinds)
  }
}

private object JsonValue {
  private val ZeroDate = """0000[-/]00[-/]00(?:[T ]00:00(?::00(?:\.0+)?)?Z?)?""".r

  /** Longer than any timestamp, with every character escaped that writers do escape. */
  private final val MaxDateBytes = 48

  /** The kind of what no ARRAY column holds. It has every bit, so that it outlasts any other. */
  private final val NoItem = -1
}
