package gbx.text

/** A place in some bytes, from which decimal numbers are read to exactly the nearest double. */
class DecimalCursor {
  import DecimalCursor.isDigit

  final var bytes: Array[Byte] = Array.emptyByteArray
  final var at: Int = 0

  /** Reads the number here, up to `limit` at most, and moves past it. Gives NaN, and stays, where there is none. */
  final def readDecimal(limit: Int): Double = {
    val bytes = this.bytes
    val start = at
    val negative = bytes(start) == '-'
    val first = if (negative || bytes(start) == '+') start + 1 else start
    var next = first
    // It overflows only where there are too many digits for it to be used.
    var digits = 0L
    while (next < limit && isDigit(bytes(next))) {
      digits = digits * 10 + (bytes(next) - '0')
      next += 1
    }
    val wholeDigits = next - first
    var scale = 0
    if (next < limit && bytes(next) == '.') {
      next += 1
      while (next < limit && isDigit(bytes(next))) {
        digits = digits * 10 + (bytes(next) - '0')
        next += 1
      }
      scale = next - first - wholeDigits - 1
    }
    if (wholeDigits + scale == 0) Double.NaN
    else {
      at = if (next < limit && (bytes(next) | 0x20) == 'e') exponentEnd(next, limit) else next
      val isPlain = at == next && wholeDigits + scale <= ExactDecimal.MaxDigits
      val size = if (isPlain) ExactDecimal.quotient(digits, scale) else Double.NaN
      if (size.isNaN) Spelling.latin1(bytes, start, at).toDouble else if (negative) -size else size
    }
  }

  private def exponentEnd(letter: Int, limit: Int): Int = {
    val isSigned = letter + 1 < limit && (bytes(letter + 1) == '-' || bytes(letter + 1) == '+')
    val first = if (isSigned) letter + 2 else letter + 1
    var next = first
    while (next < limit && isDigit(bytes(next))) next += 1
    if (next == first) letter else next
  }
}

object DecimalCursor {
  def isDigit(byte: Byte): Boolean = byte >= '0' && byte <= '9'

  /** Whether this is a whole number that no other would have been rounded to. */
  def isSafeInteger(value: Double): Boolean = math.abs(value) < (1L << 53).toDouble && value == math.rint(value)
}
