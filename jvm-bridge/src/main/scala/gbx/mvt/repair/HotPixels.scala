package gbx.mvt.repair

import java.util.Arrays

import gbx.bytes.Grow
import gbx.mvt.repair.Predicates.{bothBeyond, turnAt}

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

/** The pixel (x, y) reaches from x - 1/2 up to but not including x + 1/2, and likewise in y. */
private[repair] object Pixels {

  /** Whether the edge a-b has a point in the pixel (x, y). */
  def meets(xy: Array[Int], a: Int, b: Int, x: Int, y: Int): Boolean =
    !bothBeyond(xy(2 * a), xy(2 * b), x, x) && !bothBeyond(xy(2 * a + 1), xy(2 * b + 1), y, y) && {
      val dx = (xy(2 * b) - xy(2 * a)).toLong
      val dy = (xy(2 * b + 1) - xy(2 * a + 1)).toLong
      val offset = 2 * (dx * (y - xy(2 * a + 1)) - dy * (x - xy(2 * a)))
      // Of its corners, a pixel owns only the one with the least x and y.
      math.abs(offset) < math.abs(dx) + math.abs(dy) || offset == dx - dy
    }

  /** The x (axis 0) or y (axis 1) of the pixel in which the edges a-b and c-d cross. */
  def ofCrossing(xy: Array[Int], a: Int, b: Int, c: Int, d: Int, axis: Int): Int = {
    val before = math.abs(turnAt(xy, c, d, a))
    val whole = before + math.abs(turnAt(xy, c, d, b))
    val start = xy(2 * a + axis)
    start + roundedShare(xy(2 * b + axis) - start, before, whole)
  }

  /** `length * part / whole`, rounded exactly, with halves going up. */
  private def roundedShare(length: Int, part: Long, whole: Long): Int = {
    val estimate = (length * (part.toDouble / whole.toDouble)).toInt
    // Both products may overflow, but their difference is at most about `whole`, and so comes out right.
    val remainder = length * part - estimate * whole
    estimate + Math.floorDiv(2 * remainder + whole, 2 * whole).toInt
  }
}
