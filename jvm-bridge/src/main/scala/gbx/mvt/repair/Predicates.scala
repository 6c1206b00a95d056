package gbx.mvt.repair

/** Exact tests on whole coordinates. Throughout this package y is taken to point up, so that a ring of positive area
  * runs anticlockwise with its inside on the left.
  */
private[repair] object Predicates {

  /** Twice the signed area of the triangle a, b, c: positive where c is left of the line from a to b. */
  def turn(ax: Int, ay: Int, bx: Int, by: Int, cx: Int, cy: Int): Long =
    (bx - ax).toLong * (cy - ay) - (by - ay).toLong * (cx - ax)

  /** `turn` for three vertices of one array. */
  def turnAt(xy: Array[Int], a: Int, b: Int, c: Int): Long =
    turn(xy(2 * a), xy(2 * a + 1), xy(2 * b), xy(2 * b + 1), xy(2 * c), xy(2 * c + 1))

  /** 1 where c and d are on one side of the line a-b, -1 where it parts them, and 0 where either is on it. The product
    * of the turns themselves would overflow.
    */
  def sameSide(xy: Array[Int], a: Int, b: Int, c: Int, d: Int): Int =
    java.lang.Long.signum(turnAt(xy, a, b, c)) * java.lang.Long.signum(turnAt(xy, a, b, d))

  /** Whether the edges a-b and c-d cross at one point that is an end of neither. */
  def edgesCross(xy: Array[Int], a: Int, b: Int, c: Int, d: Int): Boolean =
    sameSide(xy, a, b, c, d) < 0 && sameSide(xy, c, d, a, b) < 0

  /** Whether `a` and `b` are both below `low`, or both above `high`. */
  def bothBeyond(a: Int, b: Int, low: Int, high: Int): Boolean = (a < low && b < low) || (a > high && b > high)
}
