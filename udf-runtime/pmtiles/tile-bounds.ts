import type { Entries } from "./entries.js";
import { type Bounds, UNITS_PER_DEGREE } from "./header.js";
import { firstTileId, tileAddress } from "./tile-id.js";

/** A rectangle in shares of the world's width and height, measured from the north-west. It starts empty. */
class Extent {
  left = 1;
  top = 1;
  right = 0;
  bottom = 0;

  include(z: number, x: number, y: number): void {
    const size = tileSize(z);
    this.left = Math.min(this.left, x * size);
    this.top = Math.min(this.top, y * size);
    this.right = Math.max(this.right, (x + 1) * size);
    this.bottom = Math.max(this.bottom, (y + 1) * size);
  }

  contains(z: number, x: number, y: number): boolean {
    const size = tileSize(z);
    const spansX = this.left <= x * size && (x + 1) * size <= this.right;
    return spansX && this.top <= y * size && (y + 1) * size <= this.bottom;
  }
}

/**
 * The union of the rectangles of the tiles at every zoom, rounded outwards to the header's precision. With no tiles it
 * is the whole map.
 *
 * The descendants of a tile have consecutive ids. So a long run is taken an ancestor at a time, and ids under an
 * ancestor that the union already contains are passed over.
 */
export function boundsOfTiles(entries: Entries): Bounds {
  const extent = new Extent();
  if (entries.count === 0) extent.include(0, 0, 0);
  let id = 0n;
  for (let entry = 0; entry < entries.count; entry++) {
    const start = entries.ids[entry];
    const end = start + BigInt(entries.runLengths[entry]);
    if (id < start) id = start;
    while (id < end) id = includeFrom(extent, id, end);
  }
  const down = (degrees: number) => Math.floor(degrees * UNITS_PER_DEGREE) / UNITS_PER_DEGREE;
  const up = (degrees: number) => Math.ceil(degrees * UNITS_PER_DEGREE) / UNITS_PER_DEGREE;
  return [
    down(longitude(extent.left)),
    down(latitude(extent.bottom)),
    up(longitude(extent.right)),
    up(latitude(extent.top)),
  ];
}

/** Includes the tile `id` and perhaps more of those up to `end`. Gives the next id that could widen the extent. */
function includeFrom(extent: Extent, id: bigint, end: bigint): bigint {
  const { z, x, y } = tileAddress(id);
  const position = id - firstTileId(z);
  const runLength = Number(end - id);
  let levels = 0;
  while (levels < z && 4 ** (levels + 1) <= runLength && BigInt.asUintN(2 * levels + 2, position) === 0n) levels++;
  extent.include(z - levels, x >> levels, y >> levels);
  while (levels < z && extent.contains(z - levels - 1, x >> (levels + 1), y >> (levels + 1))) levels++;
  const bits = BigInt(2 * levels);
  return firstTileId(z) + (((position >> bits) + 1n) << bits);
}

function tileSize(z: number): number {
  return 1 / ((1 << z) >>> 0);
}

function longitude(share: number): number {
  return 360 * share - 180;
}

function latitude(share: number): number {
  return (Math.atan(Math.sinh(Math.PI * (1 - 2 * share))) * 180) / Math.PI;
}
