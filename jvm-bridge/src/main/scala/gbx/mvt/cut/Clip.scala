package gbx.mvt.cut

import gbx.mvt.GeometryType

/** Clipping to a stripe between two parallel lines. Two stripes make a tile. */
private object Clip {

  /** Pushes what lies from `low` to `high` of the paths `from` up to `to`. A point at `high` is outside. */
  def apply(shape: Shape, from: Int, to: Int, axis: Int, low: Double, high: Double): Unit = {
    var path = from
    while (path < to) {
      val min = shape.min(path, axis)
      val max = shape.max(path, axis)
      val isOutside = max < low || min > high || (min == high && shape.geometryType == GeometryType.Point)
      if (min >= low && max <= high && !isOutside) shape.repeatPath(path)
      else if (!isOutside) clipPath(shape, path, axis, low, high)
      path += 1
    }
  }

  /** Replaces the shape's paths by their pieces in each copy of the world, moved into the middle one. Gives the first.
    */
  def wrap(shape: Shape): Int = {
    val count = shape.pathCount
    var min = 0.0
    var max = 1.0
    var original = 0
    while (original < count) {
      min = math.min(min, shape.min(original, Shape.X))
      max = math.max(max, shape.max(original, Shape.X))
      original += 1
    }
    if (min == 0 && max == 1) 0
    else {
      for (world <- math.floor(min).toInt until math.ceil(max).toInt) wrapWorld(shape, count, world)
      count
    }
  }

  private def wrapWorld(shape: Shape, count: Int, world: Int): Unit = {
    val from = shape.pathCount
    Clip(shape, 0, count, Shape.X, world, world + 1)
    val to = shape.pathCount
    // Each copy is written over the piece that it was made from, whose vertices another world may share.
    shape.pathCount = from
    for (path <- from until to) {
      val first = shape.vertexCount
      shape.reserve(shape.end(path) - shape.start(path))
      for (at <- 3 * shape.start(path) until 3 * shape.end(path) by 3) {
        shape.addVertex(shape.vertices(at) - world, shape.vertices(at + 1), shape.vertices(at + 2))
      }
      shape.endPath(first, path)
    }
  }

  /** A line ends where it leaves the stripe. A ring runs along the edge to where it comes back (Sutherland-Hodgman),
    * which keeps every winding number inside the stripe and leaves overlapping edges for the repair to remove.
    */
  private def clipPath(shape: Shape, path: Int, axis: Int, low: Double, high: Double): Unit = {
    val isRing = shape.geometryType == GeometryType.Polygon
    val first = 3 * shape.start(path)
    val last = 3 * shape.end(path) - 3
    // An edge adds two vertices at most.
    shape.reserve(2 * (shape.end(path) - shape.start(path)) + 1)
    val vertices = shape.vertices
    var start = shape.vertexCount

    var a = first
    while (a <= last) {
      val from = vertices(a + axis)
      if (from >= low && from <= high) shape.addVertex(vertices(a), vertices(a + 1), vertices(a + 2))
      if (a < last || isRing) {
        val b = if (a == last) first else a + 3
        val to = vertices(b + axis)
        if (from < low && to >= low) addCrossing(shape, a, b, axis, low)
        else if (from > high && to <= high) addCrossing(shape, a, b, axis, high)

        if ((to < low && from >= low) || (to > high && from <= high)) {
          addCrossing(shape, a, b, axis, if (to < low) low else high)
          if (!isRing) {
            shape.endPath(start, path)
            start = shape.vertexCount
          }
        }
      }
      a += 3
    }
    if (shape.vertexCount > start) shape.endPath(start, path)
  }

  /** No simplification removes a crossing, so neighbouring tiles meet. */
  private def addCrossing(shape: Shape, a: Int, b: Int, axis: Int, edge: Double): Unit = {
    val vertices = shape.vertices
    val other = 1 - axis
    val along = (edge - vertices(a + axis)) / (vertices(b + axis) - vertices(a + axis))
    val across = vertices(a + other) + along * (vertices(b + other) - vertices(a + other))
    if (axis == Shape.X) shape.addVertex(edge, across, Double.PositiveInfinity)
    else shape.addVertex(across, edge, Double.PositiveInfinity)
  }
}
