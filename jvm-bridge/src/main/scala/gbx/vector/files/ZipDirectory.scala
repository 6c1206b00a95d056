package gbx.vector.files

import java.nio.charset.Charset
import java.nio.charset.StandardCharsets.UTF_8
import java.nio.{ByteBuffer, ByteOrder}
import java.util.zip.CRC32

import gbx.InputError
import gbx.text.Utf8
import gbx.vector.Limits

/** The directory of a zip archive. The libraries at hand each forgive other damage than the lightweight tier does, and
  * the tiers must refuse the same archives.
  */
private[vector] object ZipDirectory {

  /** The members whose names are `wanted`, by name. Nothing is ever extracted. */
  def members(archive: Source, storage: Storage)(wanted: String => Boolean): Map[String, Source] =
    ByteReader.using(archive, storage)(new ZipDirectory(_).members(wanted))

  private val EndSignature = 0x06054b50
  private val EndBytes = 22
  private val LocatorSignature = 0x07064b50
  private val LocatorBytes = 20
  private val End64Signature = 0x06064b50
  private val EntrySignature = 0x02014b50
  private val EntryBytes = 46
  private val LocalSignature = 0x04034b50
  private val LocalBytes = 30

  private val Stored = 0
  private val Deflated = 8

  private val Encrypted = 0x1
  private val StronglyEncrypted = 0x40
  private val Utf8Name = 0x800

  private val Zip64Field = 0x0001
  private val UnicodePathField = 0x7075

  private final case class Entry(
      name: String,
      isEncrypted: Boolean,
      method: Int,
      crc: Long,
      size: Long,
      storedSize: Long,
      headerAt: Long
  )

  private implicit final class Unsigned(private val bytes: ByteBuffer) extends AnyVal {
    def uint16(at: Int): Int = bytes.getShort(at) & 0xffff
    def uint32(at: Int): Long = bytes.getInt(at) & 0xffffffffL

    /** Held below where a sum of two would overflow. */
    def uint64(at: Int): Long = Some(bytes.getLong(at)).filter(_ >>> 61 == 0).getOrElse(1L << 61)
  }

  private def littleEndian(bytes: Array[Byte]) = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN)
}

private final class ZipDirectory(reader: ByteReader) {
  import ZipDirectory._

  private val archive = reader.source

  def members(wanted: String => Boolean): Map[String, Source] = {
    val members = entries.filter(entry => wanted(entry.name)).foldLeft(Map.empty[String, Source]) { (found, entry) =>
      if (found.contains(entry.name))
        throw new InputError(s"${archive.name}: holds ${entry.name} twice. Make the archive again.")
      found.updated(entry.name, sourceOf(entry))
    }
    checkExpansion(members.values)
    members
  }

  /** By the sizes in the directory, which reading holds each member to. */
  private def checkExpansion(members: Iterable[Source]): Unit = {
    val unzipped = members.iterator.map(member => BigInt(member.size)).sum
    if (unzipped > (Limits.SmallUnzippedMb.toLong << 20).max(archive.size * Limits.ZipExpansion)) {
      throw new InputError(
        s"${archive.name}: unpacks to more than ${Limits.SmallUnzippedMb} MB and ${Limits.ZipExpansion} times its " +
          "size, which is the limit. If you trust the archive, unzip it first."
      )
    }
  }

  private def entries: Iterator[Entry] = Iterator.unfold(extent) { case (position, left) =>
    Option.when(left > 0) {
      val (entry, length) = entryAt(position)
      (entry, (position + length, left - 1))
    }
  }

  /** Where the directory starts, and how many entries it has. */
  private def extent: (Long, Long) = {
    val length = archive.size.min(LocatorBytes + EndBytes + 0xffffL).toInt
    val tail = bytesAt(archive.size - length, length)
    val end = (length - EndBytes to 0 by -1).find(tail.getInt(_) == EndSignature).getOrElse(throw unsound)
    expect(tail.uint16(end + 20) == length - end - EndBytes)
    if (end >= LocatorBytes && tail.getInt(end - LocatorBytes) == LocatorSignature) {
      val end64 = bytesAt(tail.uint64(end - LocatorBytes + 8), 56)
      expect(end64.getInt(0) == End64Signature && end64.getInt(16) == 0)
      (end64.uint64(48), end64.uint64(32))
    } else {
      expect(tail.uint16(end + 4) == 0)
      (tail.uint32(end + 16), tail.uint16(end + 10).toLong)
    }
  }

