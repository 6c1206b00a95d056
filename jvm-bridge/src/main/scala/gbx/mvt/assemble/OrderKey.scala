package gbx.mvt.assemble

import gbx.bytes.ByteWriter
import gbx.columns.Value

private object OrderKey {

  /** Appends bytes that sort as the value does in Spark, and that are never the start of another value's. */
  def write(value: Value, descending: Boolean, out: ByteWriter): Unit = {
    val start = out.length
    out.byte(if (value eq Value.Null) 0 else 1)
    value match {
      case Value.Null => ()
      case Value.Whole(number) => bigEndian(number ^ Long.MinValue, out)
      case Value.Real(number) => real(number, out)
      case Value.Bool(truth) => real(if (truth) 1 else 0, out)
      case Value.Decimal(text) => real(text.toDouble, out)
      case Value.Text(utf8) => terminated(utf8, out)
      case Value.Binary(bytes) => terminated(bytes, out)
      case other => throw new IllegalArgumentException(s"Features cannot be ordered by ${other.description}.")
    }
    if (descending) for (at <- start until out.length) out.bytes(at) = (~out.bytes(at)).toByte
  }

  /** Adding 0 makes -0 equal to 0. NaN sorts above everything. */
  private def real(number: Double, out: ByteWriter): Unit = {
    val bits = java.lang.Double.doubleToLongBits(number + 0.0)
    bigEndian(if (number.isNaN) -1L else if (number < 0) ~bits else bits ^ Long.MinValue, out)
  }

  private def bigEndian(bits: Long, out: ByteWriter): Unit = out.int64(java.lang.Long.reverseBytes(bits))

  private def terminated(bytes: Array[Byte], out: ByteWriter): Unit = {
    for (byte <- bytes) {
      out.byte(byte.toInt)
      if (byte == 0) out.byte(1)
    }
    out.byte(0)
    out.byte(0)
  }
}
