package gbx.pmtiles

/** Where an archive goes. Each sink chooses the order of the sections. */
trait ArchiveSink {

  /** Adds to the tile data. The caller may reuse `bytes` afterwards. */
  def append(bytes: Array[Byte]): Unit

  /** Completes the archive, and gives its length in bytes. */
  def commit(index: ArchiveIndex): Long

  /** Discards what has been written. It never throws, and does nothing after a commit. */
  def abort(): Unit
}

/** All of an archive but its tile data and the places of its sections. The metadata is gzipped. */
final case class ArchiveIndex(
    directories: Directories,
    metadata: Array[Byte],
    tileDataLength: Long,
    addressedTiles: Long,
    entries: Int,
    contents: Int,
    tileCompression: Int,
    tileType: Int,
    coverage: Coverage
)
