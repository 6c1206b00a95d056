package gbx.mvt.repair

import gbx.bytes.Grow
import gbx.mvt.Paths
import gbx.mvt.repair.Predicates.edgesCross

/** Hobby's snap rounding. A pixel is hot if it holds a vertex or a crossing, and every edge is bent through the centre
  * of each hot pixel that it meets. Afterwards edges may touch and coincide but none cross, and none has moved by more
  * than half a unit in x or y.
  *
  * The plane is halved again and again into cells of whole pixels. All that makes a pixel hot, and all that a hot pixel
  * bends, is then among the edges of its own cell. How the plane is divided has no effect on the result.
  */
private[repair] final class SnapRounder {
  import SnapRounder.Few

  private var xy = Array.emptyIntArray

  /** An edge is numbered as the vertex that it leaves; this is the vertex that it reaches. */
  private var successor = Array.emptyIntArray

  /** The edges of the current cell, after those of each cell that contains it. */
  private var edges = Array.emptyIntArray

  /** Below this area only crowded vertices divide a cell, because no division separates edges that run together. */
  private var smallCellArea = 0L
  private val hot = new PixelSet
  private val bends = new Bends

  /** The rings must have no edge of zero length. */
  def snap(rings: Paths, into: Paths): Unit = {
    load(rings)
    val whole = Cell.around(xy, rings.vertexCount)
    smallCellArea = whole.area / rings.vertexCount
    visit(whole, 0, rings.vertexCount)
    into.clear()
    var edge = 0
    while (edge < rings.vertexCount) {
      bends.writeEdge(xy, edge, successor(edge), into)
      edge += 1
      if (edge == rings.offsets(into.count + 1)) into.endPath(rings.holes(into.count))
    }
  }

  private def load(rings: Paths): Unit = {
    val count = rings.vertexCount
    xy = rings.xy
    successor = Grow(successor, count)
    edges = Grow(edges, count)
    bends.reset(count)
    var edge = 0
    while (edge < count) {
      successor(edge) = edge + 1
      edges(edge) = edge
      edge += 1
    }
    var ring = 0
    while (ring < rings.count) {
      successor(rings.offsets(ring + 1) - 1) = rings.offsets(ring)
      ring += 1
    }
  }

  /** Finds the bends within a cell, whose edges are among those from `from` up to `start`. */
  private def visit(cell: Cell, from: Int, start: Int): Unit = {
    edges = Grow(edges, 2 * start - from)
    var end = start
    var vertexCount = 0
    var i = from
    while (i < start) {
      val edge = edges(i)
      val startsInside = cell.contains(xy(2 * edge), xy(2 * edge + 1))
      if (startsInside) vertexCount += 1
      if (startsInside || cell.meets(xy, edge, successor(edge))) {
        edges(end) = edge
        end += 1
      }
      i += 1
    }

    if (end - start > Few && cell.area > 1 && (vertexCount > Few || cell.area > smallCellArea)) {
      visit(cell.firstHalf, start, end)
      visit(cell.secondHalf, start, end)
    } else if (end - start >= 2) {
      findHotPixels(cell, start, end)
      var pixel = 0
      while (pixel < hot.count) {
        bendThrough(hot.x(pixel), hot.y(pixel), start, end)
        pixel += 1
      }
    }
  }

  private def findHotPixels(cell: Cell, start: Int, end: Int): Unit = {
    hot.count = 0
    var i = start
    while (i < end) {
      heat(cell, xy(2 * edges(i)), xy(2 * edges(i) + 1))
      i += 1
    }
    val isOnePixel = cell.area == 1
    i = start
    while (i < end && !(isOnePixel && hot.count > 0)) {
      heatCrossings(cell, edges(i), i + 1, end)
      i += 1
    }
    hot.settle()
  }

  private def heatCrossings(cell: Cell, a: Int, start: Int, end: Int): Unit = {
    val b = successor(a)
    var i = start
    while (i < end) {
      val c = edges(i)
      val d = successor(c)
      if (edgesCross(xy, a, b, c, d)) {
        heat(cell, Pixels.ofCrossing(xy, a, b, c, d, 0), Pixels.ofCrossing(xy, a, b, c, d, 1))
      }
      i += 1
    }
  }

  private def heat(cell: Cell, x: Int, y: Int): Unit = if (cell.contains(x, y)) hot.add(x, y)

  private def bendThrough(x: Int, y: Int, start: Int, end: Int): Unit = {
    def isHere(vertex: Int): Boolean = x == xy(2 * vertex) && y == xy(2 * vertex + 1)
    var i = start
    while (i < end) {
      val a = edges(i)
      val b = successor(a)
      if (Pixels.meets(xy, a, b, x, y) && !isHere(a) && !isHere(b)) bends.add(a, x - xy(2 * a), y - xy(2 * a + 1))
      i += 1
    }
  }
}

private object SnapRounder {

  /** A cell with no more edges than this is searched pair by pair. */
  private final val Few = 24
}
