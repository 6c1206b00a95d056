package gbx.mvt.repair

import gbx.bytes.Grow

/** The border between inside and outside, as arcs: straight pieces from node to node with the inside on their left. A
  * face is a connected piece of the inside. Arcs are numbered in the order that the sweep met them.
  */
private[repair] final class Outline {
  var count: Int = 0

  /** The node that each arc leaves. */
  var origin: Array[Int] = new Array(64)

  /** The arc that follows along the same face. */
  var next: Array[Int] = new Array(64)

  /** For an arc with its face below it, an earlier arc of that face. `Absent` for an arc with its face above. */
  var floor: Array[Int] = new Array(64)

  /** Whether the outline passes through the arc's origin more than once. */
  var atJunction: Array[Boolean] = new Array(64)

  def add(floorArc: Int): Int = {
    if (count == origin.length) {
      origin = Grow(origin, count + 1)
      next = Grow(next, count + 1)
      floor = Grow(floor, count + 1)
      atJunction = Grow(atJunction, count + 1)
    }
    floor(count) = floorArc
    count += 1
    count - 1
  }

  /** An arc runs from its lower node to its higher exactly if its face is above it. */
  def runsForward(arc: Int): Boolean = floor(arc) == Graph.Absent

  /** Links the arcs that meet at a node, given anticlockwise. They leave and arrive by turns, and a face lies between
    * each that leaves and the one after it.
    */
  def join(node: Int, arcs: Array[Int], arcCount: Int, firstLeaves: Boolean): Unit = {
    var i = if (firstLeaves) 0 else 1
    while (i < arcCount) {
      val leaving = arcs(i)
      origin(leaving) = node
      atJunction(leaving) = arcCount > 2
      next(arcs(if (i + 1 == arcCount) 0 else i + 1)) = leaving
      i += 2
    }
  }
}
