package gbx.pmtiles

import gbx.bytes.ByteWriter

/** Builds an archive in memory, with no padding: header, root, metadata, leaves and tile data. */
final class MemorySink extends ArchiveSink {
  private var tileData = new ByteWriter
  private var archive = Option.empty[Array[Byte]]

  def bytes: Array[Byte] = archive.getOrElse(throw new IllegalStateException("The archive has not been finished."))

  override def append(bytes: Array[Byte]): Unit = tileData.append(bytes)

  override def commit(index: ArchiveIndex): Long = {
    import index.directories.{leaves, root}
    val metadataOffset = Header.Length + root.length
    val tileDataOffset = metadataOffset + index.metadata.length + leaves.length
    val out = new ByteWriter(Math.addExact(tileDataOffset, tileData.length))
    out.append(Header.withRoot(index, metadataOffset.toLong, tileDataOffset.toLong))
    out.append(index.metadata)
    out.append(leaves)
    out.append(tileData)
    archive = Some(out.bytes)
    tileData = new ByteWriter
    out.length.toLong
  }

  override def abort(): Unit = tileData = new ByteWriter
}
