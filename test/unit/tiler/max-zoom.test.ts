import { expect, it } from "vitest";
import { SAMPLE_SIZE, zoomFor } from "../../../client/jobs/tiling/max-zoom.js";

const METRE = 1 / 40_075_000;

/** The sample of `count` features that are spread over a square so many metres wide. */
function sample(count: number, width: number, segment = 0, vertices = 1) {
  const size = Math.min(count, SAMPLE_SIZE);
  const side = Math.ceil(Math.sqrt(size));
  return Array.from({ length: size }, (_, i) => ({
    hash: (i + 1) / count,
    x: 0.3 + ((i % side) / side) * width * METRE,
    y: 0.3 + (Math.floor(i / side) / side) * width * METRE,
    detail: segment * METRE,
    length: segment * METRE * vertices,
    vertices,
  }));
}

it.each([
  ["coarse outlines get the lowest zoom", sample(200, 2e7, 20_000, 400), 5],
  // A unit must be at most 500 / 16 = 31 m. It is 38 m at zoom 8, and 19 m at zoom 9.
  ["outlines with 500 m segments", sample(200, 1e6, 500, 400), 9],
  ["buildings", sample(50_000, 50_000, 10, 4), 14],
  ["cities", sample(500, 2e7), 10],
  ["one point", sample(1, 0), 14],
  // 50 points a hectare at 37 bytes each: 690 KB in a tile of zoom 14, which is 2.4 km wide, and a quarter of that at 15.
  ["points too dense for zoom 14", sample(320_000, 8000), 15],
  // 200,000 km of lines run through 5 × 2^z tiles, which passes a million only at zoom 18; 20 times as much does at 14.
  ["outlines too long for their detail", sample(1000, 2e7, 10, 400_000), 13],
])("%s", (_, samples, zoom) => {
  expect(zoomFor(samples, 3)).toBe(zoom);
});
