import { grown } from "../../bytes/grow.js";
import type { Paths } from "../paths.js";
import { crossingPixel, meetsPixel, PixelSet } from "./hot-pixels.js";
import { sortKeys } from "./key-order.js";
import { edgesCross, keyX, keyY, MAX_COORDINATE, pairKey } from "./predicates.js";

/** A cell with no more edges than this is searched pair by pair. */
const FEW = 24;

/**
 * Hobby's snap rounding. A pixel is hot if it holds a vertex or a crossing, and every edge is bent through the centre
 * of each hot pixel that it meets. Afterwards edges may touch and coincide but none cross, and none has moved by more
 * than half a unit in x or y.
 *
 * The plane is halved again and again into cells of whole pixels. All that makes a pixel hot, and all that a hot pixel
 * bends, is then among the edges of its own cell. How the plane is divided has no effect on the result.
 */
export class SnapRounder {
  private xy: Int32Array = new Int32Array(0);
  /** An edge is numbered as the vertex that it leaves; this is the vertex that it reaches. */
  private successor: Int32Array = new Int32Array(0);
  /** The edges of the current cell, after those of each cell that contains it. */
  private edges: Int32Array = new Int32Array(0);
  /** Below this area only crowded vertices divide a cell, because no division separates edges that run together. */
  private smallCellArea = 0;
  private readonly hot = new PixelSet();

  /** For each edge, the head of a list of its bends, linked by `nextBend`. Bends count from 1, and 0 ends a list. */
  private firstBend: Int32Array = new Int32Array(0);
  private nextBend: Int32Array = new Int32Array(64);
  /** How far each bend is from the start of its edge in x and y, as a key that orders bends along the edge. */
  private bendKeys: Float64Array = new Float64Array(64);
  private bendCount = 0;
  private keysOfEdge: Float64Array = new Float64Array(64);

  /** The rings must have no edge of zero length. */
  snap(rings: Paths, into: Paths): void {
    this.load(rings);
    this.findBends(rings.vertexCount);
    into.clear();
    for (let ring = 0; ring < rings.count; ring++) {
      for (let edge = rings.offsets[ring]; edge < rings.offsets[ring + 1]; edge++) this.writeEdge(edge, into);
      into.endPath(rings.holes[ring] === 1);
    }
  }

  private load(rings: Paths): void {
    const count = rings.vertexCount;
    this.xy = rings.xy;
    this.successor = grown(this.successor, count);
    this.firstBend = grown(this.firstBend, count);
    this.edges = grown(this.edges, count);
    this.bendCount = 0;
    for (let edge = 0; edge < count; edge++) {
      this.successor[edge] = edge + 1;
      this.firstBend[edge] = 0;
      this.edges[edge] = edge;
    }
    for (let ring = 0; ring < rings.count; ring++) this.successor[rings.offsets[ring + 1] - 1] = rings.offsets[ring];
  }

  private findBends(count: number): void {
    let minX = MAX_COORDINATE;
    let minY = MAX_COORDINATE;
    let maxX = -MAX_COORDINATE;
    let maxY = -MAX_COORDINATE;
    for (let i = 0; i < count; i++) {
      minX = Math.min(minX, this.xy[2 * i]);
      maxX = Math.max(maxX, this.xy[2 * i]);
      minY = Math.min(minY, this.xy[2 * i + 1]);
      maxY = Math.max(maxY, this.xy[2 * i + 1]);
    }
    this.smallCellArea = ((maxX - minX + 1) * (maxY - minY + 1)) / count;
    this.visit(0, count, minX, minY, maxX, maxY);
  }

  /** Deals with the pixels from (x0, y0) to (x1, y1) inclusive. Their edges are among those from `from` up to `start`. */
  private visit(from: number, start: number, x0: number, y0: number, x1: number, y1: number): void {
    if (this.edges.length < 2 * start - from) this.edges = grown(this.edges, 2 * start - from);
    const { xy, edges } = this;
    let end = start;
    let vertexCount = 0;
    for (let i = from; i < start; i++) {
      const edge = edges[i];
      const startsInside = contains(x0, y0, x1, y1, xy[2 * edge], xy[2 * edge + 1]);
      if (startsInside) vertexCount++;
      if (startsInside || this.meetsCell(edge, x0, y0, x1, y1)) edges[end++] = edge;
    }
    if (end - start < 2) return;

    const area = (x1 - x0 + 1) * (y1 - y0 + 1);
    if (end - start <= FEW || area === 1 || (vertexCount <= FEW && area <= this.smallCellArea)) {
      this.findHotPixels(start, end, x0, y0, x1, y1);
      this.bendEdges(start, end);
    } else if (x1 - x0 >= y1 - y0) {
      const middle = (x0 + x1) >> 1;
      this.visit(start, end, x0, y0, middle, y1);
      this.visit(start, end, middle + 1, y0, x1, y1);
    } else {
      const middle = (y0 + y1) >> 1;
      this.visit(start, end, x0, y0, x1, middle);
      this.visit(start, end, x0, middle + 1, x1, y1);
    }
  }

