import { InputError } from "../input-error.js";
import type { Delaunay } from "./delaunay.js";
import { flushed, MAX_VERTICES, tooManyVertices } from "./limits.js";
import { FREE, type Mesh, OUTSIDE } from "./mesh.js";
import { turn } from "./predicates.js";
import { cornerProduct, crossingPoint, heightAlong, squaredDistance, squaredGap } from "./segments.js";

/** A stretch of a segment that is not an edge yet. */
type Piece = readonly [from: number, to: number, segment: number];

/** Far more than rounding can call for. */
const MOST_DETOURS = 20_000_000;

/**
 * Makes each segment a chain of edges. A piece is only ever replaced by two shorter ones, through a vertex that is on it
 * to within `slack`, and a new vertex keeps that far from its neighbours. So rounding cannot make the work endless.
 */
export class Breaklines {
  readonly mesh: Mesh;
  private readonly pieces: Piece[] = [];
  private detours = 0;

  /** `ends` has two vertices for each segment. Where segments meet, the earlier gives the height. */
  constructor(
    private readonly delaunay: Delaunay,
    private readonly ends: readonly number[],
    readonly slack: number,
  ) {
    this.mesh = delaunay.mesh;
    for (let at = 0; at < ends.length; at += 2) {
      this.pieces.push([ends[at], ends[at + 1], at >> 1]);
      this.layPieces();
    }
  }

  /** Whether a breakline from `a` to `b` passes through a vertex. */
  passes(a: number, b: number, vertex: number): boolean {
    const { xyz } = this.mesh;
    if (vertex === OUTSIDE || cornerProduct(xyz, a, b, vertex) >= 0) return false;
    return squaredDistance(xyz, a, b, xyz[3 * vertex], xyz[3 * vertex + 1]) <= this.slack * this.slack;
  }

  /** Leads a breakline's edge through a vertex beside it. */
  leadThrough(edge: number, vertex: number): void {
    this.detour(this.release(edge), vertex);
    this.layPieces();
  }

  /** Leads it through a point on it. */
  divide(edge: number, x: number, y: number): void {
    const [a, b] = [this.mesh.origin[edge], this.mesh.origin[edge ^ 1]];
    const near = this.vertexNear(x, y, edge, [a, b]);
    if (near !== undefined && this.detourSize(a, b, near) === Infinity) throw this.tangled(a);
    const piece = this.release(edge);
    this.detour(piece, near ?? this.addVertex(x, y, piece[2], a));
    this.layPieces();
  }

  private layPieces(): void {
    for (let piece = this.pieces.pop(); piece !== undefined; piece = this.pieces.pop()) this.lay(piece);
  }

  private lay(piece: Piece): void {
    const { xyz, origin, next } = this.mesh;
    const [a, b] = piece;
    let facing = -1;
    let passed = OUTSIDE;
    let spoke = this.mesh.leaving[a];
    do {
      const [right, left] = [origin[spoke ^ 1], this.mesh.apex(spoke)];
      if (right === b) {
        this.fix(spoke, piece, []);
        return;
      }
      if (this.passes(a, b, right)) passed = right;
      if (right !== OUTSIDE && left !== OUTSIDE && turn(xyz, a, b, right) < 0 && turn(xyz, a, b, left) > 0)
        facing = next[spoke];
      spoke = next[spoke ^ 1];
    } while (spoke !== this.mesh.leaving[a]);
    if (passed === OUTSIDE) this.walk(piece, facing);
    else this.detour(piece, passed);
  }

  /** Follows a piece through the edges in its way, each of which runs from its right to its left. */
  private walk(piece: Piece, first: number): void {
    const { xyz, next, segment } = this.mesh;
    const [a, b] = piece;
    const crossed: number[] = [];
    let edge = first;
    let beyond = this.mesh.apex(edge ^ 1);
    while (segment[edge >> 1] === FREE && beyond !== b && !this.passes(a, b, beyond)) {
      crossed.push(edge);
      edge = turn(xyz, a, b, beyond) > 0 ? next[edge ^ 1] : next[next[edge ^ 1]];
      beyond = this.mesh.apex(edge ^ 1);
    }
    if (segment[edge >> 1] !== FREE) this.cross(piece, edge);
    else if (beyond !== b) this.detour(piece, beyond);
    else this.clear(piece, [...crossed, edge]);
  }

