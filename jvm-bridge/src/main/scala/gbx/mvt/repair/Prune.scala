package gbx.mvt.repair

import scala.annotation.tailrec

import gbx.InputError
import gbx.bytes.Grow
import gbx.mvt.Paths
import gbx.mvt.repair.PolygonRepair.MaxCoordinate
import gbx.mvt.repair.Predicates.{turn, turnAt}

private[repair] object Prune {

  /** Copies rings without their repeated vertices, spikes and vertices in line with their neighbours, and without the
    * rings that this leaves with fewer than three. No winding number changes.
    */
  def apply(rings: Paths, into: Paths): Unit = {
    into.clear()
    into.xy = Grow(into.xy, 2 * rings.vertexCount)
    var ring = 0
    while (ring < rings.count) {
      val start = into.vertexCount
      val openEnd = along(rings.xy, rings.offsets(ring), rings.offsets(ring + 1), into.xy, start)
      val end = atJoin(into.xy, start, start, openEnd - 1)
      if (end - start >= 3) {
        into.vertexCount = end
        into.endPath(rings.holes(ring))
      }
      ring += 1
    }
  }

  /** Prunes as if the ring were a line, writing to `xy` from vertex `start`. Gives the end of what it wrote. */
  private def along(source: Array[Int], from: Int, to: Int, xy: Array[Int], start: Int): Int = {
    val first = 2 * start
    var at = first
    var i = from
    while (i < to) {
      val x = source(2 * i)
      val y = source(2 * i + 1)
      if (!(inRange(x) && inRange(y))) throw outOfRange(x, y)
      while (at >= first + 4 && turn(xy(at - 4), xy(at - 3), xy(at - 2), xy(at - 1), x, y) == 0) at -= 2
      if (at == first || xy(at - 2) != x || xy(at - 1) != y) {
        xy(at) = x
        xy(at + 1) = y
        at += 2
      }
      i += 1
    }
    at / 2
  }

  /** Prunes where the ring's last vertex meets its first, moves what is left to `start`, and gives its new end. */
  @tailrec private def atJoin(xy: Array[Int], start: Int, first: Int, last: Int): Int = {
    val count = last + 1 - first
    if (count >= 3 && turnAt(xy, last - 1, last, first) == 0) atJoin(xy, start, first, last - 1)
    else if (count >= 3 && turnAt(xy, last, first, first + 1) == 0) atJoin(xy, start, first + 1, last)
    else {
      if (first > start) System.arraycopy(xy, 2 * first, xy, 2 * start, 2 * count)
      start + count
    }
  }

  private def inRange(coordinate: Int): Boolean = coordinate >= -MaxCoordinate && coordinate <= MaxCoordinate

  private def outOfRange(x: Int, y: Int): InputError =
    new InputError(
      s"A polygon reaches ($x, $y) in tile units, past the limit of $MaxCoordinate either way. " +
        "Clip it to the tile, or use a smaller extent or buffer."
    )
}
