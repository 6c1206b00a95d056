package gbx.vector.geojson

import java.nio.charset.StandardCharsets.UTF_8
import java.util.HexFormat

import scala.util.control.ControlThrowable

import gbx.text.DecimalCursor.isDigit
import gbx.text.{DecimalCursor, Utf8}
import gbx.vector.Limits

/** Something wrong at a place in the bytes at hand. Near their end, it may only mean that more must be read. */
private final case class Fault(at: Int, cause: String) extends ControlThrowable

/** What `skipValue` passed over. */
private sealed trait Token

private object Token {
  case object Null extends Token
  case object True extends Token
  case object False extends Token
  case object Integer extends Token
  case object Fraction extends Token

  /** NaN or an infinity, which JSON lacks but Python writes. */
  case object NonFinite extends Token
  case object PlainString extends Token
  case object EscapedString extends Token
  case object List extends Token
  case object Object extends Token
}

/** JSON read in place from UTF-8, with no value built unless it is asked for. The text must be followed by `Padding`.
  */
private final class JsonCursor extends DecimalCursor {
  import JsonCursor._

  /** Moves past white space, and gives the byte there. */
  def peek(): Byte = {
    while (bytes(at) <= ' ' && isSpace(bytes(at))) at += 1
    bytes(at)
  }

  /** Moves past `text` if it comes next. */
  def take(text: Array[Byte]): Boolean = {
    var i = 0
    while (i < text.length && bytes(at + i) == text(i)) i += 1
    if (i == text.length) at += i
    i == text.length
  }

  def takeNull(): Boolean = peek() == 'n' && take(NullWord)

  /** Moves into an array or object, and says whether it has any content. If not, moves out again. */
  def enter(open: Char, what: String): Boolean = {
    if (peek() != open) throw expected(what)
    at += 1
    val isEmpty = peek() == closing(open)
    if (isEmpty) at += 1
    !isEmpty
  }

