package gbx.deflate

/** Deflate's alphabets (RFC 1951, 3.2.5), and the tokens in which a block's bytes and matches wait for their codes. */
private object Symbols {
  final val EndOfBlock = 256
  final val LiteralSymbols = 288
  final val DistanceSymbols = 30
  final val LongestMatch = 258
  final val Window = 32768

  /** A token below 256 is that byte. Any other is a match. */
  def matchToken(length: Int, distance: Int): Int = (distance << 8) | (length - 3)

  /** The next four take a length less 3, or a distance less 1. */
  def lengthExtraBits(rest: Int): Int = if (rest < 8 || rest == 255) 0 else 29 - Integer.numberOfLeadingZeros(rest)

  def lengthSymbol(rest: Int): Int = {
    val extra = lengthExtraBits(rest)
    if (rest == 255) 285 else 257 + 4 * extra + (rest >> extra)
  }

  def distanceExtraBits(rest: Int): Int = 30 - Integer.numberOfLeadingZeros(rest | 2)

  def distanceSymbol(rest: Int): Int = {
    val extra = distanceExtraBits(rest)
    2 * extra + (rest >> extra)
  }
}
