import type { Paths } from "../paths.js";
import { orderByKey } from "./key-order.js";
import { MAX_COORDINATE, pairKey } from "./predicates.js";

export const NONE = -1;

/**
 * Rings as nodes and edges. Nodes are the distinct vertices, numbered by x and then by y. Every edge runs from its
 * lower node to its higher, and its weights say how many more shells and holes run that way than the other.
 */
export class Graph {
  nodeCount = 0;
  xy = new Int32Array(0);
  /** The first of the rings' vertices that lies on each node. */
  firstVertex = new Int32Array(0);
  /** Heads of the lists, linked by `nextEdge`, of the edges that start at each node. */
  firstEdge = new Int32Array(0);

  /** Edges are numbered as the vertices that they came from. */
  from = new Int32Array(0);
  to = new Int32Array(0);
  shellWeight = new Int32Array(0);
  holeWeight = new Int32Array(0);
  nextEdge = new Int32Array(0);

  private keys = new Float64Array(0);
  private order = new Int32Array(0);
  private spareOrder = new Int32Array(0);
  private nodeOfVertex = new Int32Array(0);

  /** The most nodes, and the most edges, that there is room for. */
  get capacity(): number {
    return this.from.length;
  }

  load(rings: Paths): void {
    if (rings.vertexCount > this.capacity) this.allocate(Math.max(rings.vertexCount, 2 * this.capacity));
    this.numberNodes(rings.xy, rings.vertexCount);
    for (let ring = 0; ring < rings.count; ring++) {
      const start = rings.offsets[ring];
      const end = rings.offsets[ring + 1];
      const hole = rings.holes[ring];
      for (let edge = start; edge < end; edge++) {
        const a = this.nodeOfVertex[edge];
        const b = this.nodeOfVertex[edge + 1 === end ? start : edge + 1];
        const direction = a < b ? 1 : -1;
        this.to[edge] = Math.max(a, b);
        this.shellWeight[edge] = hole === 1 ? 0 : direction;
        this.holeWeight[edge] = hole === 1 ? direction : 0;
        this.startAt(edge, Math.min(a, b));
      }
    }
  }

  /** Lists the edge as starting at `node`, unless that leaves it no length. */
  startAt(edge: number, node: number): void {
    if (this.to[edge] === node) return;
    this.from[edge] = node;
    this.nextEdge[edge] = this.firstEdge[node];
    this.firstEdge[node] = edge;
  }

  /**
   * Of two edges that leave one node in one direction, gives the shorter with the weights of both. What remains of the
   * longer then starts where the shorter ends.
   */
  overlay(a: number, b: number): number {
    const shorter = this.to[a] <= this.to[b] ? a : b;
    const longer = shorter === a ? b : a;
    this.shellWeight[shorter] += this.shellWeight[longer];
    this.holeWeight[shorter] += this.holeWeight[longer];
    this.startAt(longer, this.to[shorter]);
    return shorter;
  }

  private numberNodes(xy: Int32Array, vertexCount: number): void {
    const keys = this.keys;
    for (let i = 0; i < vertexCount; i++) keys[i] = pairKey(xy[2 * i] + MAX_COORDINATE, xy[2 * i + 1] + MAX_COORDINATE);
    const order = orderByKey(keys, vertexCount, this.order, this.spareOrder);
    let node = -1;
    for (let i = 0; i < vertexCount; i++) {
      const vertex = order[i];
      if (i === 0 || keys[vertex] !== keys[order[i - 1]]) {
        node++;
        this.xy[2 * node] = xy[2 * vertex];
        this.xy[2 * node + 1] = xy[2 * vertex + 1];
        this.firstVertex[node] = vertex;
        this.firstEdge[node] = NONE;
      }
      this.nodeOfVertex[vertex] = node;
    }
    this.nodeCount = node + 1;
  }

  private allocate(capacity: number): void {
    this.xy = new Int32Array(2 * capacity);
    this.firstVertex = new Int32Array(capacity);
    this.firstEdge = new Int32Array(capacity);
    this.from = new Int32Array(capacity);
    this.to = new Int32Array(capacity);
    this.shellWeight = new Int32Array(capacity);
    this.holeWeight = new Int32Array(capacity);
    this.nextEdge = new Int32Array(capacity);
    this.keys = new Float64Array(capacity);
    this.order = new Int32Array(capacity);
    this.spareOrder = new Int32Array(capacity);
    this.nodeOfVertex = new Int32Array(capacity);
  }
}
