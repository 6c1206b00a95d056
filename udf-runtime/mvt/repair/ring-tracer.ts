import type { Paths } from "../paths.js";
import { type Graph, NONE } from "./graph.js";
import type { Outline } from "./outline.js";
import { turnAt } from "./predicates.js";

/** Turns an outline into polygons, one for each face. A ring is named by one of its arcs, and a face by its shell. */
export class RingTracer {
  /** For each arc, its face, or NONE until it has been walked. */
  private face = new Int32Array(0);
  /** For each ring, the next of its face: the shell leads to the holes. */
  private nextRing = new Int32Array(0);
  /** The arcs of the current walk that are in no ring yet. */
  private trail = new Int32Array(0);
  /** For each node, where in `trail` the arc that leaves it was put. Stale unless `trail` agrees. */
  private placeInTrail = new Int32Array(0);

  constructor(
    private readonly graph: Graph,
    private readonly outline: Outline,
  ) {}

  /** Uses the outline up. Polygons come in the order of their least vertices. */
  trace(into: Paths): void {
    const count = this.outline.count;
    this.reserve(count);
    for (let arc = 0; arc < count; arc++) this.face[arc] = NONE;
    for (let arc = 0; arc < count; arc++) {
      if (this.face[arc] === NONE) this.walk(arc);
    }
    into.clear();
    for (let shell = 0; shell < count; shell++) {
      if (this.face[shell] !== shell) continue;
      for (let ring = shell; ring !== NONE; ring = this.nextRing[ring]) this.write(ring, ring !== shell, into);
    }
  }

  /**
   * Follows one connected border of a face from its earliest arc, which has the face above it exactly if the border is
   * the outer one. Wherever the walk comes back to a node, the loop since then becomes a ring of its own, so no ring touches
   * itself.
   */
  private walk(first: number): void {
    const { origin, next, floor } = this.outline;
    const { trail, placeInTrail } = this;
    const isOuter = this.outline.runsForward(first);
    const face = isOuter ? first : this.face[floor[first]];
    if (isOuter) this.nextRing[face] = NONE;
    else this.addHole(face, first);

    let length = 0;
    let arc = first;
    do {
      const node = origin[arc];
      const place = placeInTrail[node];
      if (place < length && origin[trail[place]] === node) {
        this.closeLoop(place, length, first);
        if (place > 0) next[trail[place - 1]] = arc;
        length = place;
      }
      this.face[arc] = face;
      placeInTrail[node] = length;
      trail[length++] = arc;
      arc = next[arc];
    } while (arc !== first);
    this.closeLoop(0, length, first);
  }

  /** Makes a ring of part of the trail. The ring with the walk's first arc is listed under its face already. */
  private closeLoop(start: number, end: number, first: number): void {
    const ring = this.trail[start];
    this.outline.next[this.trail[end - 1]] = ring;
    if (ring !== first) this.addHole(this.face[first], ring);
  }

  private addHole(face: number, ring: number): void {
    this.nextRing[ring] = this.nextRing[face];
    this.nextRing[face] = ring;
  }

  /** Starts at the vertex that came first in the input. A vertex in line with its neighbours stays only at a junction. */
  private write(ring: number, hole: boolean, into: Paths): void {
    const { origin, next, atJunction } = this.outline;
    const { xy, firstVertex } = this.graph;
    let last = ring;
    for (let arc = next[ring]; arc !== ring; arc = next[arc]) {
      if (firstVertex[origin[next[arc]]] < firstVertex[origin[next[last]]]) last = arc;
    }
    let previous = last;
    do {
      const arc = next[previous];
      const node = origin[arc];
      if (atJunction[arc] === 1 || turnAt(xy, origin[previous], node, origin[next[arc]]) !== 0) {
        into.addVertex(xy[2 * node], xy[2 * node + 1]);
      }
      previous = arc;
    } while (previous !== last);
    into.endPath(hole);
  }

  private reserve(arcCount: number): void {
    if (this.placeInTrail.length < this.graph.capacity) this.placeInTrail = new Int32Array(this.graph.capacity);
    if (this.face.length >= arcCount) return;
    const capacity = Math.max(arcCount, 2 * this.face.length);
    this.face = new Int32Array(capacity);
    this.nextRing = new Int32Array(capacity);
    this.trail = new Int32Array(capacity);
  }
}
