package gbx.mvt.cut

import gbx.bytes.Grow

/** Douglas-Peucker, done once for all zooms. Each vertex gets the squared tolerance at which it stops being needed, so
  * simplifying is a comparison. Vertices are x, y and that rank, which starts at 0. Ranks below `least` stay there.
  */
private final class Ranker {

  /** Spans to split: the first vertex, the last, and how many more levels of splits rank above every zoom. */
  private var stack = new Array[Int](96)
  private var top = 0

  def rankLine(vertices: Array[Double], start: Int, end: Int, least: Double): Unit = {
    vertices(3 * start + 2) = Double.PositiveInfinity
    vertices(3 * (end - 1) + 2) = Double.PositiveInfinity
    push(start, end - 1, 0)
    rankSpans(vertices, start, end, least)
  }

  /** Four vertices always stay, so that a small ring keeps its area. */
  def rankRing(vertices: Array[Double], start: Int, end: Int, least: Double): Unit = {
    vertices(3 * start + 2) = Double.PositiveInfinity
    push(start, end, 2)
    rankSpans(vertices, start, end, least)
  }

  private def push(first: Int, last: Int, levels: Int): Unit = if (last - first >= 2) {
    stack = Grow(stack, top + 3)
    stack(top) = first
    stack(top + 1) = last
    stack(top + 2) = levels
    top += 3
  }

  /** The vertex `end` stands for `start`, which closes a ring. */
  private def rankSpans(vertices: Array[Double], start: Int, end: Int, least: Double): Unit = while (top > 0) {
    top -= 3
    val first = stack(top)
    val last = stack(top + 1)
    val levels = stack(top + 2)
    val a = 3 * first
    val b = 3 * (if (last == end) start else last)
    val dx = vertices(b) - vertices(a)
    val dy = vertices(b + 1) - vertices(a + 1)
    val squaredLength = dx * dx + dy * dy
    val inverse = if (squaredLength > 0) 1 / squaredLength else 0.0

    var furthest = first
    var most = -1.0
    var i = first + 1
    while (i < last) {
      val px = vertices(3 * i) - vertices(a)
      val py = vertices(3 * i + 1) - vertices(a + 1)
      val along = math.max(0.0, math.min((px * dx + py * dy) * inverse, 1.0))
      val distance = (px - along * dx) * (px - along * dx) + (py - along * dy) * (py - along * dy)
      if (distance > most) {
        most = distance
        furthest = i
      }
      i += 1
    }

    if (levels > 0 || most > least) {
      // A vertex never outlasts the two that it was measured against.
      val ceiling = math.min(vertices(a + 2), vertices(b + 2))
      // Zigzags and spirals split at their very end each time, which is quadratic. Splitting in the middle bounds that.
      val span = last - first
      val isLopsided = span > 512 && math.min(furthest - first, last - furthest) < (span >> 6)
      val split = if (isLopsided) first + (span >> 1) else furthest
      vertices(3 * split + 2) = if (levels > 0 && most > 0) ceiling else math.min(most, ceiling)
      push(first, split, levels - 1)
      push(split, last, levels - 1)
    }
  }
}
