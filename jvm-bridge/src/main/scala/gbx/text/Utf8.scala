package gbx.text

object Utf8 {
  final val Invalid = 0
  final val Unfinished = -1

  /** The length of the sequence that starts at `at` with a byte past ASCII, or `Invalid`, or `Unfinished` at `end`. */
  def sequenceLength(bytes: Array[Byte], at: Int, end: Int): Int = {
    val lead = bytes(at) & 0xff
    val length = if (lead < 0xe0) 2 else if (lead < 0xf0) 3 else 4
    // The narrower ranges of a second byte rule out overlong forms, surrogates and what lies past U+10FFFF.
    var least = if (lead == 0xe0) 0xa0 else if (lead == 0xf0) 0x90 else 0x80
    var most = if (lead == 0xed) 0x9f else if (lead == 0xf4) 0x8f else 0xbf
    var i = at + 1
    while (i < at + length && i < end && (bytes(i) & 0xff) >= least && (bytes(i) & 0xff) <= most) {
      least = 0x80
      most = 0xbf
      i += 1
    }
    if (lead < 0xc2 || lead > 0xf4) Invalid else if (i == at + length) length else if (i >= end) Unfinished else Invalid
  }

  /** Where the whole, sound characters from `start` on give out, which is `end` if they do not. */
  def soundUntil(bytes: Array[Byte], start: Int, end: Int): Int = {
    var at = start
    var length = 1
    while (at < end && length > 0) {
      length = if (bytes(at) >= 0) 1 else sequenceLength(bytes, at, end)
      if (length > 0) at += length
    }
    at
  }

  def isSound(bytes: Array[Byte]): Boolean = soundUntil(bytes, 0, bytes.length) == bytes.length

  /** Half a surrogate pair becomes U+FFFD, where the JDK would write a question mark. */
  def wellFormed(text: String): String =
    if (!text.exists(_.isSurrogate)) text
    else {
      val points = text.codePoints.map(point => if (point >= 0xd800 && point <= 0xdfff) 0xfffd else point).toArray
      new String(points, 0, points.length)
    }
}
