import { spread } from "../../bytes/hash.js";
import type { Parts } from "../../geometry/parts.js";
import { GEOMETRY_TYPES } from "../flat-geometry.js";
import { GeometryType } from "../schema.js";
import { clip, wrap, X_AXIS, Y_AXIS } from "./clip.js";
import { Cover, coverOf } from "./cover.js";
import { Drawer } from "./drawer.js";
import type { CutOptions, PieceSink, Tile } from "./piece-sink.js";
import { END, MAX_X, MAX_Y, MIN_X, MIN_Y, PATH_STRIDE, Shape, START } from "./shape.js";

/** The Hilbert curve within a tile is the whole curve mirrored in neither, one or both of these ways. */
const FLIPPED = 1;
const TRANSPOSED = 2;

/** By a tile's turn and its child's column and row: the child's turn, and below it the child's place on the curve. */
const HILBERT_STEPS = Uint8Array.from({ length: 16 }, (_, step) => {
  const [turn, east, south] = [step >> 2, (step >> 1) & 1, step & 1];
  const u = (turn & TRANSPOSED ? south : east) ^ (turn & FLIPPED);
  const v = (turn & TRANSPOSED ? east : south) ^ (turn & FLIPPED);
  return 4 * (v === 0 ? turn ^ TRANSPOSED ^ u : turn) + ((3 * u) ^ v);
});

const SIDES = Float64Array.from({ length: 31 }, (_, z) => 2 ** -z);

/** 0 or 1 where a span lies within that one of the stripes `first` and the next, and misses the other. Otherwise -1. */
function soleHalf(min: number, max: number, first: number, margin: number, side: number): number {
  if (max < (first + 1 - margin) * side) return min >= (first - margin) * side ? 0 : -1;
  return min > (first + 1 + margin) * side && max < (first + 2 + margin) * side ? 1 : -1;
}

/** A shared feature is dealt out in about this many pieces for each share. */
const PIECES_PER_SHARE = 8;

/** Cuts longitude/latitude features into tiles. Each zoom's pieces are clipped from those of the zoom above. */
export class Cutter {
  /** Of everything cut so far, in world coordinates: least x and y, then greatest. */
  readonly bounds = Float64Array.of(1, 1, 0, 0);
  private readonly shape = new Shape();
  private readonly drawer = new Drawer();
  private readonly tile: Tile = { z: 0, x: 0, y: 0, index: 0 };
  private share = 0;
  private shares = 1;
  private dealtVertices = 0;

  constructor(
    public options: CutOptions,
    private readonly sink: PieceSink,
  ) {}

  /** Cutting the same feature once for each `share` from 0 up to `shares` gives each of its pieces exactly once. */
  cut(parts: Parts, share = 0, shares = 1): void {
    const { extent, maxZoom, simplify } = this.options;
    const tolerance = simplify / (extent * (1 << maxZoom));
    this.share = share;
    this.shares = shares;
    for (const type of GEOMETRY_TYPES) {
      this.shape.load(parts, type, tolerance * tolerance);
      if (this.shape.pathCount === 0) continue;
      this.dealtVertices = this.shape.vertexCount / (shares * PIECES_PER_SHARE);
      const from = wrap(this.shape);
      this.descend(0, 0, 0, 0, 0, from, this.shape.pathCount, shares === 1);
    }
  }

