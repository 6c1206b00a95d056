package gbx.mvt.repair

import scala.annotation.tailrec

import gbx.mvt.repair.Graph.Absent
import gbx.mvt.repair.Predicates.{edgesCross, turnAt}

/** Finds the outline of a graph whose edges may touch and overlap, by sweeping a line over its nodes in order. The line
  * leans a little, so a vertical edge is simply the steepest, and "above" an edge is always its left side.
  */
private[repair] final class Sweep(graph: Graph, outline: Outline) {

  /** The edges that the line cuts, from bottom to top. */
  private var active = Array.emptyIntArray
  private var activeCount = 0

  /** The edges that go on from the current node, from bottom to top, one for each direction. */
  private var fan = Array.emptyIntArray
  private var fanCount = 0

  /** The arcs round the current node, anticlockwise: down those that end there, then up those that begin. */
  private var arcsAtNode = Array.emptyIntArray
  private var arcCount = 0

  /** For each active edge: the winding numbers just above it, and its arc or `Absent`. */
  private var shellsAbove = Array.emptyIntArray
  private var holesAbove = Array.emptyIntArray
  private var arcs = Array.emptyIntArray

  /** For each active edge with a face above it, an arc of that face. */
  private var floorAbove = Array.emptyIntArray

  /** Uses the graph up. Gives false, and no usable outline, if two edges cross. */
  def run(): Boolean = {
    if (active.length < graph.capacity) allocate(graph.capacity)
    activeCount = 0
    outline.count = 0
    var node = 0
    while (node < graph.nodeCount && pass(node)) node += 1
    node == graph.nodeCount
  }

  private def pass(node: Int): Boolean = {
    val start = firstNotBelow(node)
    var end = start
    while (end < activeCount && side(active(end), node) == 0) end += 1

    arcCount = 0
    var i = end - 1
    while (i >= start) {
      noteArc(active(i))
      graph.startAt(active(i), node)
      i -= 1
    }
    val firstBegins = arcCount == 0
    gatherFan(node)
    replaceWithFan(start, end)
    val top = start + fanCount
    i = start
    while (i < top) {
      label(active(i), if (i == 0) Absent else active(i - 1))
      noteArc(active(i))
      i += 1
    }
    if (arcCount > 0) outline.join(node, arcsAtNode, arcCount, outline.runsForward(arcsAtNode(0)) == firstBegins)

    // The first edges to cross are neighbours before the line reaches their crossing (Shamos and Hoey).
    !(crossesEdgeBelow(start) || (top > start && crossesEdgeBelow(top)))
  }

  private def noteArc(edge: Int): Unit = if (arcs(edge) != Absent) {
    arcsAtNode(arcCount) = arcs(edge)
    arcCount += 1
  }

  /** Positive where the node is above the edge's line, and 0 where it is on it. */
  private def side(edge: Int, node: Int): Long = turnAt(graph.xy, graph.from(edge), graph.to(edge), node)

  private def firstNotBelow(node: Int): Int = {
    var low = 0
    var high = activeCount
    while (low < high) {
      val middle = (low + high) >>> 1
      if (side(active(middle), node) > 0) low = middle + 1 else high = middle
    }
    low
  }

  private def gatherFan(node: Int): Unit = {
    fanCount = 0
    var edge = graph.firstEdge(node)
    while (edge != Absent) {
      // Read first, since an overlay may move the edge to another node's list.
      val next = graph.nextEdge(edge)
      addToFan(edge, 0, fanCount)
      edge = next
    }
    var kept = 0
    var i = 0
    while (i < fanCount) {
      if (graph.shellWeight(fan(i)) != 0 || graph.holeWeight(fan(i)) != 0) {
        fan(kept) = fan(i)
        kept += 1
      }
      i += 1
    }
    fanCount = kept
  }

  /** The edge's place in the fan is from `low` to `high`. */
  @tailrec private def addToFan(edge: Int, low: Int, high: Int): Unit =
    if (low == high) {
      if (low < fanCount) System.arraycopy(fan, low, fan, low + 1, fanCount - low)
      fan(low) = edge
      fanCount += 1
    } else {
      val middle = (low + high) >>> 1
      val above = side(fan(middle), graph.to(edge))
      if (above > 0) addToFan(edge, middle + 1, high)
      else if (above < 0) addToFan(edge, low, middle)
      else fan(middle) = graph.overlay(fan(middle), edge)
    }

  private def replaceWithFan(start: Int, end: Int): Unit = {
    val growth = fanCount - (end - start)
    if (growth != 0) System.arraycopy(active, end, active, end + growth, activeCount - end)
    activeCount += growth
    System.arraycopy(fan, 0, active, start, fanCount)
  }

  /** Works out what lies above a new active edge from the edge below it, and gives it an arc if it is a border. */
  private def label(edge: Int, below: Int): Unit = {
    val shellsBelow = if (below == Absent) 0 else shellsAbove(below)
    val holesBelow = if (below == Absent) 0 else holesAbove(below)
    val floor = if (below == Absent) Absent else floorAbove(below)
    shellsAbove(edge) = shellsBelow + graph.shellWeight(edge)
    holesAbove(edge) = holesBelow + graph.holeWeight(edge)
    val insideAbove = isInside(shellsAbove(edge), holesAbove(edge))
    val isBorder = insideAbove != isInside(shellsBelow, holesBelow)
    arcs(edge) = if (isBorder) outline.add(if (insideAbove) Absent else floor) else Absent
    floorAbove(edge) = if (isBorder) arcs(edge) else floor
  }

  private def isInside(shellWinding: Int, holeWinding: Int): Boolean = math.abs(shellWinding) > math.abs(holeWinding)

  private def crossesEdgeBelow(index: Int): Boolean = index > 0 && index < activeCount && {
    val lower = active(index - 1)
    val upper = active(index)
    edgesCross(graph.xy, graph.from(lower), graph.to(lower), graph.from(upper), graph.to(upper))
  }

  private def allocate(capacity: Int): Unit = {
    active = new Array(capacity)
    fan = new Array(capacity)
    arcsAtNode = new Array(2 * capacity)
    shellsAbove = new Array(capacity)
    holesAbove = new Array(capacity)
    arcs = new Array(capacity)
    floorAbove = new Array(capacity)
  }
}
