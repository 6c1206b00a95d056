package gbx.mvt.repair

import java.util.Arrays

import gbx.bytes.Grow
import gbx.mvt.Paths
import gbx.mvt.repair.Graph.Absent
import gbx.mvt.repair.Predicates.turnAt

/** Turns an outline into polygons, one for each face. A ring is named by one of its arcs, and a face by its shell. */
private[repair] final class RingTracer(graph: Graph, outline: Outline) {

  /** For each arc, its face, or `Absent` until it has been walked. */
  private var faces = Array.emptyIntArray

  /** For each ring, the next of its face: the shell leads to the holes. */
  private var nextRing = Array.emptyIntArray

  /** The arcs of the current walk that are in no ring yet. */
  private var trail = Array.emptyIntArray

  /** For each node, where in `trail` the arc that leaves it was put. Stale unless `trail` agrees. */
  private var placeInTrail = Array.emptyIntArray

  /** Uses the outline up. Polygons come in the order of their least vertices. */
  def trace(into: Paths): Unit = {
    val count = outline.count
    reserve(count)
    Arrays.fill(faces, 0, count, Absent)
    var arc = 0
    while (arc < count) {
      if (faces(arc) == Absent) walk(arc)
      arc += 1
    }
    into.clear()
    arc = 0
    while (arc < count) {
      if (faces(arc) == arc) writePolygon(arc, into)
      arc += 1
    }
  }

  /** Follows one connected border of a face from its earliest arc, which has the face above it exactly if the border is
    * the outer one. Wherever the walk comes back to a node, the loop since then becomes a ring of its own, so no ring
    * touches itself.
    */
  private def walk(first: Int): Unit = {
    val origin = outline.origin
    val next = outline.next
    val isOuter = outline.runsForward(first)
    val face = if (isOuter) first else faces(outline.floor(first))
    if (isOuter) nextRing(face) = Absent else addHole(face, first)

    var length = 0
    var arc = first
    while (length == 0 || arc != first) {
      val node = origin(arc)
      val place = placeInTrail(node)
      if (place < length && origin(trail(place)) == node) {
        closeLoop(place, length, first)
        if (place > 0) next(trail(place - 1)) = arc
        length = place
      }
      faces(arc) = face
      placeInTrail(node) = length
      trail(length) = arc
      length += 1
      arc = next(arc)
    }
    closeLoop(0, length, first)
  }

  /** Makes a ring of part of the trail. The ring with the walk's first arc is listed under its face already. */
  private def closeLoop(start: Int, end: Int, first: Int): Unit = {
    val ring = trail(start)
    outline.next(trail(end - 1)) = ring
    if (ring != first) addHole(faces(first), ring)
  }

  private def addHole(face: Int, ring: Int): Unit = {
    nextRing(ring) = nextRing(face)
    nextRing(face) = ring
  }

  private def writePolygon(shell: Int, into: Paths): Unit = {
    var ring = shell
    while (ring != Absent) {
      writeVertices(ring, into)
      into.endPath(hole = ring != shell)
      ring = nextRing(ring)
    }
  }

  /** A vertex in line with its neighbours stays only at a junction. */
  private def writeVertices(ring: Int, into: Paths): Unit = {
    val origin = outline.origin
    val next = outline.next
    val xy = graph.xy
    val last = closingArc(ring)
    var previous = last
    var closed = false
    while (!closed) {
      val arc = next(previous)
      val node = origin(arc)
      if (outline.atJunction(arc) || turnAt(xy, origin(previous), node, origin(next(arc))) != 0) {
        into.addVertex(xy(2 * node), xy(2 * node + 1))
      }
      previous = arc
      closed = arc == last
    }
  }

  /** The arc that reaches whichever of the ring's vertices came first in the input. */
  private def closingArc(ring: Int): Int = {
    def reached(arc: Int): Int = graph.firstVertex(outline.origin(outline.next(arc)))
    var closing = ring
    var arc = outline.next(ring)
    while (arc != ring) {
      if (reached(arc) < reached(closing)) closing = arc
      arc = outline.next(arc)
    }
    closing
  }

  private def reserve(arcCount: Int): Unit = {
    placeInTrail = Grow(placeInTrail, graph.nodeCount)
    faces = Grow(faces, arcCount)
    nextRing = Grow(nextRing, arcCount)
    trail = Grow(trail, arcCount)
  }
}