  /** The paths `from` up to `to` are clipped to the tile with its buffer. If `isOwn`, all under it is this share's. */
  private descend(
    z: number,
    x: number,
    y: number,
    index: number,
    turn: number,
    from: number,
    to: number,
    isOwn: boolean,
  ): void {
    const { shape, options } = this;
    let minX = Number.POSITIVE_INFINITY;
    let minY = Number.POSITIVE_INFINITY;
    let maxX = Number.NEGATIVE_INFINITY;
    let maxY = Number.NEGATIVE_INFINITY;
    let vertexCount = 0;
    for (let path = PATH_STRIDE * from; path < PATH_STRIDE * to; path += PATH_STRIDE) {
      minX = Math.min(minX, shape.paths[path + MIN_X]);
      minY = Math.min(minY, shape.paths[path + MIN_Y]);
      maxX = Math.max(maxX, shape.paths[path + MAX_X]);
      maxY = Math.max(maxY, shape.paths[path + MAX_Y]);
      vertexCount += shape.paths[path + END] - shape.paths[path + START];
    }
    if (z === 0) this.widenBounds(minX, minY, maxX, maxY);

    const margin = options.buffer / options.extent;
    const size = Math.max(maxX - minX, maxY - minY);
    let isDealt = isOwn;
    // For as long as the paths meet one child alone, there is nothing to clip.
    for (;;) {
      const ownsTile =
        isDealt || spread(Math.imul(x, 0x9e3779b1) + Math.imul(y, 0x7feb352d) + z) % this.shares === this.share;
      isDealt ||= vertexCount <= this.dealtVertices;
      if (isDealt && !ownsTile) return;

      const side = SIDES[z];
      if (shape.type === GeometryType.polygon) {
        const left = (x - margin) * side;
        const top = (y - margin) * side;
        const right = (x + 1 + margin) * side;
        const bottom = (y + 1 + margin) * side;
        const isInside = minX > left && minY > top && maxX < right && maxY < bottom;
        const cover = isInside ? Cover.partly : coverOf(shape, from, to, left, top, right, bottom);
        if (cover === Cover.wholly && ownsTile) this.sink.fill(this.at(z, x, y, index));
        if (cover !== Cover.partly) return;
      }
      if (z >= options.minZoom && ownsTile)
        this.drawer.draw(shape, from, to, size, this.at(z, x, y, index), options, this.sink);
      if (z === options.maxZoom) return;

      const east = soleHalf(minX, maxX, 2 * x, margin, side / 2);
      const south = soleHalf(minY, maxY, 2 * y, margin, side / 2);
      if (east < 0 || south < 0) break;
      const step = HILBERT_STEPS[4 * turn + 2 * east + south];
      z++;
      x = 2 * x + east;
      y = 2 * y + south;
      index = 4 * index + (step & 3);
      turn = step >> 2;
    }

    const half = SIDES[z] / 2;
    const { pathCount, vertexCount: stackedVertices } = shape;
    for (let east = 0; east < 2; east++) {
      const column = 2 * x + east;
      const left = (column - margin) * half;
      const right = (column + 1 + margin) * half;
      if (maxX < left || minX > right) continue;
      const fitsColumn = minX >= left && maxX < right;
      if (!fitsColumn) clip(shape, from, to, X_AXIS, left, right);
      const stripeFrom = fitsColumn ? from : pathCount;
      const stripeTo = fitsColumn ? to : shape.pathCount;
      const { pathCount: stripePaths, vertexCount: stripeVertices } = shape;

      for (let south = 0; south < 2; south++) {
        const row = 2 * y + south;
        const top = (row - margin) * half;
        const bottom = (row + 1 + margin) * half;
        if (maxY < top || minY > bottom) continue;
        const fitsRow = minY >= top && maxY < bottom;
        if (!fitsRow) clip(shape, stripeFrom, stripeTo, Y_AXIS, top, bottom);
        const childFrom = fitsRow ? stripeFrom : stripePaths;
        const childTo = fitsRow ? stripeTo : shape.pathCount;

        const step = HILBERT_STEPS[4 * turn + 2 * east + south];
        if (childTo > childFrom)
          this.descend(z + 1, column, row, 4 * index + (step & 3), step >> 2, childFrom, childTo, isDealt);
        shape.pathCount = stripePaths;
        shape.vertexCount = stripeVertices;
      }
      shape.pathCount = pathCount;
      shape.vertexCount = stackedVertices;
    }
  }

  private at(z: number, x: number, y: number, index: number): Tile {
    const tile = this.tile;
    tile.z = z;
    tile.x = x;
    tile.y = y;
    tile.index = index;
    return tile;
  }

  private widenBounds(minX: number, minY: number, maxX: number, maxY: number): void {
    const bounds = this.bounds;
    bounds[0] = Math.min(bounds[0], minX);
    bounds[1] = Math.min(bounds[1], minY);
    bounds[2] = Math.max(bounds[2], maxX);
    bounds[3] = Math.max(bounds[3], maxY);
  }
}
