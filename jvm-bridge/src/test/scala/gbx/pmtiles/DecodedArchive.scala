package gbx.pmtiles

import java.io.ByteArrayInputStream
import java.nio.charset.StandardCharsets.{ISO_8859_1, UTF_8}
import java.nio.{ByteBuffer, ByteOrder}
import java.util.zip.GZIPInputStream

/** Tiles that share a payload, which is held as one character for each byte. */
final case class TileRun(id: Long, length: Int, payload: String) {
  def addTo(writer: ArchiveWriter): Unit = {
    val bytes = payload.getBytes(ISO_8859_1)
    writer.add(id, length, TileDigest(bytes), bytes)
  }
}

/** A reader that follows the PMTiles v3 specification, and shares no code with the writer. */
final class DecodedArchive(bytes: Array[Byte]) {
  val header: ByteBuffer = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN)

  def rootEnd: Long = header.getLong(8) + header.getLong(16)
  def leavesLength: Long = header.getLong(48)
  def tileDataLength: Long = header.getLong(64)
  def metadata: String = new String(gunzip(slice(24, 0, header.getLong(32))), UTF_8)
  def runs: Seq[TileRun] = directory(slice(8, 0, header.getLong(16)))

  /** Part of the section whose offset the header holds at `field`. */
  private def slice(field: Int, offset: Long, length: Long): Array[Byte] = {
    val start = (header.getLong(field) + offset).toInt
    bytes.slice(start, start + length.toInt)
  }

  private def gunzip(packed: Array[Byte]) = new GZIPInputStream(new ByteArrayInputStream(packed)).readAllBytes()

  private def directory(packed: Array[Byte]): Seq[TileRun] = {
    val in = ByteBuffer.wrap(gunzip(packed))
    def varint(): Long = {
      val byte = in.get()
      if (byte >= 0) byte.toLong else (byte & 127) | (varint() << 7)
    }
    val count = varint().toInt
    def column() = Vector.fill(count)(varint())
    val (ids, runLengths, lengths, stated) = (column().scanLeft(0L)(_ + _).tail, column(), column(), column())
    val offsets =
      ids.indices.scanLeft(0L)((last, i) => if (stated(i) == 0) last + lengths(i - 1) else stated(i) - 1).tail
    ids.indices.flatMap { i =>
      if (runLengths(i) == 0) directory(slice(40, offsets(i), lengths(i)))
      else Seq(TileRun(ids(i), runLengths(i).toInt, new String(slice(56, offsets(i), lengths(i)), ISO_8859_1)))
    }
  }
}
