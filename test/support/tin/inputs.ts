import fc from "fast-check";
import type { Point } from "./checks.js";

export interface TinInput {
  points: Point[];
  lines: Point[][];
}

const fine = fc.noBias(fc.integer({ min: 0, max: 2 ** 30 })).map((value) => (10 * value) / 2 ** 30);
const whole = fc.integer({ min: 0, max: 6 });
const nudge = fc.constantFrom(0, 0, 1e-15, -1e-15, 1e-12, -1e-9, 1e-6);

/** Ways of placing a vertex, most of them degenerate. */
const PLACES: fc.Arbitrary<number[]>[] = [
  fc.tuple(fine, fine),
  fc.tuple(whole, whole),
  fc.tuple(whole, whole, nudge, nudge).map(([x, y, dx, dy]) => [x + dx, y + dy]),
  // Nearly on one line, and nearly on one circle with chords through its centre.
  fc.oneof(
    { arbitrary: fine.map((t) => [t, 0.3 * t + 1]), weight: 5 },
    { arbitrary: fc.tuple(whole, whole), weight: 1 },
  ),
  fc
    .integer({ min: 0, max: 23 })
    .map((i) => [5 + 5 * Math.cos((i * Math.PI) / 12), 5 + 5 * Math.sin((i * Math.PI) / 12)]),
];

/** A scale and an origin. */
const FRAMES = [
  [1, 0, 0],
  [0.1, 0, 0],
  [1, 512_345, 5_699_000],
  [0.37, -8_238_310.24, 4_970_071.58],
];

/** The height of the plane that every vertex lies on. */
const planeAt = (x: number, y: number, [x0, y0]: Point) => 100 + 2 * (x - x0) - 3 * (y - y0);

export const tinInputs: fc.Arbitrary<TinInput> = fc
  .tuple(fc.constantFrom(...PLACES), fc.constantFrom(...FRAMES))
  .chain(([place, [scale, x0, y0]]) => {
    const point = place.map(([u, v]): Point => {
      const [x, y] = [x0 + scale * u, y0 + scale * v];
      return [x, y, planeAt(x, y, [x0, y0, 0])];
    });
    return fc.record({
      points: fc.array(point, { maxLength: 70, size: "max" }),
      lines: fc.array(fc.array(point, { minLength: 2, maxLength: 4 }), { maxLength: 6 }),
    });
  });
