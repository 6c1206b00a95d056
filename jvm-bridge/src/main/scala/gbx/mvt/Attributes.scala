package gbx.mvt

import java.util.HexFormat

import gbx.bytes.ByteWriter
import gbx.columns.Value
import gbx.mvt.Schema.ValueTag
import gbx.text.JavaScript

/** Spark's values as the `Value` messages of a tile. */
object Attributes {

  /** NULL and NaN write nothing, and are left out of the feature. */
  def write(value: Value, out: ByteWriter): Unit = value match {
    case Value.Null => ()
    case Value.Real(number) =>
      if (!number.isNaN) {
        out.byte(ValueTag.Real)
        out.float64(number)
      }
    case Value.Whole(number) =>
      out.byte(ValueTag.Whole)
      out.varint(number)
    case Value.Bool(truth) =>
      out.byte(ValueTag.Bool)
      out.byte(if (truth) 1 else 0)
    case Value.Text(utf8) =>
      out.byte(ValueTag.Text)
      out.delimited(utf8)
    case other => write(Value.text(textOf(other)), out)
  }

  private def textOf(value: Value): String = value match {
    case text: Value.Text => text.string
    case Value.Binary(bytes) => HexFormat.of.formatHex(bytes)
    case other => jsonOf(other)
  }

  private def jsonOf(value: Value): String = value match {
    case Value.Null => "null"
    case Value.Bool(truth) => truth.toString
    case Value.Whole(number) => number.toString
    case Value.Real(number) => if (number.isFinite) JavaScript.number(number) else "null"
    case Value.Decimal(text) => text
    case _: Value.Text | _: Value.Binary => JavaScript.quoted(textOf(value))
    case Value.Items(items) => items.map(jsonOf).mkString("[", ",", "]")
    case Value.Struct(names, values) => objectOf(names.zip(values))
    case Value.Dictionary(entries) => objectOf(entries.map { case (key, item) => textOf(key) -> item })
    case Value.Unsupported => throw Value.Unsupported.error
  }

  private def objectOf(entries: Seq[(String, Value)]): String =
    entries.map { case (key, item) => s"${JavaScript.quoted(key)}:${jsonOf(item)}" }.mkString("{", ",", "}")
}
