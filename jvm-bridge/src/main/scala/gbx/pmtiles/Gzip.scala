package gbx.pmtiles

import java.util.zip.{CRC32, Deflater}

import gbx.bytes.ByteWriter

object Gzip {

  /** Deflate, with no name, no time and no operating system, so that equal input gives equal output. */
  private val Header = Array[Byte](0x1f, 0x8b.toByte, 8, 0, 0, 0, 0, 0, 0, 0xff.toByte)

  def compress(bytes: Array[Byte]): Array[Byte] = compress(bytes, 0, bytes.length)

  def compress(bytes: Array[Byte], start: Int, end: Int): Array[Byte] = {
    val out = new ByteWriter((end - start) / 2 + 128)
    out.append(Header)
    val deflater = new Deflater(Deflater.DEFAULT_COMPRESSION, true)
    try {
      deflater.setInput(bytes, start, end - start)
      deflater.finish()
      while (!deflater.finished) {
        out.reserve(64)
        out.length += deflater.deflate(out.bytes, out.length, out.bytes.length - out.length)
      }
    } finally deflater.end()
    val checksum = new CRC32
    checksum.update(bytes, start, end - start)
    out.int32(checksum.getValue.toInt)
    out.int32(end - start)
    out.toArray
  }
}
