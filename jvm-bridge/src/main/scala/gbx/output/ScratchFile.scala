package gbx.output

import java.nio.ByteBuffer
import java.nio.channels.FileChannel
import java.nio.file.Path
import java.nio.file.StandardOpenOption.{CREATE_NEW, WRITE}

/** A buffered file in a scratch folder, which takes care of hiding, publishing and removing it. */
final class ScratchFile(path: Path) {
  private val channel = FileChannel.open(path, CREATE_NEW, WRITE)
  private val buffer = ByteBuffer.allocate(1 << 20)
  private var flushed = 0L

  def length: Long = flushed + buffer.position()

  def append(bytes: Array[Byte]): Unit = {
    var done = 0
    while (done < bytes.length) {
      if (!buffer.hasRemaining) flush()
      val count = math.min(bytes.length - done, buffer.remaining)
      buffer.put(bytes, done, count)
      done += count
    }
  }

  /** `head` is written over the file's first bytes. */
  def commit(head: Array[Byte] = Array.emptyByteArray): Unit = {
    flush()
    write(ByteBuffer.wrap(head), 0)
    channel.close()
  }

  /** Never throws, works on an interrupted thread, and does nothing after a commit. */
  def abort(): Unit = Disk.ifPossible(channel.close())

  private def flush(): Unit = {
    write(buffer.flip(), flushed)
    flushed += buffer.limit()
    buffer.clear()
  }

  private def write(bytes: ByteBuffer, position: Long): Unit = {
    var at = position
    while (bytes.hasRemaining) at += channel.write(bytes, at)
  }
}
