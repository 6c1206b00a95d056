package gbx.raster

import java.nio.{BufferUnderflowException, ByteBuffer}

/** The NetCDF library reads zeros past the end of a classic file, so its length is checked against its header. */
private object NetCdfLength {
  final val HeaderBytes = 1 << 20

  /** By the format's codes, from NC_BYTE at 1. */
  private val TypeBytes = Vector[Long](0, 1, 1, 2, 4, 4, 8, 1, 2, 4, 8, 8)

  /** The count of records in a file that does not state it. */
  private final val Streaming = 0xffffffffL

  private final case class Variable(bytes: Long, isInRecords: Boolean, start: Long)

  /** Where the data should end, by a file's first `HeaderBytes`. 0 for NetCDF-4, whose library checks that itself, or
    * for too long a header.
    */
  def apply(header: Array[Byte]): Long =
    try if (header.startsWith("CDF".getBytes("UTF-8"))) endOfData(ByteBuffer.wrap(header)) else 0
    catch { case _: BufferUnderflowException | _: IllegalArgumentException | _: IndexOutOfBoundsException => 0 }

  private def padded(bytes: Long): Long = (bytes + 3) / 4 * 4

  private def endOfData(header: ByteBuffer): Long = {
    val version = header.getInt() & 0xff
    def word(): Long = Integer.toUnsignedLong(header.getInt())
    def count(): Long = if (version == 5) header.getLong() else word()
    def skip(bytes: Long): Unit = header.position(header.position() + padded(bytes).toInt): Unit
    // Each entry starts with its name.
    def list[A](entry: => A): Vector[A] = {
      word()
      Vector.fill(count().toInt) {
        skip(count())
        entry
      }
    }
    def skipAttributes(): Unit = list(skip(TypeBytes(word().toInt) * count())): Unit

    val records = count()
    val dimensions = list(count())
    skipAttributes()
    val variables = list {
      val sides = Vector.fill(count().toInt)(dimensions(count().toInt))
      skipAttributes()
      // The dimension that records run along has the length 0.
      val bytes = TypeBytes(word().toInt) * sides.filter(_ > 0).product
      count()
      Variable(bytes, sides.headOption.contains(0L), if (version == 1) word() else header.getLong())
    }
    val inRecords = variables.filter(_.isInRecords).map(_.bytes)
    val stride = if (inRecords.length == 1) inRecords.head else inRecords.map(padded).sum
    val ends = variables.collect {
      case Variable(bytes, false, start) => start + bytes
      case Variable(bytes, true, start) if records > 0 && records < Streaming => start + bytes + (records - 1) * stride
    }
    ends.maxOption.getOrElse(0L)
  }
}
