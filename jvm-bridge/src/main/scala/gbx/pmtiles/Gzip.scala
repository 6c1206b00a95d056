package gbx.pmtiles

import java.util.zip.{CRC32, Deflater}

import gbx.bytes.ByteWriter
import gbx.deflate.Gzipper

/** zlib's gzip, for directories and metadata, which every reader fetches and which gain from its longer search. */
object Gzip {
  def compress(bytes: Array[Byte]): Array[Byte] = compress(bytes, 0, bytes.length)

  def compress(bytes: Array[Byte], start: Int, end: Int): Array[Byte] = {
    val out = new ByteWriter((end - start) / 2 + 128)
    out.append(Gzipper.Header)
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
