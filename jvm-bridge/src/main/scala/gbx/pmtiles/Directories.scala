package gbx.pmtiles

import scala.annotation.tailrec

import gbx.bytes.ByteWriter

/** Gzipped directories. `leaves` is empty if the root holds every entry. */
final class Directories private (val root: Array[Byte], val leaves: Array[Byte]) {
  private def fits: Boolean = Header.Length + root.length < Header.FirstFetch
}

private[pmtiles] object Directories {

  /** More entries than this are not tried in the root, even though they might compress enough. */
  private final val MostRootEntries = 16384
  private final val SmallestLeaf = 4096

  /** About as many leaves as a root is likely to hold, so that the first size of leaf nearly always works. */
  private final val MostLeaves = 2048

  /** Directories whose root fits in a reader's first fetch. Content `i` lies from `offsets(i)` to the next. */
  def apply(entries: Entries, offsets: Array[Long]): Directories = {
    def rootAlone = new Directories(encode(entries, 0, entries.count, offsets), Array.emptyByteArray)
    def firstLeafSize = math.max(SmallestLeaf, (entries.count - 1) / MostLeaves + 1)
    Option
      .when(entries.count <= MostRootEntries)(rootAlone)
      .filter(_.fits)
      .getOrElse(withLeaves(entries, offsets, firstLeafSize))
  }

  @tailrec private def withLeaves(entries: Entries, offsets: Array[Long], leafSize: Int): Directories = {
    val starts = 0 until entries.count by leafSize
    val leaves = new ByteWriter
    val pointers = new Entries
    val leafOffsets = new Array[Long](starts.length + 1)
    for (start <- starts) {
      leaves.append(encode(entries, start, math.min(start + leafSize, entries.count), offsets))
      pointers.push(entries.ids(start), 0, pointers.count)
      leafOffsets(pointers.count) = leaves.length.toLong
    }
    val directories = new Directories(encode(pointers, 0, pointers.count, leafOffsets), leaves.toArray)
    if (directories.fits) directories else withLeaves(entries, offsets, 2 * leafSize)
  }

  private def encode(entries: Entries, start: Int, end: Int, offsets: Array[Long]): Array[Byte] = {
    import entries.{contents, ids, runLengths}
    val out = new ByteWriter(8 * (end - start) + 16)
    def column(value: Int => Long): Unit = for (i <- start until end) out.varint(value(i))
    out.varint((end - start).toLong)
    column(i => if (i == start) ids(i) else ids(i) - ids(i - 1))
    column(i => runLengths(i).toLong)
    column(i => offsets(contents(i) + 1) - offsets(contents(i)))
    // 0 says that a content follows that of the entry before.
    column(i => if (i > start && contents(i) == contents(i - 1) + 1) 0 else offsets(contents(i)) + 1)
    Gzip.compress(out.bytes, 0, out.length)
  }
}
