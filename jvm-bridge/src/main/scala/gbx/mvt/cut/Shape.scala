package gbx.mvt.cut

import gbx.bytes.Grow
import gbx.geometry.Parts
import gbx.mvt.{FlatGeometry, GeometryType}

/** The projected points, lines or rings of one feature, and the pieces clipped from them, as two stacks. A piece is a
  * range of paths. A path is a range of vertices, which several paths may share. All rings run clockwise.
  */
private final class Shape {
  import Shape._

  var geometryType: Int = GeometryType.Point

  /** x, y and rank. */
  var vertices = new Array[Double](3 * 256)
  var vertexCount = 0
  var pathCount = 0
  private var paths = new Array[Double](Stride * 64)
  private val ranker = new Ranker

  def start(path: Int): Int = paths(Stride * path + Start).toInt
  def end(path: Int): Int = paths(Stride * path + End).toInt
  def min(path: Int, axis: Int): Double = paths(Stride * path + Min + axis)
  def max(path: Int, axis: Int): Double = paths(Stride * path + Max + axis)

  /** As it was before any clipping, and negative for a hole. */
  def area(path: Int): Double = paths(Stride * path + Area)

  /** Its first vertex before any clipping, where a placeholder goes if the path is too small to draw. */
  def anchor(path: Int, axis: Int): Double = paths(Stride * path + Anchor + axis)

  /** Takes the parts of one type, ranked down to the squared tolerance `least`. With 0, every vertex is kept. */
  def load(parts: Parts, wanted: Int, least: Double): Unit = {
    geometryType = wanted
    vertexCount = 0
    pathCount = 0
    var part = 0
    while (part < parts.count) {
      if (GeometryType.ofPart(parts.kinds(part)) == wanted) loadPart(parts, part, least)
      part += 1
    }
  }

  def reserve(count: Int): Unit = vertices = Grow(vertices, 3 * (vertexCount + count))

  /** Room must have been reserved. */
  def addVertex(x: Double, y: Double, rank: Double): Unit = {
    val at = 3 * vertexCount
    vertices(at) = x
    vertices(at + 1) = y
    vertices(at + 2) = rank
    vertexCount += 1
  }

  /** Adds a path that shares another's vertices. */
  def repeatPath(original: Int): Unit = {
    val at = newPath()
    System.arraycopy(paths, Stride * original, paths, at, Stride)
  }

  /** Makes a path of the vertices from `first` on, which were clipped from `original`. */
  def endPath(first: Int, original: Int): Unit = {
    repeatPath(original)
    measure(Stride * (pathCount - 1), first)
  }

  private def loadPart(parts: Parts, part: Int, least: Double): Unit = {
    val first = vertexCount
    project(parts.xy, parts.offsets(part), parts.offsets(part + 1), if (least > 0) 0 else Double.PositiveInfinity)
    val isRing = geometryType == GeometryType.Polygon
    val size = if (isRing) orient(first) else 0.0
    if (least > 0 && isRing) ranker.rankRing(vertices, first, vertexCount, least)
    if (least > 0 && !isRing) ranker.rankLine(vertices, first, vertexCount, least)

    val at = newPath()
    measure(at, first)
    // A hole with no area is still a hole.
    paths(at + Area) = if (parts.kinds(part) == Parts.Hole) -math.max(size, Double.MinPositiveValue) else size
    paths(at + Anchor) = wrapped(vertices(3 * first))
    paths(at + Anchor + 1) = math.min(vertices(3 * first + 1), LastInside)
  }

  private def newPath(): Int = {
    pathCount += 1
    paths = Grow(paths, Stride * pathCount)
    Stride * (pathCount - 1)
  }

  private def measure(at: Int, first: Int): Unit = {
    var minX, maxX = vertices(3 * first)
    var minY, maxY = vertices(3 * first + 1)
    var i = 3 * first + 3
    while (i < 3 * vertexCount) {
      val x = vertices(i)
      val y = vertices(i + 1)
      if (x < minX) minX = x else if (x > maxX) maxX = x
      if (y < minY) minY = y else if (y > maxY) maxY = y
      i += 3
    }
    paths(at + Start) = first
    paths(at + End) = vertexCount
    paths(at + Min) = minX
    paths(at + Min + 1) = minY
    paths(at + Max) = maxX
    paths(at + Max + 1) = maxY
  }

  private def project(xy: Array[Double], from: Int, to: Int, rank: Double): Unit = {
    reserve(to - from)
    var at = 2 * from
    while (at < 2 * to) {
      val x = Projection.worldX(xy(at))
      val y = Projection.worldY(xy(at + 1))
      if (geometryType == GeometryType.Point) addVertex(wrapped(x), math.min(y, LastInside), rank)
      else addVertex(x, y, rank)
      at += 2
    }
  }

  /** Turns the newest ring clockwise about its first vertex, and gives its area. */
  private def orient(first: Int): Double = {
    val signed = FlatGeometry.signedArea(vertices, 3, first, vertexCount)
    var a = 3 * first + 3
    var b = 3 * vertexCount - 3
    while (signed < 0 && a < b) {
      swap(a, b)
      swap(a + 1, b + 1)
      a += 3
      b -= 3
    }
    math.abs(signed)
  }

  private def swap(a: Int, b: Int): Unit = {
    val held = vertices(a)
    vertices(a) = vertices(b)
    vertices(b) = held
  }
}

private object Shape {
  final val X = 0
  final val Y = 1

  private final val Start = 0
  private final val End = 1
  private final val Min = 2
  private final val Max = 4
  private final val Area = 6
  private final val Anchor = 7
  private final val Stride = 9

  /** The world is open to the east and south, so a point on those edges moves just inside. */
  private final val LastInside = 1 - 1.0 / (1L << 52)

  private def wrapped(x: Double): Double = math.min(if (x >= 0 && x <= 1) x else x - math.floor(x), LastInside)
}