  /** Flips the crossed edges until none crosses. One of them can always be flipped. */
  private clear(piece: Piece, crossed: readonly number[]): void {
    const { mesh } = this;
    const { xyz, origin } = mesh;
    const [a, b] = piece;
    const separates = (from: number, to: number, c: number, d: number): boolean =>
      Math.sign(turn(xyz, from, to, c)) * Math.sign(turn(xyz, from, to, d)) < 0;
    for (let left = crossed; left.length > 0; ) {
      left = left.filter((edge) => {
        const [c, d] = [mesh.apex(edge), mesh.apex(edge ^ 1)];
        if (!separates(c, d, origin[edge], origin[edge ^ 1])) return true;
        mesh.flip(edge);
        return separates(a, b, c, d);
      });
      // Flips clear the way for their neighbours on both sides.
      left = left.toReversed();
    }
    const isEnd = (vertex: number): boolean => vertex === a || vertex === b;
    this.fix(crossed.find((edge) => isEnd(origin[edge]) && isEnd(origin[edge ^ 1])) as number, piece, [...crossed]);
  }

  private fix(edge: number, [a, b, segment]: Piece, suspects: number[]): void {
    const earlier = this.mesh.segment[edge >> 1];
    this.mesh.segment[edge >> 1] = earlier === FREE ? segment : Math.min(earlier, segment);
    this.delaunay.restore(suspects);
    // Such a vertex would leave a triangle with next to no area.
    const passed = [this.mesh.apex(edge), this.mesh.apex(edge ^ 1)].find((apex) => this.passes(a, b, apex));
    if (passed !== undefined) this.detour(this.release(edge), passed);
  }

  private cross(piece: Piece, edge: number): void {
    const [a, b, segment] = piece;
    const [c, d] = [this.mesh.origin[edge], this.mesh.origin[edge ^ 1]];
    const [x, y] = crossingPoint(this.mesh.xyz, a, b, c, d);
    const near = this.vertexNear(x, y, edge, [a, b, c, d]);
    if (near === undefined) {
      const other = this.release(edge);
      const vertex = this.addVertex(x, y, Math.min(segment, other[2]), c);
      this.detour(piece, vertex);
      this.detour(other, vertex);
      return;
    }
    // One of the two takes the smallest detour. There is one, since some corner of the four is not acute.
    const vertices = [near, a, b, c, d];
    const sizes = [...vertices.map((v) => this.detourSize(a, b, v)), ...vertices.map((v) => this.detourSize(c, d, v))];
    const best = sizes.indexOf(Math.min(...sizes));
    if (sizes[best] === Infinity) throw this.tangled(near);
    if (best >= vertices.length) this.pieces.push(piece);
    this.detour(best < vertices.length ? piece : this.release(edge), vertices[best % vertices.length]);
  }

  /** The square of how far a vertex is from a piece. Infinite unless it makes two shorter ones. */
  private detourSize(a: number, b: number, vertex: number): number {
    const { xyz } = this.mesh;
    const isBetween = vertex !== a && vertex !== b && cornerProduct(xyz, a, b, vertex) <= 0;
    return isBetween ? squaredDistance(xyz, a, b, xyz[3 * vertex], xyz[3 * vertex + 1]) : Infinity;
  }

  private detour([from, to, segment]: Piece, vertex: number): void {
    if (++this.detours > MOST_DETOURS) throw this.tangled(vertex);
    this.pieces.push([vertex, to, segment], [from, vertex, segment]);
  }

  private release(edge: number): Piece {
    const { origin, segment } = this.mesh;
    const piece = [origin[edge], origin[edge ^ 1], segment[edge >> 1]] as const;
    segment[edge >> 1] = FREE;
    this.delaunay.restore([edge]);
    return piece;
  }

  /** One of `others`, or a corner of the triangle that holds the point. */
  private vertexNear(x: number, y: number, start: number, others: readonly number[]): number | undefined {
    const { xyz, origin } = this.mesh;
    const edge = this.delaunay.locate(flushed(x), flushed(y), start);
    return [...others, origin[edge], origin[edge ^ 1], this.mesh.apex(edge)].find(
      (vertex) => vertex !== OUTSIDE && squaredGap(xyz, vertex, x, y) <= this.slack * this.slack,
    );
  }

  private addVertex(x: number, y: number, segment: number, neighbour: number): number {
    const { mesh, delaunay, ends } = this;
    if (mesh.vertices === MAX_VERTICES) throw tooManyVertices("the breaklines' crossings and refinement make");
    const z = heightAlong(mesh.xyz, ends[2 * segment], ends[2 * segment + 1], x, y);
    const vertex = mesh.addVertex(flushed(x), flushed(y), z);
    delaunay.insert(vertex, delaunay.locate(flushed(x), flushed(y), mesh.edgeAt(neighbour)));
    return vertex;
  }

  private tangled(vertex: number): InputError {
    const place = `x = ${this.mesh.xyz[3 * vertex]}, y = ${this.mesh.xyz[3 * vertex + 1]}`;
    return new InputError(`the breaklines near ${place} are too close together to tell apart. Raise merge_tolerance.`);
  }
}
