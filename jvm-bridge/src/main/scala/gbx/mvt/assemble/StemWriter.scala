package gbx.mvt.assemble

import gbx.InputError
import gbx.bytes.{ByteWriter, Hash}
import gbx.columns.Value
import gbx.mvt.Attributes

/** Encodes what a feature's pieces share, once. `descending` has an entry for each ordering column. */
final class StemWriter(layer: Int, input: LayerInput, descending: Vector[Boolean]) {
  private val value = new ByteWriter

  /** From `first` on, `row` holds the ordering columns and then the attributes. */
  def write(id: Value, row: Array[Value], first: Int, geometryHash: Int, stem: Stem): Unit = {
    val out = stem.bytes
    out.length = 0
    out.byte(layer >> 8)
    out.byte(layer)
    for (key <- 0 until descending.length) OrderKey.write(row(first + key), descending(key), out)
    out.int32(0)
    stem.keyLength = out.length

    value.length = 0
    if (id ne Value.Null) value.varint(featureId(id))
    out.delimited(value)
    stem.attributeCount = 0
    for (attribute <- input.attributes.indices) {
      value.length = 0
      InputError.within(s"""column "${input.attributes(attribute)}"""") {
        Attributes.write(row(first + descending.length + attribute), value)
      }
      if (value.length > 0) {
        out.varint(attribute)
        out.delimited(value)
        stem.attributeCount += 1
      }
    }

    val hash = Hash.ofBytes(out.bytes, stem.keyLength, out.length, geometryHash)
    out.view.putInt(stem.keyLength - 4, Integer.reverseBytes(hash))
    stem.priority = Hash.fraction(hash)
  }

  /** Files often keep ids as text or as doubles, so those count where they are whole numbers. */
  private def featureId(id: Value): Long = {
    def refuse(found: String) =
      throw new InputError(s"the id column holds $found, but an id must be a whole number from 0 to 2^64 - 1.")
    def parsed(text: String) = text match {
      case StemWriter.Digits(digits) if BigInt(digits).bitLength <= 64 => BigInt(digits).longValue
      case _ => refuse(s""""$text"""")
    }
    id match {
      case Value.Whole(number) => if (number >= 0) number else parsed(number.toString)
      case Value.Real(number) if number >= 0 && number.isWhole && number < (1L << 53).toDouble => number.toLong
      case Value.Decimal(text) => parsed(text)
      case text: Value.Text => parsed(text.string)
      case Value.Unsupported => throw Value.Unsupported.error
      case other => refuse(other.description)
    }
  }
}

private object StemWriter {
  private val Digits = """(\d{1,20})(?:\.0*)?""".r
}
