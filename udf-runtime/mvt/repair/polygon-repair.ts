import { Paths } from "../paths.js";
import { Graph } from "./graph.js";
import { Outline } from "./outline.js";
import { pruneRings } from "./prune.js";
import { RingTracer } from "./ring-tracer.js";
import { isSimpleRing, windAsShell } from "./simple-ring.js";
import { SnapRounder } from "./snap-rounder.js";
import { Sweep } from "./sweep.js";

export { MAX_COORDINATE } from "./predicates.js";

/** Up to this many vertices, trying every pair of edges is quicker than a sweep. */
const SMALL_RING = 64;

/**
 * Makes valid polygons on the integer grid from any rings.
 *
 * A point is inside where the shells wind round it more often than the holes do, both sums taken without their sign.
 * Shells and holes must therefore have been wound the same way before rounding. Their order means nothing.
 *
 * The result is valid by the OGC's rules and wound as MVT asks: each shell has a positive area and is followed by its
 * holes, which have a negative one. If no two edges cross it covers exactly the inside; otherwise the rings are snap
 * rounded first. A ring that meets no other keeps its first vertex, unless that is in line with its neighbours.
 */
export class PolygonRepair {
  private readonly pruned = new Paths();
  private readonly snapped = new Paths();
  private readonly polygons = new Paths();
  private readonly graph = new Graph();
  private readonly outline = new Outline();
  private readonly sweep = new Sweep(this.graph, this.outline);
  private readonly tracer = new RingTracer(this.graph, this.outline);
  private readonly rounder = new SnapRounder();

  /** Leaves `rings` as they are. The result holds until the next call, and is empty if everything collapsed. */
  repair(rings: Paths): Paths {
    const pruned = this.pruned;
    pruneRings(rings, pruned);
    if (pruned.count === 0) return pruned;

    const isSmallShell = pruned.count === 1 && pruned.holes[0] === 0 && pruned.vertexCount <= SMALL_RING;
    if (isSmallShell && isSimpleRing(pruned.xy, pruned.vertexCount)) {
      windAsShell(pruned.xy, pruned.vertexCount);
      return pruned;
    }

    if (!this.findOutline(pruned)) {
      this.rounder.snap(pruned, this.snapped);
      if (!this.findOutline(this.snapped)) throw new Error("Edges still cross after snap rounding.");
    }
    this.tracer.trace(this.polygons);
    return this.polygons;
  }

  private findOutline(rings: Paths): boolean {
    this.graph.load(rings);
    return this.sweep.run();
  }
}
