package gbx.mvt.assemble

/** What one task has sent to a tile that may be thinned.
  *
  * A thinned tile keeps the longest run of pieces, by priority, that fits. So whoever has sent pieces that alone would
  * not fit can hold back all of lower priority, and the tile comes out the same however the features were partitioned.
  */
private final class Crowd(budget: Long) {

  /** Priorities are counted in eighths of an octave, downwards from 1. */
  private final val Bins = 256

  var dropped = 0L
  private var sentBytes = 0L

  /** The least bytes of the pieces sent since the tile became busy, by their priority. */
  private var bins = Array.emptyLongArray

  /** The first bin that is still sent, and the bytes from it on. */
  private var cutOff = 0
  private var wantedBytes = 0L

  /** Until then nothing is counted by priority, and no tile under this one is worth watching. */
  def isBusy: Boolean = bins.length > 0

  /** Whether to send a piece. One that is not sent is counted. */
  def admits(priority: Double, leastBytes: Int): Boolean = {
    val bin = math.min(Bins - 1, (0x3f800000 - java.lang.Float.floatToRawIntBits(priority.toFloat)) >> 20)
    val isSent = bin >= cutOff
    if (!isSent) dropped += 1
    else if (isBusy) {
      bins(bin) += leastBytes
      wantedBytes += leastBytes
      while (wantedBytes - bins(cutOff) > budget) {
        wantedBytes -= bins(cutOff)
        cutOff += 1
      }
    } else {
      sentBytes += leastBytes
      if (8 * sentBytes > budget) bins = new Array(Bins)
    }
    isSent
  }
}
