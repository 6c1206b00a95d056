package gbx.mvt.repair

import gbx.mvt.Paths

/** Rings as nodes and edges. Nodes are the distinct vertices, numbered by x and then by y. Every edge runs from its
  * lower node to its higher, and its weights say how many more shells and holes run that way than the other.
  */
private[repair] final class Graph {
  var nodeCount: Int = 0
  var xy: Array[Int] = Array.emptyIntArray

  /** The first of the rings' vertices that lies on each node. */
  var firstVertex: Array[Int] = Array.emptyIntArray

  /** Heads of the lists, linked by `nextEdge`, of the edges that start at each node. */
  var firstEdge: Array[Int] = Array.emptyIntArray

  /** Edges are numbered as the vertices that they came from. */
  var from: Array[Int] = Array.emptyIntArray
  var to: Array[Int] = Array.emptyIntArray
  var shellWeight: Array[Int] = Array.emptyIntArray
  var holeWeight: Array[Int] = Array.emptyIntArray
  var nextEdge: Array[Int] = Array.emptyIntArray

  private var keys = Array.emptyLongArray
  private var order = Array.emptyIntArray
  private var spareOrder = Array.emptyIntArray
  private var nodeOfVertex = Array.emptyIntArray

  /** The most nodes, and the most edges, that there is room for. */
  def capacity: Int = from.length

  def load(rings: Paths): Unit = {
    if (rings.vertexCount > capacity) allocate(math.max(rings.vertexCount, 2 * capacity))
    numberNodes(rings.xy, rings.vertexCount)
    var ring = 0
    while (ring < rings.count) {
      addRing(rings.offsets(ring), rings.offsets(ring + 1), rings.holes(ring))
      ring += 1
    }
  }

  /** Lists the edge as starting at `node`, unless that leaves it no length. */
  def startAt(edge: Int, node: Int): Unit = if (to(edge) != node) {
    from(edge) = node
    nextEdge(edge) = firstEdge(node)
    firstEdge(node) = edge
  }

  /** Of two edges that leave one node in one direction, gives the shorter with the weights of both. What remains of the
    * longer then starts where the shorter ends.
    */
  def overlay(a: Int, b: Int): Int = {
    val shorter = if (to(a) <= to(b)) a else b
    val longer = if (shorter == a) b else a
    shellWeight(shorter) += shellWeight(longer)
    holeWeight(shorter) += holeWeight(longer)
    startAt(longer, to(shorter))
    shorter
  }

  private def addRing(start: Int, end: Int, hole: Boolean): Unit = {
    var edge = start
    while (edge < end) {
      val a = nodeOfVertex(edge)
      val b = nodeOfVertex(if (edge + 1 == end) start else edge + 1)
      val direction = if (a < b) 1 else -1
      to(edge) = math.max(a, b)
      shellWeight(edge) = if (hole) 0 else direction
      holeWeight(edge) = if (hole) direction else 0
      startAt(edge, math.min(a, b))
      edge += 1
    }
  }

  private def numberNodes(vertices: Array[Int], vertexCount: Int): Unit = {
    var i = 0
    while (i < vertexCount) {
      keys(i) = PairKey(vertices(2 * i), vertices(2 * i + 1))
      i += 1
    }
    val sorted = KeyOrder(keys, vertexCount, order, spareOrder)
    var node = -1
    i = 0
    while (i < vertexCount) {
      val vertex = sorted(i)
      if (i == 0 || keys(vertex) != keys(sorted(i - 1))) {
        node += 1
        xy(2 * node) = vertices(2 * vertex)
        xy(2 * node + 1) = vertices(2 * vertex + 1)
        firstVertex(node) = vertex
        firstEdge(node) = Graph.Absent
      }
      nodeOfVertex(vertex) = node
      i += 1
    }
    nodeCount = node + 1
  }

  private def allocate(size: Int): Unit = {
    xy = new Array(2 * size)
    firstVertex = new Array(size)
    firstEdge = new Array(size)
    from = new Array(size)
    to = new Array(size)
    shellWeight = new Array(size)
    holeWeight = new Array(size)
    nextEdge = new Array(size)
    keys = new Array(size)
    order = new Array(size)
    spareOrder = new Array(size)
    nodeOfVertex = new Array(size)
  }
}

private[repair] object Graph {

  /** In place of the number of an edge, an arc or a ring. */
  final val Absent = -1
}
