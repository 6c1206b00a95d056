const LEAF_SIZE = 16;

/**
 * Boxes around runs of vertices that are in Hilbert order. Node 1 is the root, the children of node `n` are `2n` and
 * `2n + 1`, and the leaves start at `firstLeaf`. An empty node's box is inside out.
 */
export class PointTree {
  readonly firstLeaf: number;
  /** West, south, east and north of each node. */
  readonly boxes: Float64Array;

  constructor(
    xyz: Float64Array,
    private readonly count: number,
  ) {
    this.firstLeaf = 1;
    while (this.firstLeaf * LEAF_SIZE < count) this.firstLeaf *= 2;
    const boxes = new Float64Array(8 * this.firstLeaf);
    for (let node = 2 * this.firstLeaf - 1; node > 0; node--) {
      for (let axis = 0; axis < 2; axis++) {
        let low = Infinity;
        let high = -Infinity;
        if (node < this.firstLeaf) {
          low = Math.min(boxes[8 * node + axis], boxes[8 * node + 4 + axis]);
          high = Math.max(boxes[8 * node + 2 + axis], boxes[8 * node + 6 + axis]);
        } else {
          for (let vertex = this.start(node), end = this.end(node); vertex < end; vertex++) {
            low = Math.min(low, xyz[3 * vertex + axis]);
            high = Math.max(high, xyz[3 * vertex + axis]);
          }
        }
        boxes[4 * node + axis] = low;
        boxes[4 * node + 2 + axis] = high;
      }
    }
    this.boxes = boxes;
  }

  start(leaf: number): number {
    return (leaf - this.firstLeaf) * LEAF_SIZE;
  }

  end(leaf: number): number {
    return Math.min(this.count, this.start(leaf) + LEAF_SIZE);
  }

  /** The square of the distance from a node's box to another box. */
  squaredGap(node: number, west: number, south: number, east: number, north: number): number {
    const dx = Math.max(0, this.boxes[4 * node] - east, west - this.boxes[4 * node + 2]);
    const dy = Math.max(0, this.boxes[4 * node + 1] - north, south - this.boxes[4 * node + 3]);
    return dx * dx + dy * dy;
  }

  /** Visits the leaves whose squared gap to a box is below `limit`, for as long as `visit` says to go on. */
  search(
    west: number,
    south: number,
    east: number,
    north: number,
    limit: number,
    visit: (leaf: number) => boolean,
  ): void {
    for (let node = 1; node > 0; ) {
      const isNear = this.squaredGap(node, west, south, east, north) < limit;
      if (isNear && node < this.firstLeaf) {
        node *= 2;
        continue;
      }
      if (isNear && !visit(node)) return;
      while (node & 1) node >>= 1;
      if (node > 0) node++;
    }
  }
}
