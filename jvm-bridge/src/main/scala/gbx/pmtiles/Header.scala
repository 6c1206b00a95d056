package gbx.pmtiles

import java.nio.charset.StandardCharsets.US_ASCII

import gbx.bytes.ByteWriter

private[pmtiles] object Header {
  final val Length = 127

  /** Readers fetch this many bytes first, and expect the header and the whole root directory in them. */
  final val FirstFetch = 16384

  /** The header holds degrees as whole multiples of one part in this. */
  final val UnitsPerDegree = 1e7

  private final val Version = 3
  private final val Clustered = 1

  /** The header and the root directory after it, for an archive whose leaves follow its metadata. */
  def withRoot(index: ArchiveIndex, metadataOffset: Long, tileDataOffset: Long): Array[Byte] = {
    import index.coverage.{bounds, center, maxZoom, minZoom}
    import index.directories.{leaves, root}
    val out = new ByteWriter(Length + root.length)
    def section(offset: Long, length: Long): Unit = Seq(offset, length).foreach(out.int64)
    def degrees(values: Double*): Unit = values.foreach(value => out.int32(math.round(value * UnitsPerDegree).toInt))

    out.append("PMTiles".getBytes(US_ASCII))
    out.byte(Version)
    section(Length, root.length.toLong)
    section(metadataOffset, index.metadata.length.toLong)
    section(metadataOffset + index.metadata.length, leaves.length.toLong)
    section(tileDataOffset, index.tileDataLength)
    Seq(index.addressedTiles, index.entries.toLong, index.contents.toLong).foreach(out.int64)
    Seq(Clustered, Compression.Gzip, index.tileCompression, index.tileType, minZoom, maxZoom).foreach(out.byte)
    degrees(bounds.west, bounds.south, bounds.east, bounds.north)
    out.byte(center.zoom.toInt)
    degrees(center.longitude, center.latitude)
    out.append(root)
    out.toArray
  }
}
