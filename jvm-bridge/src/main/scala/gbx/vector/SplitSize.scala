package gbx.vector

private[vector] object SplitSize {
  private val MinBytes = 64 * 1024
  private val MaxBytes = 16 * 1024 * 1024
  private val Splits = 16L

  /** Each split of a stream decodes everything before it again, so more of them only add work. */
  private val StreamSplits = 4L

  /** The size to aim for when splitting an input of `bytes`. */
  def apply(bytes: Long, seekable: Boolean): Long = {
    val most = (bytes / MinBytes).max(1)
    val wanted = if (seekable) Splits.max(dividedUp(bytes, MaxBytes)) else StreamSplits
    dividedUp(bytes, most.min(wanted)).max(1)
  }

  /** Where the split that starts `done` bytes in should end. Ends keep to multiples of `size`, so errors do not add up.
    */
  def end(done: Long, size: Long): Long = (math.round(done.toDouble / size) + 1) * size

  def dividedUp(dividend: Long, divisor: Long): Long = -Math.floorDiv(-dividend, divisor)
}
