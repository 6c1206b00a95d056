package gbx.vector.files

import java.nio.charset.StandardCharsets.UTF_8
import java.util.zip.{CRC32, DataFormatException, Inflater}

import gbx.InputError
import gbx.bytes.ByteWriter
import gbx.text.{Encoding, TextDecoder}

/** A source inflated, checked and turned into UTF-8, as far as it needs each, from the chunks that its file stores. */
private final class DecodedStream(source: Source, stored: Iterator[Array[Byte]]) extends AutoCloseable {
  private type Chunks = Iterator[Array[Byte]]

  private val inflater = Option.when(source.member.exists(_.deflated))(new Inflater(true))
  private val chunks = {
    val plain = inflater.fold(stored)(inflated)
    val sound = source.member.fold(plain)(checked(plain, _))
    source.encoding.fold(sound)(asUtf8(sound, _))
  }

  /** What the chunks have given from `heldAt` on, kept so that a read may overlap the one before. */
  private val held = new ByteWriter
  private var heldAt = 0L

  def canReach(position: Long): Boolean = position >= heldAt

  def readInto(target: Array[Byte], offset: Int, position: Long, length: Int): Int = {
    while (heldAt + held.length < position + length && chunks.hasNext) {
      dropBefore(position)
      held.append(chunks.next())
    }
    val count = (heldAt + held.length - position).min(length.toLong).max(0).toInt
    if (count > 0) System.arraycopy(held.bytes, (position - heldAt).toInt, target, offset, count)
    count
  }

  override def close(): Unit = inflater.foreach(_.end())

  private def dropBefore(position: Long): Unit = if (position > heldAt) {
    val count = (position - heldAt).min(held.length.toLong).toInt
    held.length -= count
    heldAt += count
    System.arraycopy(held.bytes, count, held.bytes, 0, held.length)
  }

  private def inflated(inflater: Inflater): Chunks = {
    val buffer = new Array[Byte](DecodedStream.ChunkBytes)
    def nextChunk() = {
      val count =
        try inflater.inflate(buffer)
        catch { case _: DataFormatException => throw damaged }
      if (count == 0 && !inflater.finished) inflater.setInput(stored.nextOption().getOrElse(throw damaged))
      buffer.take(count)
    }
    Iterator.unfold(())(_ => Option.unless(inflater.finished)((nextChunk(), ())))
  }

  private def checked(plain: Chunks, member: Member): Chunks = {
    val sum = new CRC32
    Iterator.unfold(0L) { size =>
      val next = plain.nextOption()
      if (next.fold(size != source.size || sum.getValue != member.crc)(size + _.length > source.size)) throw damaged
      next.map { chunk =>
        sum.update(chunk)
        (chunk, size + chunk.length)
      }
    }
  }

  private def asUtf8(text: Chunks, encoding: Encoding): Chunks = {
    val decoder = new TextDecoder(encoding)
    (text.map(decoder.write) ++ Iterator.fill(1)(decoder.end())).map(_.getBytes(UTF_8))
  }

  private def damaged = new InputError(
    s"${source.name}: the zip member that starts at byte ${source.member.fold(0L)(_.offset)} is damaged. " +
      "Copy or download the archive again."
  )
}

private object DecodedStream {
  final val ChunkBytes = 256 * 1024
}
