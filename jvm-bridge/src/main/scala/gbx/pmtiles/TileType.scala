package gbx.pmtiles

import java.nio.ByteBuffer

/** The header's codes for what the tiles hold. */
object TileType {
  final val Unknown = 0
  final val Mvt = 1
  final val Png = 2
  final val Jpeg = 3
  final val Webp = 4
  final val Avif = 5

  /** Goes by an image format's signature. Vector tiles have none, so anything else is taken for one. */
  def detect(payload: Array[Byte]): Int =
    if (hasAt(payload, 0, "\u0089PNG")) Png
    else if (hasAt(payload, 0, "\u00ff\u00d8")) Jpeg
    else if (hasAt(payload, 0, "RIFF") && hasAt(payload, 8, "WEBP")) Webp
    else if (isAvif(payload)) Avif
    else Mvt

  /** The first box is its size, "ftyp", the major brand, a version and then further brands. */
  private def isAvif(payload: Array[Byte]): Boolean = hasAt(payload, 4, "ftyp") && {
    val size = Integer.toUnsignedLong(ByteBuffer.wrap(payload).getInt(0)).min(payload.length.toLong).toInt
    (8 until size by 4).exists(at => hasAt(payload, at, "avif") || hasAt(payload, at, "avis"))
  }

  private def hasAt(payload: Array[Byte], start: Int, signature: String): Boolean =
    signature.length <= payload.length - start && {
      var i = 0
      while (i < signature.length && payload(start + i) == signature.charAt(i).toByte) i += 1
      i == signature.length
    }
}
