package gbx.text

import java.nio.charset.Charset
import java.util.HexFormat

import gbx.InputError

/** One of the JDK's charsets.
  *
  * @param unitBytes
  *   what a character of ASCII takes
  * @param amendments
  *   the single bytes that the lightweight tier decodes otherwise than the JDK does
  * @param variants
  *   the same for characters of several bytes, by what the JDK gives
  */
final case class Encoding(
    charset: String,
    unitBytes: Int = 1,
    amendments: Map[Int, Char] = Map.empty,
    variants: Map[Char, Char] = Map.empty
)

object Encoding {
  val Utf8: Encoding = Encoding("UTF-8")
  val Latin1: Encoding = Encoding("ISO-8859-1")
  private[text] val Utf16Le = Encoding("UTF-16LE", 2)
  private[text] val Utf16Be = Encoding("UTF-16BE", 2)
  private[text] val Utf32Le = Encoding("UTF-32LE", 4)
  private[text] val Utf32Be = Encoding("UTF-32BE", 4)

  /** The encoding that a label means, in the spellings of .cpg files too: "1252", "ANSI 1251", "88591", "65001". */
  def named(label: String): Option[Encoding] = {
    val name = Spelling
      .lower(label)
      .replaceAll("[^a-z0-9]", "")
      .replaceFirst("^(?:ansi|oem)?(\\d+)$", "cp$1")
      .replaceFirst("^cp(?:8859|2859)(\\d+)$", "iso8859$1")
    EncodingNames.lookUp(name).filter(encoding => Charset.isSupported(encoding.charset))
  }

  def fromOption(label: String): Encoding = named(label).getOrElse {
    throw new InputError(
      s"""The encoding "$label" is not known. Use a name such as UTF-8, windows-1252 or Shift_JIS."""
    )
  }

  /** The Unicode form that a byte-order mark shows, or the zero bytes around a first character that is ASCII. */
  def unicodeForm(head: Array[Byte]): Option[Encoding] = {
    val first = HexFormat.of.formatHex(head.take(4))
    if (first == "00000000") None
    else Signatures.collectFirst { case (signature, form) if signature.findPrefixOf(first).isDefined => form }
  }

  private val Signatures = Seq(
    "efbbbf".r -> Utf8,
    "(fffe|..00)0000".r -> Utf32Le,
    "0000(feff|00..)".r -> Utf32Be,
    "fffe|..00..00".r -> Utf16Le,
    "feff|00..00..".r -> Utf16Be
  )
}
