package gbx.text

import java.nio.charset.StandardCharsets.US_ASCII

import gbx.bytes.ByteWriter

/** Between doubles and decimals of everyday size, exactly, at a fraction of what the JDK's conversions cost. */
object ExactDecimal {
  final val MaxDigits = 18
  final val MaxScale = 22

  /** Every one of these is exact. */
  private val Powers = Array.tabulate(MaxScale + 1)(exponent => s"1e$exponent".toDouble)

  /** The double nearest to `digits` / 10^`scale`. Next to a tie between two doubles it may be NaN instead. */
  def quotient(digits: Long, scale: Int): Double = {
    val divisor = Powers(scale)
    val high = digits.toDouble
    val first = high / divisor
    if (digits <= (1L << 53)) first
    else {
      // The correction is good to 50 bits, so the sum is rounded rightly unless it lies next to a tie.
      val back = first * divisor
      val correction = (high - back - productError(first, divisor, back) + (digits - high.toLong)) / divisor
      val value = first + correction * (1 + 1e-12)
      if (value == first + correction * (1 - 1e-12)) value else Double.NaN
    }
  }

  /** Writes what `JavaScript.number` gives. */
  def write(value: Double, out: ByteWriter): Unit = {
    val size = math.abs(value)
    // No two decimals of 15 digits read as the same double, so a shorter one shows as zeros at the end of that.
    val scale = 14 - math.floor(math.log10(size)).toInt
    val written = size >= 1e-5 && size < 1e14 && writeShortest(value, scale, scale + 2, out)
    if (!written) out.append(JavaScript.number(value).getBytes(US_ASCII))
  }

  /** Writes nothing, and gives false, where a tie leaves the digits in doubt. */
  @annotation.tailrec
  private def writeShortest(value: Double, scale: Int, lastScale: Int, out: ByteWriter): Boolean = {
    val size = math.abs(value)
    val product = size * Powers(scale)
    val whole = math.rint(product)
    val rest = product - whole + productError(size, Powers(scale), product)
    val digits = whole.toLong + math.round(rest)
    val readBack = quotient(digits, scale)
    if (readBack.isNaN || math.abs(rest - math.rint(rest)) > 0.499999) false
    else if (readBack != size) scale < lastScale && writeShortest(value, scale + 1, lastScale, out)
    else {
      if (value < 0) out.byte('-')
      writePlain(digits, scale, out)
      true
    }
  }

  private def writePlain(digits: Long, scale: Int, out: ByteWriter): Unit = {
    var rest = digits
    var decimals = scale
    while (decimals > 0 && rest % 10 == 0) {
      rest /= 10
      decimals -= 1
    }
    var count = decimals + 1
    while (count < MaxDigits && rest >= Powers(count).toLong) count += 1
    val length = if (decimals > 0) count + 1 else count
    out.reserve(length)
    var fromEnd = 0
    while (fromEnd < length) {
      val isPoint = decimals > 0 && fromEnd == decimals
      out.bytes(out.length + length - 1 - fromEnd) = if (isPoint) '.' else ('0' + rest % 10).toByte
      if (!isPoint) rest /= 10
      fromEnd += 1
    }
    out.length += length
  }

  /** Exactly what rounding took from `product`, which is a × b (Dekker's method). */
  private def productError(a: Double, b: Double, product: Double): Double = {
    val aHigh = upperHalf(a)
    val bHigh = upperHalf(b)
    (a - aHigh) * (b - bHigh) - (product - aHigh * bHigh - (a - aHigh) * bHigh - aHigh * (b - bHigh))
  }

  private def upperHalf(value: Double): Double = {
    val split = 134217729 * value
    split - (split - value)
  }
}
