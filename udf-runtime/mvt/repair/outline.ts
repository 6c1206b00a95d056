import { grown } from "../../bytes/grow.js";
import { NONE } from "./graph.js";

/**
 * The border between inside and outside, as arcs: straight pieces from node to node with the inside on their left.
 * A face is a connected piece of the inside. Arcs are numbered in the order that the sweep met them.
 */
export class Outline {
  count = 0;
  /** The node that each arc leaves. */
  origin: Int32Array = new Int32Array(64);
  /** The arc that follows along the same face. */
  next: Int32Array = new Int32Array(64);
  /** For an arc with its face below it, an earlier arc of that face. NONE for an arc with its face above. */
  floor: Int32Array = new Int32Array(64);
  /** 1 where the outline passes through the arc's origin more than once. */
  atJunction: Uint8Array = new Uint8Array(64);

  add(floor: number): number {
    if (this.count === this.origin.length) {
      this.origin = grown(this.origin, this.count + 1);
      this.next = grown(this.next, this.count + 1);
      this.floor = grown(this.floor, this.count + 1);
      this.atJunction = grown(this.atJunction, this.count + 1);
    }
    this.floor[this.count] = floor;
    return this.count++;
  }

  /** An arc runs from its lower node to its higher exactly if its face is above it. */
  runsForward(arc: number): boolean {
    return this.floor[arc] === NONE;
  }

  /**
   * Links the `count` arcs that meet at a node, given anticlockwise. They leave and arrive by turns, and a face lies
   * between each that leaves and the one after it.
   */
  join(node: number, arcs: Int32Array, count: number, firstLeaves: boolean): void {
    for (let i = firstLeaves ? 0 : 1; i < count; i += 2) {
      const leaving = arcs[i];
      this.origin[leaving] = node;
      this.atJunction[leaving] = count > 2 ? 1 : 0;
      this.next[arcs[i + 1 === count ? 0 : i + 1]] = leaving;
    }
  }
}
