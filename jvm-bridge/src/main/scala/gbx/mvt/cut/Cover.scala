package gbx.mvt.cut

import gbx.mvt.FlatGeometry

private sealed trait Cover

private object Cover {
  case object Partly extends Cover
  case object Wholly extends Cover
  case object Not extends Cover

  /** How rings that were clipped to a box cover it. Where no edge enters the box, it is all inside or all outside. */
  def apply(shape: Shape, from: Int, to: Int, left: Double, top: Double, right: Double, bottom: Double): Cover = {
    val vertices = shape.vertices

    def runsAlongEdges(path: Int): Boolean = {
      var a = 3 * shape.end(path) - 3
      var b = 3 * shape.start(path)
      var isOnEdge = true
      while (isOnEdge && b < 3 * shape.end(path)) {
        val x = vertices(b)
        val y = vertices(b + 1)
        isOnEdge =
          (x == vertices(a) && (x == left || x == right)) || (y == vertices(a + 1) && (y == top || y == bottom))
        a = b
        b += 3
      }
      isOnEdge
    }

    def winding(path: Int): Double =
      math.floor(
        FlatGeometry.signedArea(
          vertices,
          3,
          shape.start(path),
          shape.end(path)
        ) / ((right - left) * (bottom - top)) + 0.5
      )

    // A ring with no area may lie along an edge, as one beyond the poles does, and still needs its placeholder.
    var path = from
    while (path < to && shape.area(path) != 0 && runsAlongEdges(path)) path += 1
    if (path < to) Partly
    else {
      val (holes, shells) = (from until to).partition(shape.area(_) < 0)
      if (shells.map(winding).sum.abs > holes.map(winding).sum.abs) Wholly else Not
    }
  }
}
