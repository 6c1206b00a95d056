package gbx.vector.shapefile

import java.nio.charset.StandardCharsets.UTF_8
import java.nio.{ByteBuffer, ByteOrder}

import gbx.InputError
import gbx.text.Encoding
import gbx.vector.files.{ByteReader, Source}
import gbx.vector.schema.{Attribute, ValueKinds}

/** `letter` is dBASE's for the type, such as C for text. `offset` counts from the start of the record. */
final case class DbfField(attribute: Attribute, letter: Char, offset: Int, width: Int, decimals: Int) {
  def declaredKind: Int = letter match {
    case 'L' => ValueKinds.Bool
    case 'D' => ValueKinds.Date
    case 'N' | 'F' if decimals > 0 || width > 18 => ValueKinds.Float64
    case 'N' | 'F' => if (width > 9) ValueKinds.Int64 else ValueKinds.Int32
    case _ => ValueKinds.Text
  }

  /** A column of whole numbers so wide that only its values can say whether a double holds them. */
  def isOpenEnded: Boolean = declaredKind == ValueKinds.Float64 && decimals == 0
}

/** A .dbf, and what its header says. */
final case class DbfHeader(
    source: Source,
    count: Long,
    headerBytes: Int,
    recordBytes: Int,
    encoding: Option[Encoding],
    fields: Vector[DbfField]
) {

  /** The records from `first` on, as many as make about a megabyte, but none from `end` on. */
  private[shapefile] def block(dbf: ByteReader, first: Long, end: Long): Array[Byte] =
    dbf.read(headerBytes + first * recordBytes, (end - first).min(recordsPerBlock.toLong).toInt * recordBytes)

  private[shapefile] def recordsPerBlock: Int = (DbfHeader.BlockBytes + recordBytes - 1) / recordBytes
}

object DbfHeader {
  private val BlockBytes = 1024 * 1024
  private val PrefixBytes = 32
  private val DescriptorBytes = 32
  private val NameBytes = 11
  private val EndOfFields = 0x0d

  private[shapefile] def read(dbf: ByteReader, encodingOption: Option[String], cpg: String): DbfHeader = {
    val source = dbf.source
    if (source.size < PrefixBytes) throw Damage.cutShort(source, PrefixBytes.toLong)
    val prefix = ByteBuffer.wrap(dbf.read(0, PrefixBytes)).order(ByteOrder.LITTLE_ENDIAN)
    val count = prefix.getInt(4) & 0xffffffffL
    val headerBytes = prefix.getShort(8) & 0xffff
    val recordBytes = prefix.getShort(10) & 0xffff
    if (headerBytes < PrefixBytes || recordBytes == 0) throw Damage.at(source, 8, "this is not a dBASE header")
    val size = headerBytes + count * recordBytes
    if (source.size < size) throw Damage.cutShort(source, size)

    val encoding = CodePages.declared(encodingOption, cpg, prefix.get(29) & 0xff)
    val fields = fieldsOf(dbf.read(0, headerBytes), new DbfText(encoding), source)
    if (1 + fields.map(_.width).sum > recordBytes)
      throw Damage.at(source, 10, s"records of $recordBytes bytes cannot hold the columns")
    DbfHeader(source, count, headerBytes, recordBytes, encoding, fields)
  }

  private def fieldsOf(header: Array[Byte], text: DbfText, source: Source): Vector[DbfField] = header
    .drop(PrefixBytes)
    .grouped(DescriptorBytes)
    .takeWhile(descriptor => descriptor.length == DescriptorBytes && descriptor(0) != EndOfFields)
    .foldLeft(Vector.empty[DbfField]) { (before, descriptor) =>
      val name = InputError.within(s"${source.name}: the name of column ${before.size + 1}") {
        val end = descriptor.take(NameBytes).takeWhile(_ != 0).lastIndexWhere(_ != ' ') + 1
        new String(text(descriptor, 0, end), UTF_8)
      }
      before :+ DbfField(
        Attribute(name, repeat = before.count(_.attribute.name == name)),
        letter = (descriptor(11) & 0xff).toChar.toUpper,
        offset = before.lastOption.fold(1)(last => last.offset + last.width),
        width = descriptor(16) & 0xff,
        decimals = descriptor(17) & 0xff
      )
    }
}
