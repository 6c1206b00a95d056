import { grown } from "../../bytes/grow.js";
import { HOLE, type Parts } from "../../geometry/parts.js";
import { signedArea, typeOfPart } from "../flat-geometry.js";
import { GeometryType } from "../schema.js";
import { worldX, worldY } from "./projection.js";
import { rankLine, rankRing } from "./ranker.js";

/** The numbers kept for each path. The last three are those of the path as it was before any clipping. */
export const START = 0;
export const END = 1;
export const MIN_X = 2;
export const MIN_Y = 3;
export const MAX_X = 4;
export const MAX_Y = 5;
/** Negative for a hole. */
export const AREA = 6;
/** Its first vertex, where a placeholder goes if the path is too small to draw. */
export const ANCHOR_X = 7;
export const ANCHOR_Y = 8;
export const PATH_STRIDE = 9;

/** The world is open to the east and south, so a point on those edges moves just inside. */
const LAST_INSIDE = 1 - 2 ** -52;

/**
 * The projected points, lines or rings of one feature, and the pieces clipped from them, as two stacks. A piece is a
 * range of paths. A path is a range of vertices, which several paths may share. All rings run clockwise.
 */
export class Shape {
  type: number = GeometryType.point;
  /** x, y and rank. */
  vertices: Float64Array = new Float64Array(3 * 256);
  vertexCount = 0;
  paths: Float64Array = new Float64Array(PATH_STRIDE * 64);
  pathCount = 0;

  /** Takes the parts of one type, ranked down to the squared tolerance `least`. With 0, every vertex is kept. */
  load(parts: Parts, type: number, least: number): void {
    this.type = type;
    this.vertexCount = 0;
    this.pathCount = 0;
    for (let part = 0; part < parts.count; part++) {
      if (typeOfPart(parts.kinds[part]) !== type) continue;
      const start = this.vertexCount;
      this.project(parts.xy, parts.offsets[part], parts.offsets[part + 1], least > 0 ? 0 : Number.POSITIVE_INFINITY);
      const area = type === GeometryType.polygon ? this.orient(start) : 0;
      if (least > 0)
        (type === GeometryType.polygon ? rankRing : rankLine)(this.vertices, start, this.vertexCount, least);

      const path = this.endPath(start);
      const x = this.vertices[3 * start];
      // A hole with no area is still a hole.
      this.paths[path + AREA] = parts.kinds[part] === HOLE ? -Math.max(area, Number.MIN_VALUE) : area;
      this.paths[path + ANCHOR_X] = wrapped(x);
      this.paths[path + ANCHOR_Y] = Math.min(this.vertices[3 * start + 1], LAST_INSIDE);
    }
  }

  reserve(count: number): void {
    if (3 * (this.vertexCount + count) > this.vertices.length)
      this.vertices = grown(this.vertices, 3 * (this.vertexCount + count));
  }

  /** Room must have been reserved. */
  addVertex(x: number, y: number, rank: number): void {
    const at = 3 * this.vertexCount++;
    this.vertices[at] = x;
    this.vertices[at + 1] = y;
    this.vertices[at + 2] = rank;
  }

  /** Adds a path that shares another's vertices. Paths are known by their offsets in `paths`. */
  repeatPath(original: number): number {
    const path = this.newPath();
    for (let i = 0; i < PATH_STRIDE; i++) this.paths[path + i] = this.paths[original + i];
    return path;
  }

  /** Makes a path of the vertices from `start` on, clipped from `original` if that is given. */
  endPath(start: number, original = -1): number {
    const path = original < 0 ? this.newPath() : this.repeatPath(original);
    const { paths, vertices } = this;
    let minX = vertices[3 * start];
    let minY = vertices[3 * start + 1];
    let maxX = minX;
    let maxY = minY;
    for (let at = 3 * start + 3; at < 3 * this.vertexCount; at += 3) {
      const x = vertices[at];
      const y = vertices[at + 1];
      if (x < minX) minX = x;
      else if (x > maxX) maxX = x;
      if (y < minY) minY = y;
      else if (y > maxY) maxY = y;
    }
    paths[path + START] = start;
    paths[path + END] = this.vertexCount;
    paths[path + MIN_X] = minX;
    paths[path + MIN_Y] = minY;
    paths[path + MAX_X] = maxX;
    paths[path + MAX_Y] = maxY;
    return path;
  }

  private newPath(): number {
    const path = PATH_STRIDE * this.pathCount++;
    if (path + PATH_STRIDE > this.paths.length) this.paths = grown(this.paths, path + PATH_STRIDE);
    return path;
  }

  private project(xy: Float64Array, start: number, end: number, rank: number): void {
    this.reserve(end - start);
    for (let at = 2 * start; at < 2 * end; at += 2) {
      const x = worldX(xy[at]);
      const y = worldY(xy[at + 1]);
      if (this.type === GeometryType.point) this.addVertex(wrapped(x), Math.min(y, LAST_INSIDE), rank);
      else this.addVertex(x, y, rank);
    }
  }

  /** Turns the newest ring clockwise about its first vertex, and gives its area. */
  private orient(start: number): number {
    const vertices = this.vertices;
    const area = signedArea(vertices, 3, start, this.vertexCount);
    for (let a = 3 * start + 3, b = 3 * this.vertexCount - 3; area < 0 && a < b; a += 3, b -= 3) {
      for (let axis = 0; axis < 2; axis++) {
        const swapped = vertices[a + axis];
        vertices[a + axis] = vertices[b + axis];
        vertices[b + axis] = swapped;
      }
    }
    return Math.abs(area);
  }
}

const wrapped = (x: number): number => Math.min(x >= 0 && x <= 1 ? x : x - Math.floor(x), LAST_INSIDE);