  /** After an item or member, says whether another follows. If not, moves past the closing bracket. */
  def more(close: Char): Boolean = {
    val byte = peek()
    if (byte != ',' && byte != close) throw expected(s""""," or "$close"""")
    at += 1
    byte == ','
  }

  def colon(): Unit = {
    if (peek() != ':') throw expected("\":\"")
    at += 1
  }

  def readString(what: String): String = {
    if (peek() != '"') throw expected(what)
    val start = at
    val token = skipString()
    if (token == Token.PlainString) text(start + 1, at - 1) else unescaped(text(start, at))
  }

  def text(start: Int, end: Int): String = new String(bytes, start, end - start, UTF_8)

  /** Checks the next value and moves past it. */
  def skipValue(depth: Int = 0): Token = peek().toChar match {
    case '"' => skipString()
    case '[' => skipNested('[', depth)
    case '{' => skipNested('{', depth)
    case first if isDigit(first.toByte) || (first == '-' && isDigit(bytes(at + 1))) => skipNumber()
    case _ =>
      if (take(NullWord)) Token.Null
      else if (take(TrueWord)) Token.True
      else if (take(FalseWord)) Token.False
      else if (NonFiniteWords.exists(take)) Token.NonFinite
      else throw expected("a value")
  }

  def checkDepth(depth: Int): Unit = if (depth >= Limits.Nesting)
    throw Fault(at, s"values are nested deeper than the limit of ${Limits.Nesting}. Flatten them.")

  def expected(what: String): Fault = {
    val found = bytes(at) match {
      case '"' => "a string"
      case printable if printable >= ' ' && printable <= '~' => s""""${printable.toChar}""""
      case other => s"the byte 0x${HexFormat.of.toHexDigits(other)}"
    }
    Fault(at, s"expected $what, but found $found. $advice")
  }

  /** For the slips that people make most. */
  private def advice: String = bytes(at) match {
    case ']' | '}' if bytes.lift(bytes.lastIndexWhere(!isSpace(_), at - 1)).exists(_ == ',') =>
      "Remove the comma before it."
    case '/' => "JSON has no comments, so remove them."
    case '\'' => "JSON takes double quotes only."
    case '`' => "Remove the Markdown fence around the JSON."
    case '<' => "This looks like XML or a web page. Check the format, or download the file again."
    case _ => "Correct the file."
  }

  private def skipNested(open: Char, depth: Int): Token = {
    checkDepth(depth)
    var hasMore = enter(open, "a value")
    while (hasMore) {
      if (open == '{') {
        if (peek() != '"') throw expected("a name in quotes")
        skipString()
        colon()
      }
      skipValue(depth + 1)
      hasMore = more(closing(open))
    }
    if (open == '{') Token.Object else Token.List
  }

  private def skipNumber(): Token = {
    if (bytes(at) == '-') at += 1
    if (bytes(at) == '0') at += 1 else skipDigits()
    val wholeEnd = at
    if (bytes(at) == '.') {
      at += 1
      skipDigits()
    }
    if ((bytes(at) | 0x20) == 'e') {
      at += (if (bytes(at + 1) == '-' || bytes(at + 1) == '+') 2 else 1)
      skipDigits()
    }
    if (at == wholeEnd) Token.Integer else Token.Fraction
  }

  private def skipDigits(): Unit = {
    var next = at
    while (isDigit(bytes(next))) next += 1
    if (next == at) throw expected("a digit")
    at = next
  }

  private def skipString(): Token = {
    val bytes = this.bytes
    var token: Token = Token.PlainString
    var next = at + 1
    while (bytes(next) != '"') {
      if (bytes(next) == '\\') {
        next += escapeLength(next)
        token = Token.EscapedString
      } else next += (if (bytes(next) >= ' ') 1 else characterLength(next))
    }
    at = next + 1
    token
  }

  private def escapeLength(backslash: Int): Int = bytes(backslash + 1).toChar match {
    case '"' | '\\' | '/' | 'b' | 'f' | 'n' | 'r' | 't' => 2
    case 'u' if (2 until 6).forall(i => HexFormat.isHexDigit(bytes(backslash + i).toInt)) => 6
    case _ => throw Fault(backslash, "a string has an escape that JSON does not know. Write a backslash as \\\\.")
  }

  private def characterLength(start: Int): Int = {
    if (bytes(start) >= 0)
      throw Fault(start, "a string runs into a line break or control character. Close the string, or escape that.")
    val length = Utf8.sequenceLength(bytes, start, bytes.length)
    if (length <= 0)
      throw Fault(start, "the text is not UTF-8. Name its encoding, such as windows-1252, in the encoding option.")
    length
  }
}

private object JsonCursor {

  /** Zero bytes after the text. Nothing in JSON takes a zero, so they stop every loop without a check of bounds. */
  final val Padding = 16

  /** Starts each value of a sequence by RFC 8142. */
  final val RecordSeparator = 0x1e

  private val NullWord = "null".getBytes(UTF_8)
  private val TrueWord = "true".getBytes(UTF_8)
  private val FalseWord = "false".getBytes(UTF_8)
  private val NonFiniteWords = Seq("NaN", "Infinity", "-Infinity").map(_.getBytes(UTF_8))

  def isSpace(byte: Byte): Boolean = byte == ' ' || byte == '\n' || byte == '\r' || byte == '\t'

  /** The text of a checked string, given with its quotes. Half a surrogate pair becomes U+FFFD. */
  def unescaped(quoted: String): String = {
    val text = new java.lang.StringBuilder(quoted.length)
    var i = 1
    while (i < quoted.length - 1) {
      if (quoted(i) != '\\') {
        text.append(quoted(i))
        i += 1
      } else if (quoted(i + 1) == 'u') {
        text.append(HexFormat.fromHexDigits(quoted, i + 2, i + 6).toChar)
        i += 6
      } else {
        text.append("\"\\/\b\f\n\r\t".charAt("\"\\/bfnrt".indexOf(quoted(i + 1).toInt)))
        i += 2
      }
    }
    Utf8.wellFormed(text.toString)
  }

  /** In ASCII each closing bracket comes two after its opening one. */
  private def closing(open: Char): Char = (open + 2).toChar
}
