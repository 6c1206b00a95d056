package gbx.text

import java.nio.charset.{Charset, CoderResult}
import java.nio.{ByteBuffer, CharBuffer}

/** Decodes text piece by piece. What the encoding lacks becomes U+FFFD, and a leading byte-order mark is dropped. */
final class TextDecoder(encoding: Encoding) {
  import TextDecoder.Replacement

  private val decoder = Charset.forName(encoding.charset).newDecoder()
  private val isUtf8 = encoding == Encoding.Utf8
  private val mayHaveMark = isUtf8 || encoding.unitBytes == 2

  /** For a code page of single bytes, the character of each. */
  private val table = Option.when(decoder.charset.newEncoder().maxBytesPerChar == 1) {
    val characters = new String(Array.tabulate(256)(_.toByte), decoder.charset)
    Array.tabulate(256)(byte => encoding.amendments.getOrElse(byte, characters(byte)))
  }

  private var unfinished = Array.emptyByteArray
  private var isAtStart = true

  /** Holds back a last character that is unfinished. */
  def write(bytes: Array[Byte]): String = table match {
    case Some(characters) => new String(Array.tabulate(bytes.length)(i => characters(bytes(i) & 0xff)))
    case None =>
      val text = decoded(ByteBuffer.wrap(if (unfinished.isEmpty) bytes else unfinished ++ bytes))
      val isMarked = isAtStart && mayHaveMark && text.startsWith("\ufeff")
      isAtStart &&= text.isEmpty
      if (isMarked) text.tail else text
  }

  /** Gives what stands for an unfinished character, and makes ready for another text. */
  def end(): String = {
    val rest = if (unfinished.isEmpty) "" else Replacement.toString
    unfinished = Array.emptyByteArray
    isAtStart = true
    decoder.reset()
    rest
  }

  private def decoded(in: ByteBuffer): String = {
    val out = CharBuffer.allocate(in.remaining + 1)
    var result = decoder.decode(in, out, false)
    while (result.isError) {
      out.put(encoding.amendments.getOrElse(in.get(in.position()) & 0xff, Replacement))
      in.position(in.position() + faultyBytes(result))
      result = decoder.decode(in, out, false)
    }
    // The JDK waits for a second byte even after one that no character starts with.
    if (in.remaining == 1 && encoding.amendments.contains(in.get(in.position()) & 0xff))
      out.put(encoding.amendments(in.get() & 0xff))
    unfinished = in.array.drop(in.position())
    val text = Utf8.wellFormed(out.flip().toString)
    if (encoding.variants.isEmpty) text else text.map(character => encoding.variants.getOrElse(character, character))
  }

  /** What follows a stray first byte may be a character of its own, such as the quote that ends a string. */
  private def faultyBytes(result: CoderResult): Int = if (isUtf8) result.length else encoding.unitBytes
}

object TextDecoder {
  private val Replacement = '\ufffd'

  def decode(bytes: Array[Byte], encoding: Encoding): String = {
    val decoder = new TextDecoder(encoding)
    decoder.write(bytes) + decoder.end()
  }
}
