package gbx.text

import java.nio.charset.StandardCharsets.ISO_8859_1
import java.util.Locale

/** Case, white space and numbers by JavaScript's rules, whatever the JVM's locale. */
object Spelling {

  /** For use inside the brackets of a character class. */
  val Spaces: String = "\\t-\\r\\p{Z}\\x{feff}"

  private val Trimmed = s"(?s)[$Spaces]*+(.*[^$Spaces])?.*".r
  private val Plain = "[+-]?(?:Infinity|(?:\\d+\\.?\\d*+|\\.\\d+)(?:[eE][+-]?\\d+)?)".r

  def lower(text: String): String = text.toLowerCase(Locale.ROOT)

  def trim(text: String): String =
    Trimmed.findPrefixMatchOf(text).flatMap(found => Option(found.group(1))).getOrElse("")

  /** NaN for anything but a decimal number or a blank, which is 0. */
  def number(text: String): Double = trim(text) match {
    case "" => 0
    case plain @ Plain() => plain.toDouble
    case _ => Double.NaN
  }

  def latin1(bytes: Array[Byte], start: Int, end: Int): String = new String(bytes, start, end - start, ISO_8859_1)
}