  /** Counts all four corners as part of the cell, which at worst keeps an edge needlessly. */
  private meetsCell(edge: number, x0: number, y0: number, x1: number, y1: number): boolean {
    const ax = this.xy[2 * edge];
    const bx = this.xy[2 * this.successor[edge]];
    if ((ax < x0 && bx < x0) || (ax > x1 && bx > x1)) return false;
    const ay = this.xy[2 * edge + 1];
    const by = this.xy[2 * this.successor[edge] + 1];
    if ((ay < y0 && by < y0) || (ay > y1 && by > y1)) return false;
    const offset = (bx - ax) * (y0 + y1 - 2 * ay) - (by - ay) * (x0 + x1 - 2 * ax);
    return Math.abs(offset) <= Math.abs(bx - ax) * (y1 - y0 + 1) + Math.abs(by - ay) * (x1 - x0 + 1);
  }

  private findHotPixels(start: number, end: number, x0: number, y0: number, x1: number, y1: number): void {
    const { xy, edges, successor, hot } = this;
    hot.count = 0;
    for (let i = start; i < end; i++) {
      const a = edges[i];
      if (contains(x0, y0, x1, y1, xy[2 * a], xy[2 * a + 1])) hot.add(xy[2 * a], xy[2 * a + 1]);
    }
    const onePixel = x0 === x1 && y0 === y1;
    for (let i = start; i < end && !(onePixel && hot.count > 0); i++) {
      const a = edges[i];
      const b = successor[a];
      for (let j = i + 1; j < end; j++) {
        const c = edges[j];
        const d = successor[c];
        if (!edgesCross(xy, a, b, c, d)) continue;
        const x = crossingPixel(xy, a, b, c, d, 0);
        const y = crossingPixel(xy, a, b, c, d, 1);
        if (contains(x0, y0, x1, y1, x, y)) hot.add(x, y);
      }
    }
    hot.settle();
  }

  private bendEdges(start: number, end: number): void {
    const { xy, edges, successor, hot } = this;
    for (let pixel = 0; pixel < hot.count; pixel++) {
      const x = hot.x(pixel);
      const y = hot.y(pixel);
      for (let i = start; i < end; i++) {
        const a = edges[i];
        const b = successor[a];
        if (!meetsPixel(xy, a, b, x, y)) continue;
        const atAnEnd = (x === xy[2 * a] && y === xy[2 * a + 1]) || (x === xy[2 * b] && y === xy[2 * b + 1]);
        if (!atAnEnd) this.addBend(a, pairKey(Math.abs(x - xy[2 * a]), Math.abs(y - xy[2 * a + 1])));
      }
    }
  }

  private addBend(edge: number, key: number): void {
    const bend = ++this.bendCount;
    if (bend === this.nextBend.length) {
      this.nextBend = grown(this.nextBend, bend + 1);
      this.bendKeys = grown(this.bendKeys, bend + 1);
    }
    this.bendKeys[bend] = key;
    this.nextBend[bend] = this.firstBend[edge];
    this.firstBend[edge] = bend;
  }

  private writeEdge(edge: number, into: Paths): void {
    const x = this.xy[2 * edge];
    const y = this.xy[2 * edge + 1];
    into.addVertex(x, y);
    let count = 0;
    for (let bend = this.firstBend[edge]; bend !== 0; bend = this.nextBend[bend]) {
      if (count === this.keysOfEdge.length) this.keysOfEdge = grown(this.keysOfEdge, count + 1);
      this.keysOfEdge[count++] = this.bendKeys[bend];
    }
    const keys = this.keysOfEdge;
    sortKeys(keys, 0, count);
    const signX = this.xy[2 * this.successor[edge]] < x ? -1 : 1;
    const signY = this.xy[2 * this.successor[edge] + 1] < y ? -1 : 1;
    for (let i = 0; i < count; i++) into.addVertex(x + signX * keyX(keys[i]), y + signY * keyY(keys[i]));
  }
}

function contains(x0: number, y0: number, x1: number, y1: number, x: number, y: number): boolean {
  return x >= x0 && x <= x1 && y >= y0 && y <= y1;
}
