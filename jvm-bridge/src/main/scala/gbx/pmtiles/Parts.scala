package gbx.pmtiles

import java.io.EOFException
import java.nio.ByteBuffer
import java.nio.channels.FileChannel
import java.nio.file.Path
import java.util.HexFormat

import scala.collection.mutable

import gbx.output.{Disk, ScratchFile}

/** A task that finishes many tiles leaves its packed rows in a file, its part, and sends only where each lies. The
  * commit then copies tiles from file to file, where it would take them through a shuffle and a sort.
  */
object Parts {

  /** A reference is the part's name, the row's position and its length. No packed row is as short. */
  private final val NameBytes = 12
  private final val ReferenceBytes = NameBytes + 8 + 4
  private final val MostOpen = 256

  def isReference(row: Array[Byte]): Boolean = row.length == ReferenceBytes

  final class Writer(pathOf: String => Path) {
    val name: String = Disk.randomId()
    private val nameBytes = HexFormat.of.parseHex(name)
    private val file = new ScratchFile(pathOf(name))

    /** Gives the reference. */
    def add(row: Array[Byte]): Array[Byte] = {
      val reference = ByteBuffer.allocate(ReferenceBytes).put(nameBytes).putLong(file.length).putInt(row.length)
      file.append(row)
      reference.array
    }

    def commit(): Unit = file.commit()

    def abort(): Unit = file.abort()
  }

  /** `paths` are by the parts' names. */
  final class Reader(paths: Map[String, Path]) extends AutoCloseable {
    private val channels = mutable.Map.empty[String, FileChannel]

    def read(reference: Array[Byte]): Array[Byte] = {
      val name = HexFormat.of.formatHex(reference, 0, NameBytes)
      val position = ByteBuffer.wrap(reference).getLong(NameBytes)
      val row = ByteBuffer.allocate(ByteBuffer.wrap(reference).getInt(NameBytes + 8))
      if (!channels.contains(name) && channels.size >= MostOpen) close()
      val channel = channels.getOrElseUpdate(name, FileChannel.open(paths(name)))
      while (row.hasRemaining) {
        if (channel.read(row, position + row.position()) < 0)
          throw new EOFException(s"${paths(name)} is shorter than the task that wrote it said.")
      }
      row.array
    }

    def close(): Unit = {
      channels.values.foreach(channel => Disk.ifPossible(channel.close()))
      channels.clear()
    }
  }
}
