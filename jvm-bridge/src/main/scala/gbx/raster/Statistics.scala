package gbx.raster

import java.nio.{ByteBuffer, ByteOrder}
import java.util.Arrays

import gbx.InputError

/** Of some valid pixels. NaN is never valid. */
final case class Statistics(count: Long, low: Double, high: Double, sum: Double) {
  def min: Option[Double] = Option.when(count > 0)(low)
  def max: Option[Double] = Option.when(count > 0)(high)
  def mean: Option[Double] = Option.when(count > 0)(sum / count)

  def +(other: Statistics): Statistics =
    Statistics(count + other.count, low.min(other.low), high.max(other.high), sum + other.sum)
}

object Statistics {
  private final val MaxBuckets = 1 << 20

  /** Most imagery is of small integers, which need not become doubles to be measured. */
  def of(raster: Raster, band: Band): Statistics = {
    val isPlain = band.validity == Validity.AllValid || band.validity == Validity.NoData
    if (!isPlain || !Seq("Byte", "UInt16", "Int16").contains(band.typeName)) ofStrips(band.strips(raster.whole))
    else {
      val noData = band.noData.filter(_.isWhole).fold(Int.MaxValue)(_.toInt)
      Windows
        .strips(raster.whole)
        .map(strip => ofIntegers(band.read(strip), band.typeName, noData))
        .foldLeft(ofValues(Array.empty))(_ + _)
    }
  }

  /** Of the population. */
  def standardDeviation(raster: Raster, band: Band, known: Statistics): Option[Double] = known.mean.map { mean =>
    var squares = 0.0
    for (strip <- band.strips(raster.whole); i <- strip.values.indices) {
      val value = strip.values(i)
      if (!value.isNaN) squares += (value - mean) * (value - mean)
    }
    math.sqrt(squares / known.count)
  }

  def hasValidPixel(raster: Raster, band: Band): Boolean = band.strips(raster.whole).exists(_.values.exists(!_.isNaN))

  /** Of an even number, the mean of the middle pair. */
  def median(raster: Raster, band: Band): Option[Double] = Some(of(raster, band)).filter(_.count > 0).map { known =>
    import known.{count, high, low}
    val valueAt: Long => Double =
      if (!band.isFloat && high - low < MaxBuckets) {
        val counts =
          histogram(raster, band, (high - low + 1).toLong, Some(low - 0.5), Some(high + 0.5), withInvalid = false)
        rank => low + counts.scanLeft(0L)(_ + _).indexWhere(_ > rank) - 1
      } else {
        Encode.checkFitsRow(s"the median of ${raster.name}", 8.0 * count)
        val all = new Array[Double](count.toInt)
        var filled = 0
        for (strip <- band.strips(raster.whole); i <- strip.values.indices) if (!strip.values(i).isNaN) {
          all(filled) = strip.values(i)
          filled += 1
        }
        Arrays.sort(all)
        rank => all(rank.toInt)
      }
    (valueAt((count - 1) / 2) + valueAt(count / 2)) / 2
  }

  /** A bound that is absent is the band's own extreme. The last bucket includes `max`. */
  def histogram(
      raster: Raster,
      band: Band,
      buckets: Long,
      min: Option[Double],
      max: Option[Double],
      withInvalid: Boolean
  ): Array[Long] = {
    if (buckets < 1 || buckets > MaxBuckets)
      throw new InputError(s"n_buckets must be from 1 to $MaxBuckets, not $buckets.")
    lazy val own = ofStrips(band.strips(raster.whole, withInvalid))
    val (low, high) = (min.getOrElse(own.low), max.getOrElse(own.high))
    val counts = new Array[Long](buckets.toInt)
    val last = low.max(high)
    val scale = if (high > low) buckets / (high - low) else 0
    for (strip <- band.strips(raster.whole, withInvalid); i <- strip.values.indices) {
      val value = strip.values(i)
      if (value >= low && value <= last) counts(math.min(counts.length - 1, ((value - low) * scale).toInt)) += 1
    }
    counts
  }

  private def ofStrips(strips: Iterator[Strip]): Statistics =
    strips.map(strip => ofValues(strip.values)).foldLeft(ofValues(Array.empty))(_ + _)

  private def ofIntegers(pixels: Array[Byte], typeName: String, noData: Int): Statistics = {
    val view = ByteBuffer.wrap(pixels).order(ByteOrder.nativeOrder)
    val isByte = typeName == "Byte"
    val length = if (isByte) pixels.length else pixels.length / 2
    val mask = if (typeName == "Int16") -1 else 0xffff
    var count, i = 0
    var low = Int.MaxValue
    var high = Int.MinValue
    var sum = 0L
    while (i < length) {
      val value = if (isByte) pixels(i) & 0xff else view.getShort(2 * i) & mask
      if (value != noData) {
        count += 1
        sum += value
        low = math.min(low, value)
        high = math.max(high, value)
      }
      i += 1
    }
    Statistics(count.toLong, low.toDouble, high.toDouble, sum.toDouble)
  }

  private def ofValues(values: Array[Double]): Statistics = {
    var count, i = 0
    var low = Double.PositiveInfinity
    var high = Double.NegativeInfinity
    var sum = 0.0
    while (i < values.length) {
      val value = values(i)
      if (!java.lang.Double.isNaN(value)) {
        count += 1
        sum += value
        if (value < low) low = value
        if (value > high) high = value
      }
      i += 1
    }
    Statistics(count.toLong, low, high, sum)
  }
}
