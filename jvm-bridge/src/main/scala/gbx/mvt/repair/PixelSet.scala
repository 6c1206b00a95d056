package gbx.mvt.repair

import java.util.Arrays

import gbx.bytes.Grow

/** A set of pixels. It may hold repeats until it is settled. */
private[repair] final class PixelSet {
  var count: Int = 0
  private var keys = new Array[Long](256)

  def add(x: Int, y: Int): Unit = {
    if (count == keys.length) {
      settle()
      keys = Grow(keys, 2 * count)
    }
    keys(count) = PairKey(x, y)
    count += 1
  }

  /** Orders the pixels by x and then y, and removes repeats. */
  def settle(): Unit = {
    Arrays.sort(keys, 0, count)
    var kept = 0
    var i = 0
    while (i < count) {
      if (kept == 0 || keys(i) != keys(kept - 1)) {
        keys(kept) = keys(i)
        kept += 1
      }
      i += 1
    }
    count = kept
  }

  def x(index: Int): Int = PairKey.x(keys(index))

  def y(index: Int): Int = PairKey.y(keys(index))
}
