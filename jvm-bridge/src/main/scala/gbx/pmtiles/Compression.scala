package gbx.pmtiles

/** The header's codes for how tiles, directories and metadata are compressed. */
object Compression {
  final val Unknown = 0
  final val None = 1
  final val Gzip = 2
  final val Brotli = 3
  final val Zstd = 4

  def isGzip(payload: Array[Byte]): Boolean = payload.length >= 2 && payload(0) == 0x1f && payload(1) == 0x8b.toByte
}
