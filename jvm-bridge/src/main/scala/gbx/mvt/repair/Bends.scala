package gbx.mvt.repair

import java.util.Arrays

import gbx.bytes.Grow
import gbx.mvt.Paths

/** The points that each edge is to be bent through, gathered in any order. */
private[repair] final class Bends {

  /** For each edge, the head of a list of its bends, linked by `next`. Bends count from 1, and 0 ends a list. */
  private var first = Array.emptyIntArray
  private var next = new Array[Int](64)

  /** How far each bend is from the start of its edge in x and y, as a key that orders bends along the edge. */
  private var keys = new Array[Long](64)
  private var count = 0
  private var keysOfEdge = new Array[Long](64)

  def reset(edgeCount: Int): Unit = {
    first = Grow(first, edgeCount)
    Arrays.fill(first, 0, edgeCount, 0)
    count = 0
  }

  /** Adds the point that lies (dx, dy) from the start of the edge. */
  def add(edge: Int, dx: Int, dy: Int): Unit = {
    count += 1
    if (count == next.length) {
      next = Grow(next, count + 1)
      keys = Grow(keys, count + 1)
    }
    keys(count) = PairKey(math.abs(dx), math.abs(dy))
    next(count) = first(edge)
    first(edge) = count
  }

  /** Writes the start of the edge, and then its bends in order on the way to the vertex `towards`. */
  def writeEdge(xy: Array[Int], edge: Int, towards: Int, into: Paths): Unit = {
    val x = xy(2 * edge)
    val y = xy(2 * edge + 1)
    val signX = if (xy(2 * towards) < x) -1 else 1
    val signY = if (xy(2 * towards + 1) < y) -1 else 1
    into.addVertex(x, y)
    val found = gather(edge)
    var i = 0
    while (i < found) {
      into.addVertex(x + signX * PairKey.x(keysOfEdge(i)), y + signY * PairKey.y(keysOfEdge(i)))
      i += 1
    }
  }

  /** Sorts the edge's bends into `keysOfEdge`, and gives their number. */
  private def gather(edge: Int): Int = {
    var found = 0
    var bend = first(edge)
    while (bend != 0) {
      if (found == keysOfEdge.length) keysOfEdge = Grow(keysOfEdge, found + 1)
      keysOfEdge(found) = keys(bend)
      found += 1
      bend = next(bend)
    }
    if (found > 1) Arrays.sort(keysOfEdge, 0, found)
    found
  }
}
