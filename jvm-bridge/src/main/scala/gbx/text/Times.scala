package gbx.text

import java.time.LocalDate

/** Dates and timestamps as ISO 8601 text. */
object Times {
  private final val DayMicros = 86400000000L

  def date(days: Long): String = {
    val day = LocalDate.ofEpochDay(days)
    val year = day.getYear
    val yearText =
      if (year >= 0 && year <= 9999) padded(year, 4) else (if (year < 0) "-" else "+") + padded(year.abs, 6)
    s"$yearText-${padded(day.getMonthValue, 2)}-${padded(day.getDayOfMonth, 2)}"
  }

  /** With only as many decimals as it needs, and a `Z` where it is an instant. */
  def timestamp(micros: Long, isInstant: Boolean): String = {
    val ofDay = Math.floorMod(micros, DayMicros)
    val seconds = (ofDay / 1000000).toInt
    val clock = Seq(seconds / 3600, seconds / 60 % 60, seconds % 60).map(padded(_, 2)).mkString(":")
    val decimals = padded((ofDay % 1000000).toInt, 6).reverse.dropWhile(_ == '0').reverse
    val fraction = if (decimals.isEmpty) "" else "." + decimals
    s"${date(Math.floorDiv(micros, DayMicros))}T$clock$fraction${if (isInstant) "Z" else ""}"
  }

  private def padded(number: Int, width: Int): String = number.toString.reverse.padTo(width, '0').reverse
}
