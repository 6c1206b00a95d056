package gbx.vector.shapefile

import java.nio.charset.StandardCharsets.UTF_8
import java.util.Arrays

import gbx.InputError
import gbx.text.{Encoding, TextDecoder, Utf8}

/** Turns the text of a .dbf into UTF-8. Where no encoding is declared, it must be UTF-8 already. */
private final class DbfText(encoding: Option[Encoding]) {
  private val codePage = encoding.filter(_ != Encoding.Utf8).map(new TextDecoder(_))

  /** A last character that the width of its field cut in two is left out. */
  def apply(bytes: Array[Byte], start: Int, end: Int): Array[Byte] = {
    var firstWide = start
    while (firstWide < end && bytes(firstWide) >= 0) firstWide += 1
    codePage match {
      case _ if firstWide == end => Arrays.copyOfRange(bytes, start, end)
      case None => Arrays.copyOfRange(bytes, start, utf8End(bytes, firstWide, end))
      case Some(decoder) =>
        val text = decoder.write(Arrays.copyOfRange(bytes, start, end))
        decoder.end()
        text.getBytes(UTF_8)
    }
  }

  private def utf8End(bytes: Array[Byte], firstWide: Int, end: Int): Int = {
    val sound = Utf8.soundUntil(bytes, firstWide, end)
    // Alone in undeclared text, the start of a character is more likely an accented letter of some code page.
    def isCut = Utf8.sequenceLength(bytes, sound, end) == Utf8.Unfinished && (encoding.isDefined || sound > firstWide)
    if (sound < end && !isCut) {
      throw new InputError(
        "the text is not UTF-8. Name its encoding, such as windows-1252, in the encoding option or in a .cpg file."
      )
    }
    sound
  }
}