  /** With the bytes that it takes. */
  private def entryAt(position: Long): (Entry, Int) = {
    val fixed = bytesAt(position, EntryBytes)
    val (flags, method) = (fixed.uint16(8), fixed.uint16(10))
    expect(fixed.getInt(0) == EntrySignature && (flags & StronglyEncrypted) == 0)
    val (nameBytes, extraBytes) = (fixed.uint16(28), fixed.uint16(30))
    val rest = bytesAt(position + EntryBytes, nameBytes + extraBytes + fixed.uint16(32)).array
    val extras = extraFields(rest.slice(nameBytes, nameBytes + extraBytes))

    val zip64 = extras.collectFirst { case (Zip64Field, data) => littleEndian(data) }
    def widened(at: Int) = zip64.filter(_ => fixed.getInt(at) == -1).fold(fixed.uint32(at)) { values =>
      expect(values.remaining >= 8)
      values.position(values.position() + 8).uint64(values.position() - 8)
    }
    val name = nameOf(rest.take(nameBytes), flags, extras)
    val entry = Entry(name, (flags & Encrypted) != 0, method, fixed.uint32(16), widened(24), widened(20), widened(42))
    expect(method != Stored || entry.storedSize == entry.size + (if (entry.isEncrypted) 12 else 0))
    (entry, EntryBytes + rest.length)
  }

  private def extraFields(bytes: Array[Byte]): List[(Int, Array[Byte])] = List.unfold(0) { at =>
    Option.when(at + 4 <= bytes.length) {
      val end = at + 4 + littleEndian(bytes).uint16(at + 2)
      expect(end <= bytes.length)
      ((littleEndian(bytes).uint16(at), bytes.slice(at + 4, end)), end)
    }
  }

  private def nameOf(raw: Array[Byte], flags: Int, extras: List[(Int, Array[Byte])]): String = {
    val sum = new CRC32
    sum.update(raw)
    val unicode = extras.collectFirst {
      case (UnicodePathField, data)
          if data.length > 5 && data(0) == 1 && littleEndian(data).uint32(1) == sum.getValue =>
        new String(data.drop(5), UTF_8)
    }
    // Archives made on a Mac have UTF-8 names without saying so.
    val charset = if ((flags & Utf8Name) != 0 || Utf8.isSound(raw)) UTF_8 else Charset.forName("IBM437")
    unicode.getOrElse(new String(raw, charset)).replace('\\', '/')
  }

  private def sourceOf(entry: Entry): Source = {
    val header = bytesAt(entry.headerAt, LocalBytes)
    val offset = entry.headerAt + LocalBytes + header.uint16(26) + header.uint16(28)
    expect(header.getInt(0) == LocalSignature && offset + entry.storedSize <= archive.size)
    val name = s"${archive.name}/${entry.name}"
    if (entry.isEncrypted) throw new InputError(s"$name: is encrypted. Unzip the archive first.")
    if (entry.method != Stored && entry.method != Deflated)
      throw new InputError(s"$name: is compressed by method ${entry.method}, not by deflate. Unzip the archive first.")
    val member = Member(offset, entry.storedSize, entry.method == Deflated, entry.crc)
    archive.copy(name = name, size = entry.size, member = Some(member))
  }

  private def bytesAt(position: Long, length: Int): ByteBuffer = {
    val bytes = reader.read(position, length)
    expect(bytes.length == length)
    littleEndian(bytes)
  }

  private def expect(condition: Boolean): Unit = if (!condition) throw unsound

  private def unsound = new InputError(
    s"${archive.name}: there is no sound zip directory at its end, byte ${archive.size}. " +
      "The file is cut short, damaged or not a zip. Copy or download it again."
  )
}
