package gbx.text

import java.time.{LocalDate, Month, Year}

object Dates {
  private val Time = """(?:[T ](\d\d):(\d\d)(?::(\d\d)(?:\.(\d{1,6})0*)?)?(?:Z|([+-])(\d\d)(?::?(\d\d))?)?)?""".r

  /** The value of `count` digits, or -1 if one of them is something else. */
  def digitsAt(bytes: Array[Byte], at: Int, count: Int): Int = {
    var value = 0
    var i = at
    while (i < at + count && DecimalCursor.isDigit(bytes(i))) {
      value = value * 10 + (bytes(i) - '0')
      i += 1
    }
    if (i == at + count) value else -1
  }

  /** Days since 1970 in the Gregorian calendar, if there is such a day. */
  def epochDay(year: Int, month: Int, day: Int): Option[Int] = {
    val exists = year >= 1 && month >= 1 && month <= 12 && day >= 1 && day <= Month.of(month).length(Year.isLeap(year))
    Option.when(exists)(LocalDate.of(year, month, day).toEpochDay.toInt)
  }

  /** The day written at `at` as 2024-02-29 or 2024/02/29. */
  def dayAt(bytes: Array[Byte], at: Int): Option[Int] =
    if (at + 10 > bytes.length || (bytes(at + 4) != '-' && bytes(at + 4) != '/') || bytes(at + 7) != bytes(at + 4)) None
    else epochDay(digitsAt(bytes, at, 4), digitsAt(bytes, at + 5, 2), digitsAt(bytes, at + 8, 2))

  /** Microseconds since 1970 of a date with an optional time and zone. No zone means UTC. */
  def instant(text: Array[Byte]): Option[Long] =
    dayAt(text, 0).flatMap(day => timeOfDay(Spelling.latin1(text, 10, text.length)).map(_ + day * 86400000000L))

  private def timeOfDay(text: String): Option[Long] = text match {
    case Time(hour, minute, second, fraction, sign, zoneHour, zoneMinute) =>
      def upTo(most: Int, digits: String) = Some(if (digits == null) 0 else digits.toInt).filter(_ <= most)
      for {
        hours <- upTo(23, hour)
        minutes <- upTo(59, minute)
        seconds <- upTo(59, second)
        zoneHours <- upTo(18, zoneHour)
        zoneMinutes <- upTo(59, zoneMinute)
      } yield {
        val zone = (if (sign == "-") -1 else 1) * (zoneHours * 60 + zoneMinutes)
        val micros = if (fraction == null) 0 else fraction.padTo(6, '0').toInt
        (hours * 3600 + (minutes - zone) * 60 + seconds) * 1000000L + micros
      }
    case _ => None
  }
}
