package gbx.mvt

import gbx.bytes.Grow

/** Lines or rings in whole tile units, reused from one feature to the next. A ring does not repeat its first vertex. */
final class Paths {
  var xy: Array[Int] = new Array(256)
  var vertexCount: Int = 0
  var holes: Array[Boolean] = new Array(16)

  /** Path `i` has the vertices from `offsets(i)` up to `offsets(i + 1)`. */
  var offsets: Array[Int] = new Array(17)
  var count: Int = 0

  def clear(): Unit = {
    vertexCount = 0
    count = 0
  }

  def addVertex(x: Int, y: Int): Unit = {
    val at = 2 * vertexCount
    if (at == xy.length) xy = Grow(xy, at + 2)
    xy(at) = x
    xy(at + 1) = y
    vertexCount += 1
  }

  /** Adds a vertex to the open path, unless it repeats the last one. */
  def lineTo(x: Int, y: Int): Unit = {
    val last = 2 * vertexCount - 2
    if (openLength == 0 || xy(last) != x || xy(last + 1) != y) addVertex(x, y)
  }

  /** The vertices added since the last path. */
  def openLength: Int = vertexCount - offsets(count)

  /** Makes a line of the vertices added since the last path, if there are enough. */
  def endLine(): Unit = if (openLength > 1) endPath() else abandonPath()

  /** Adds a rectangle, wound as a shell. */
  def addRectangle(left: Int, top: Int, right: Int, bottom: Int): Unit = {
    addVertex(left, top)
    addVertex(right, top)
    addVertex(right, bottom)
    addVertex(left, bottom)
    endPath()
  }

  /** Makes a path of the vertices added since the last path. */
  def endPath(hole: Boolean = false): Unit = {
    if (count == holes.length) {
      holes = Grow(holes, count + 1)
      offsets = Grow(offsets, holes.length + 1)
    }
    holes(count) = hole
    count += 1
    offsets(count) = vertexCount
  }

  /** Forgets the vertices added since the last path. */
  def abandonPath(): Unit = vertexCount = offsets(count)
}
