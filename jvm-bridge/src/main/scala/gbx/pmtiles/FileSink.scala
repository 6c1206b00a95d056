package gbx.pmtiles

import gbx.output.ScratchFile
import gbx.pmtiles.Header.FirstFetch

/** Streams an archive to a file. Room for the header and root is left at the front, so that the tile data is written
  * once, in its final place, with the metadata and leaves after it.
  */
final class FileSink(file: ScratchFile) extends ArchiveSink {
  file.append(new Array[Byte](FirstFetch))

  override def append(bytes: Array[Byte]): Unit = file.append(bytes)

  override def commit(index: ArchiveIndex): Long = {
    append(index.metadata)
    append(index.directories.leaves)
    file.commit(Header.withRoot(index, FirstFetch + index.tileDataLength, FirstFetch))
    file.length
  }

  override def abort(): Unit = file.abort()
}
