package gbx.bytes

import gbx.InputError

/** Reads varints and protobuf fields from a span of bytes, never past its end. */
final class ByteReader(var bytes: Array[Byte], var at: Int, var end: Int) {
  def hasMore: Boolean = at < end

  /** A number too large for a Long gives the largest. */
  def varint(): Long =
    if (at < end && bytes(at) >= 0) {
      at += 1
      bytes(at - 1).toLong
    } else longVarint()

  private def longVarint(): Long = {
    var value = 0L
    var shift = 0
    var isLast = false
    while (!isLast) {
      if (shift >= 70 || at >= end) throw new InputError(s"a number is cut short at byte $at.")
      val bits = bytes(at) & 127L
      value = if (shift == 63 && bits != 0) Long.MaxValue else value | (bits << shift)
      isLast = bytes(at) >= 0
      at += 1
      shift += 7
    }
    value
  }

  /** Moves past so many bytes, and gives where they start. */
  def skip(length: Long): Int = {
    if (length > end - at) throw new InputError(s"a field is cut short at byte $at.")
    at += length.toInt
    at - length.toInt
  }

  /** Moves past bytes that follow their length, and gives where they start. They end at `at`. */
  def delimited(): Int = skip(varint())

  /** A reader of the bytes that follow their length, which this one moves past. */
  def nested(): ByteReader = new ByteReader(bytes, delimited(), at)

  /** Moves past the value of a field with this tag. */
  def skipField(tag: Long): Unit = (if (tag < 8 || tag > 0xffffffffL) -1 else tag % 8) match {
    case 0 => varint(): Unit
    case 1 => skip(8): Unit
    case 2 => delimited(): Unit
    case 5 => skip(4): Unit
    case _ => throw new InputError(s"byte ${at - 1} does not start a field.")
  }
}
