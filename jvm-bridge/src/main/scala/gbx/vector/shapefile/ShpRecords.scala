package gbx.vector.shapefile

import java.nio.ByteBuffer

import scala.collection.mutable.ArrayBuilder

import gbx.InputError
import gbx.vector.Limits
import gbx.vector.files.{ByteReader, Source}

/** Where some consecutive records lie in the .shp, each with its header. `first` is the number of records before. */
private[vector] final class Extents(val first: Long, val offsets: Array[Long], val lengths: Array[Int]) {
  def size: Int = offsets.length
}

/** Consecutive records in memory. Record `i` starts at `starts(i)` of `bytes`. */
private[vector] final class Records(val extents: Extents, val bytes: Array[Byte], val starts: Array[Int])

/** Finds the records of a .shp: through the .shx where there is one, since edits leave them out of order, with gaps. */
private[vector] object ShpRecords {
  final val FileHeaderBytes = 100
  final val RecordHeaderBytes = 8
  final val IndexEntryBytes = 8
  final val FileCode = 9994
  private final val BlockBytes = 1024 * 1024
  private final val IndexBlockEntries = 65536

  /** Checks the header of a .shp or .shx, and gives the length that it states. */
  def statedLength(reader: ByteReader): Long = {
    val source = reader.source
    val header = ByteBuffer.wrap(reader.read(0, FileHeaderBytes))
    if (header.limit() >= 4 && header.getInt(0) != FileCode) throw Damage.at(source, 0, "this is no Shapefile header")
    if (header.limit() < FileHeaderBytes) throw Damage.cutShort(source, FileHeaderBytes)
    val length = words(header, 24)
    if (length < FileHeaderBytes) throw Damage.at(source, 24, s"the header gives a length of $length bytes")
    if (length > source.size) throw Damage.cutShort(source, length)
    length
  }

  /** What the .shx says of `count` records from `first` on. */
  def indexedExtents(shx: ByteReader, shp: Source, first: Long, count: Long): Iterator[Extents] =
    Iterator.iterate(first)(_ + IndexBlockEntries).takeWhile(_ < first + count).flatMap { blockFirst =>
      val bytes = (first + count - blockFirst).min(IndexBlockEntries).toInt * IndexEntryBytes
      val entries = ByteBuffer.wrap(shx.read(entryPosition(blockFirst), bytes))
      Iterator.unfold(blockFirst) { record =>
        Option.when(entries.hasRemaining)(takeExtents(entries, record, shx.source, shp)).map(e => (e, record + e.size))
      }
    }

  def indexed(shp: ByteReader, shx: ByteReader, first: Long, count: Long): Iterator[Records] =
    indexedExtents(shx, shp.source, first, count).map(gather(shp, _)).tapEach(checkPlaces(_, shp.source))

  /** The records from byte `start` to byte `end`, one after another. `first` is the number of records before them. */
  def walked(shp: ByteReader, first: Long, start: Long, end: Long): Iterator[Records] = Iterator
    .unfold((first, start, RecordHeaderBytes.toLong)) { case (record, position, needed) =>
      Option.when(position < end) {
        if (position + needed > end) throw Damage.at(shp.source, position, s"record ${record + 1} runs past the end")
        checkSize(shp.source, record, position, needed)
        val bytes = shp.read(position, needed.max(BlockBytes).min(end - position).toInt)
        val records = wholeRecords(bytes, record, position)
        val used = records.extents.lengths.sum
        (records, (record + records.extents.size, position + used, lengthAt(ByteBuffer.wrap(bytes), used)))
      }
    }
    .filter(_.extents.size > 0)

  /** The format counts in words of two bytes. */
  private def words(bytes: ByteBuffer, at: Int): Long = 2 * (bytes.getInt(at) & 0xffffffffL)

  /** Of the record that starts at `at`, or of its header alone if the bytes end within that. */
  private def lengthAt(bytes: ByteBuffer, at: Int): Long =
    RecordHeaderBytes + (if (at + RecordHeaderBytes <= bytes.limit()) words(bytes, at + 4) else 0)

  private def entryPosition(record: Long): Long = FileHeaderBytes + record * IndexEntryBytes

  /** Takes entries until their records make a few megabytes. */
  private def takeExtents(entries: ByteBuffer, first: Long, shx: Source, shp: Source): Extents = {
    val offsets = new ArrayBuilder.ofLong
    val lengths = new ArrayBuilder.ofInt
    var total = 0L
    while (entries.hasRemaining && total < 4 * BlockBytes) {
      val record = first + offsets.length
      val offset = words(entries, entries.position())
      val length = lengthAt(entries, entries.position())
      if (offset < FileHeaderBytes || offset + length > shp.size)
        throw Damage.at(shx, entryPosition(record), s"record ${record + 1} lies outside the .shp")
      checkSize(shp, record, offset, length)
      offsets.addOne(offset)
      lengths.addOne(length.toInt)
      total += length
      entries.position(entries.position() + IndexEntryBytes)
    }
    new Extents(first, offsets.result(), lengths.result())
  }

  /** Reads in the order of the file, with one read for each run of neighbours. */
  private def gather(shp: ByteReader, extents: Extents): Records = {
    import extents.{lengths, offsets}
    val order = Array.range(0, extents.size).sortBy(offsets(_))
    val starts = new Array[Int](extents.size)
    val bytes = new Array[Byte](lengths.sum)
    var gathered = 0
    var next = 0
    while (next < order.length) {
      val from = offsets(order(next))
      var run = 0
      while (next < order.length && offsets(order(next)) == from + run) {
        starts(order(next)) = gathered + run
        run += lengths(order(next))
        next += 1
      }
      gathered += shp.readInto(bytes, gathered, from, run)
    }
    new Records(extents, bytes, starts)
  }

  /** Writers get the number or the length in a record's header wrong, but both at once means another place. */
  private def checkPlaces(records: Records, shp: Source): Unit = {
    import records.{extents, starts}
    val bytes = ByteBuffer.wrap(records.bytes)
    for (i <- starts.indices) {
      val number = extents.first + i + 1
      if (bytes.getInt(starts(i)) != number && lengthAt(bytes, starts(i)) != extents.lengths(i))
        throw Damage.at(shp, extents.offsets(i), s"record $number is not where the .shx says")
    }
  }

  private def wholeRecords(block: Array[Byte], first: Long, position: Long): Records = {
    val bytes = ByteBuffer.wrap(block)
    val starts = new ArrayBuilder.ofInt
    val offsets = new ArrayBuilder.ofLong
    val lengths = new ArrayBuilder.ofInt
    var at = 0
    while (at + lengthAt(bytes, at) <= block.length) {
      val length = lengthAt(bytes, at).toInt
      starts.addOne(at)
      offsets.addOne(position + at)
      lengths.addOne(length)
      at += length
    }
    new Records(new Extents(first, offsets.result(), lengths.result()), block, starts.result())
  }

  private def checkSize(shp: Source, record: Long, offset: Long, length: Long): Unit =
    if (length > Limits.FeatureBytes) {
      throw new InputError(
        s"${shp.name}: byte $offset: record ${record + 1} is larger than the limit of ${Limits.FeatureMb} MB. " +
          "Divide or simplify the feature."
      )
    }
}
