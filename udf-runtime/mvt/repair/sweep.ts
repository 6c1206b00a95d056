import { type Graph, NONE } from "./graph.js";
import type { Outline } from "./outline.js";
import { edgesCross, turnAt } from "./predicates.js";

/** Up to this many edges, a loop moves them faster than `copyWithin`. */
const SHORT_MOVE = 24;

function isInside(shellWinding: number, holeWinding: number): boolean {
  return Math.abs(shellWinding) > Math.abs(holeWinding);
}

/**
 * Finds the outline of a graph whose edges may touch and overlap, by sweeping a line over its nodes in order. The line
 * leans a little, so a vertical edge is simply the steepest, and "above" an edge is always its left side.
 */
export class Sweep {
  /** The edges that the line cuts, from bottom to top. */
  private active = new Int32Array(0);
  private activeCount = 0;
  /** The edges that go on from the current node, from bottom to top, one for each direction. */
  private fan = new Int32Array(0);
  private fanCount = 0;
  private arcsAtNode = new Int32Array(0);

  /** For each active edge: the winding numbers just above it, and its arc or NONE. */
  private shellsAbove = new Int32Array(0);
  private holesAbove = new Int32Array(0);
  private arc = new Int32Array(0);
  /** For each active edge with a face above it, an arc of that face. */
  private floorAbove = new Int32Array(0);

  constructor(
    private readonly graph: Graph,
    private readonly outline: Outline,
  ) {}

  /** Uses the graph up. Gives false, and no usable outline, if two edges cross. */
  run(): boolean {
    if (this.active.length < this.graph.capacity) this.allocate(this.graph.capacity);
    this.activeCount = 0;
    this.outline.count = 0;
    for (let node = 0; node < this.graph.nodeCount; node++) {
      if (!this.pass(node)) return false;
    }
    return true;
  }

  private pass(node: number): boolean {
    const { active, graph } = this;
    const start = this.firstNotBelow(node);
    let end = start;
    while (end < this.activeCount && this.side(active[end], node) === 0) end++;

    // Arcs go round the node anticlockwise: down those that end here, then up those that begin.
    let arcCount = 0;
    for (let i = end - 1; i >= start; i--) {
      const edge = active[i];
      if (this.arc[edge] !== NONE) this.arcsAtNode[arcCount++] = this.arc[edge];
      graph.startAt(edge, node);
    }
    const endingCount = arcCount;
    this.gatherFan(node);
    this.replaceWithFan(start, end);
    const top = start + this.fanCount;
    for (let i = start; i < top; i++) {
      const arc = this.label(active[i], i === 0 ? NONE : active[i - 1]);
      if (arc !== NONE) this.arcsAtNode[arcCount++] = arc;
    }
    if (arcCount > 0) {
      const firstBegins = endingCount === 0;
      this.outline.join(node, this.arcsAtNode, arcCount, this.outline.runsForward(this.arcsAtNode[0]) === firstBegins);
    }

    // The first edges to cross are neighbours before the line reaches their crossing (Shamos and Hoey).
    return !(this.crossesEdgeBelow(start) || (top > start && this.crossesEdgeBelow(top)));
  }

  /** Positive where the node is above the edge's line, and 0 where it is on it. */
  private side(edge: number, node: number): number {
    return turnAt(this.graph.xy, this.graph.from[edge], this.graph.to[edge], node);
  }

  private firstNotBelow(node: number): number {
    let low = 0;
    let high = this.activeCount;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.side(this.active[middle], node) > 0) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  private gatherFan(node: number): void {
    const { fan, graph } = this;
    this.fanCount = 0;
    let edge = graph.firstEdge[node];
    while (edge !== NONE) {
      // Read first, since an overlay may move the edge to another node's list.
      const next = graph.nextEdge[edge];
      this.addToFan(edge);
      edge = next;
    }
    let kept = 0;
    for (let i = 0; i < this.fanCount; i++) {
      if (graph.shellWeight[fan[i]] !== 0 || graph.holeWeight[fan[i]] !== 0) fan[kept++] = fan[i];
    }
    this.fanCount = kept;
  }

  private addToFan(edge: number): void {
    const fan = this.fan;
    let low = 0;
    let high = this.fanCount;
    while (low < high) {
      const middle = (low + high) >> 1;
      const side = this.side(fan[middle], this.graph.to[edge]);
      if (side === 0) {
        fan[middle] = this.graph.overlay(fan[middle], edge);
        return;
      }
      if (side > 0) low = middle + 1;
      else high = middle;
    }
    move(fan, low, this.fanCount++, 1);
    fan[low] = edge;
  }

  private replaceWithFan(start: number, end: number): void {
    const growth = this.fanCount - (end - start);
    if (growth !== 0) move(this.active, end, this.activeCount, growth);
    this.activeCount += growth;
    for (let i = 0; i < this.fanCount; i++) this.active[start + i] = this.fan[i];
  }

  /** Works out what lies above a new active edge from the edge below it, and gives its arc or NONE. */
  private label(edge: number, below: number): number {
    const shellsBelow = below === NONE ? 0 : this.shellsAbove[below];
    const holesBelow = below === NONE ? 0 : this.holesAbove[below];
    const floor = below === NONE ? NONE : this.floorAbove[below];
    this.shellsAbove[edge] = shellsBelow + this.graph.shellWeight[edge];
    this.holesAbove[edge] = holesBelow + this.graph.holeWeight[edge];
    const insideAbove = isInside(this.shellsAbove[edge], this.holesAbove[edge]);
    const arc = insideAbove === isInside(shellsBelow, holesBelow) ? NONE : this.outline.add(insideAbove ? NONE : floor);
    this.arc[edge] = arc;
    this.floorAbove[edge] = arc === NONE ? floor : arc;
    return arc;
  }

  private crossesEdgeBelow(index: number): boolean {
    if (index === 0 || index === this.activeCount) return false;
    const { xy, from, to } = this.graph;
    const lower = this.active[index - 1];
    const upper = this.active[index];
    return edgesCross(xy, from[lower], to[lower], from[upper], to[upper]);
  }

  private allocate(capacity: number): void {
    this.active = new Int32Array(capacity);
    this.fan = new Int32Array(capacity);
    this.arcsAtNode = new Int32Array(2 * capacity);
    this.shellsAbove = new Int32Array(capacity);
    this.holesAbove = new Int32Array(capacity);
    this.arc = new Int32Array(capacity);
    this.floorAbove = new Int32Array(capacity);
  }
}

function move(edges: Int32Array, start: number, end: number, by: number): void {
  if (end - start > SHORT_MOVE) edges.copyWithin(start + by, start, end);
  else if (by > 0) for (let i = end - 1; i >= start; i--) edges[i + by] = edges[i];
  else for (let i = start; i < end; i++) edges[i + by] = edges[i];
}
