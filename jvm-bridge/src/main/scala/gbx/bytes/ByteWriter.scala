package gbx.bytes

import java.nio.{ByteBuffer, ByteOrder}
import java.util.Arrays

/** A growing byte buffer. Fixed-width numbers are little-endian. */
class ByteWriter(capacity: Int = 256) {

  /** Replaced when it grows, as is `view`, so read it again after any write or `reserve`. */
  var bytes: Array[Byte] = new Array(capacity)
  var view: ByteBuffer = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN)
  var length: Int = 0

  /** Makes room for `count` more bytes. */
  final def reserve(count: Int): Unit = if (count > bytes.length - length) grow(Math.addExact(length, count))

  private def grow(needed: Int): Unit = {
    bytes = Arrays.copyOf(bytes, Grow.capacity(bytes.length, needed))
    view = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN)
  }

  final def byte(value: Int): Unit = {
    reserve(1)
    bytes(length) = value.toByte
    length += 1
  }

  final def int32(value: Int): Unit = {
    reserve(4)
    view.putInt(length, value)
    length += 4
  }

  final def int64(value: Long): Unit = {
    reserve(8)
    view.putLong(length, value)
    length += 8
  }

  final def float64(value: Double): Unit = int64(java.lang.Double.doubleToRawLongBits(value))

  /** A protobuf varint of all 64 bits, taken as unsigned. */
  final def varint(value: Long): Unit = {
    reserve(10)
    var rest = value
    var at = length
    while ((rest & ~127L) != 0) {
      bytes(at) = (rest | 128).toByte
      at += 1
      rest >>>= 7
    }
    bytes(at) = rest.toByte
    length = at + 1
  }

  final def append(source: Array[Byte], start: Int, end: Int): Unit = {
    reserve(end - start)
    System.arraycopy(source, start, bytes, length, end - start)
    length += end - start
  }

  final def append(source: Array[Byte]): Unit = append(source, 0, source.length)

  final def append(source: ByteWriter): Unit = append(source.bytes, 0, source.length)

  /** The bytes behind their length as a varint. */
  final def delimited(source: Array[Byte], start: Int, end: Int): Unit = {
    varint(end - start)
    append(source, start, end)
  }

  final def delimited(source: Array[Byte]): Unit = delimited(source, 0, source.length)

  final def delimited(source: ByteWriter): Unit = delimited(source.bytes, 0, source.length)

  /** A copy of what has been written. */
  final def toArray: Array[Byte] = Arrays.copyOf(bytes, length)
}

object ByteWriter {
  def varintLength(value: Long): Int = (70 - java.lang.Long.numberOfLeadingZeros(value | 1)) / 7
}
