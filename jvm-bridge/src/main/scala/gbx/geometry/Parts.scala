package gbx.geometry

import gbx.bytes.Grow

/** A geometry of any type, flattened to its points, lines and rings in two dimensions, and reused from one feature to
  * the next. No part is empty, a point is a part of its own, and a ring does not repeat its first vertex.
  */
final class Parts {

  /** 0 where the geometry names none. */
  var srid: Int = 0
  var xy: Array[Double] = new Array(256)
  var vertexCount: Int = 0
  var kinds: Array[Int] = new Array(16)

  /** Part `i` has the vertices from `offsets(i)` up to `offsets(i + 1)`. */
  var offsets: Array[Int] = new Array(17)
  var count: Int = 0

  def clear(): Unit = {
    srid = 0
    vertexCount = 0
    count = 0
  }

  def addVertex(x: Double, y: Double): Unit = {
    val at = 2 * vertexCount
    if (at == xy.length) xy = Grow(xy, at + 2)
    xy(at) = x
    xy(at + 1) = y
    vertexCount += 1
  }

  /** Makes a part of the vertices added since the last part, if there are any. */
  def endPart(kind: Int): Unit = if (vertexCount > offsets(count)) {
    if (count == kinds.length) {
      kinds = Grow(kinds, count + 1)
      offsets = Grow(offsets, kinds.length + 1)
    }
    kinds(count) = kind
    count += 1
    offsets(count) = vertexCount
  }
}

object Parts {
  final val Point = 0
  final val Line = 1
  final val Shell = 2

  /** Belongs to the last shell before it. */
  final val Hole = 3
}
