package gbx.mvt.repair

import gbx.mvt.Paths

/** Makes valid polygons on the integer grid from any rings. An instance serves one thread.
  *
  * A point is inside where the shells wind round it more often than the holes do, both sums taken without their sign.
  * Shells and holes must therefore have been wound the same way before rounding. Their order means nothing.
  *
  * The result is valid by the OGC's rules and wound as MVT asks: each shell has a positive area and is followed by its
  * holes, which have a negative one. If no two edges cross it covers exactly the inside; otherwise the rings are snap
  * rounded first. A ring that meets no other keeps its first vertex, unless that is in line with its neighbours.
  */
final class PolygonRepair {
  private val pruned = new Paths
  private val snapped = new Paths
  private val polygons = new Paths
  private val graph = new Graph
  private val outline = new Outline
  private val sweep = new Sweep(graph, outline)
  private val tracer = new RingTracer(graph, outline)
  private val rounder = new SnapRounder

  /** Leaves `rings` as they are. The result holds until the next call, and is empty if everything collapsed. */
  def repair(rings: Paths): Paths = {
    Prune(rings, pruned)
    if (pruned.count == 0) pruned
    else if (isSmallShell && SimpleRing.isSimple(pruned.xy, pruned.vertexCount)) {
      SimpleRing.windAsShell(pruned.xy, pruned.vertexCount)
      pruned
    } else {
      if (!findOutline(pruned)) {
        rounder.snap(pruned, snapped)
        if (!findOutline(snapped)) throw new IllegalStateException("Edges still cross after snap rounding.")
      }
      tracer.trace(polygons)
      polygons
    }
  }

  private def isSmallShell: Boolean =
    pruned.count == 1 && !pruned.holes(0) && pruned.vertexCount <= PolygonRepair.SmallRing

  private def findOutline(rings: Paths): Boolean = {
    graph.load(rings)
    sweep.run()
  }
}

object PolygonRepair {

  /** The largest magnitude of a coordinate. A difference is then at most 2^25, and a `turn` at most 2^51. */
  final val MaxCoordinate = 1 << 24

  /** Up to this many vertices, trying every pair of edges is quicker than a sweep. */
  private final val SmallRing = 64
}
