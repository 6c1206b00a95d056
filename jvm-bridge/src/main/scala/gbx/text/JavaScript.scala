package gbx.text

import java.math.{BigDecimal, MathContext, RoundingMode}

/** Text as JavaScript writes it, so that both tiers give the same values and messages. */
object JavaScript {

  /** As `String(value)`: the fewest digits that read back as the same double. */
  def number(value: Double): String =
    if (value.isNaN || value.isInfinite) value.toString
    else if (value == value.toLong.toDouble && math.abs(value) < 1e15) value.toLong.toString
    else {
      val decimal = shortest(math.abs(value))
      val digits = decimal.unscaledValue.toString
      val exponent = digits.length - decimal.scale - 1
      val text =
        if (exponent >= -6 && exponent < 21) decimal.toPlainString
        else {
          val fraction = if (digits.length > 1) "." + digits.tail else ""
          s"${digits.head}${fraction}e${if (exponent > 0) "+" else ""}$exponent"
        }
      if (value < 0) "-" + text else text
    }

  /** Before Java 19, `Double.toString` sometimes gives a digit too many, or the wrong last one. */
  private def shortest(value: Double): BigDecimal = {
    val java = BigDecimal.valueOf(value).stripTrailingZeros
    if (java.precision <= 15 && value >= 1e-300) java
    else {
      val exact = new BigDecimal(value)
      val candidates = for {
        digits <- Iterator.range(if (value < 1e-300) 1 else 15, 18)
        mode <- Iterator(RoundingMode.HALF_EVEN, RoundingMode.UP)
      } yield exact.round(new MathContext(digits, mode))
      candidates.find(_.toString.toDouble == value).getOrElse(java).stripTrailingZeros
    }
  }

  /** As `JSON.stringify(text)`. */
  def quoted(text: String): String = ujson.write(ujson.Str(text))
}
