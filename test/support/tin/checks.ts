/** The invariants of a mesh, checked from its triangles alone, in exact arithmetic on BigInt. */

export type Point = readonly [x: number, y: number, z: number];
export type Triangle = readonly Point[];

const view = new DataView(new ArrayBuffer(8));
const exact = new Map<number, bigint>();

/** In units of 2^-160. */
function whole(value: number): bigint {
  if (!exact.has(value)) {
    view.setFloat64(0, Math.abs(value));
    const bits = view.getBigUint64(0);
    const scaled = value === 0 ? 0n : ((bits & (2n ** 52n - 1n)) | (2n ** 52n)) << ((bits >> 52n) - 1075n + 160n);
    exact.set(value, value < 0 ? -scaled : scaled);
  }
  return exact.get(value);
}

const from = (origin: Point, point: Point) => [whole(point[0]) - whole(origin[0]), whole(point[1]) - whole(origin[1])];

export function area(a: Point, b: Point, c: Point): bigint {
  const [[ux, uy], [vx, vy]] = [from(a, b), from(a, c)];
  return ux * vy - uy * vx;
}

function inCircle(a: Point, b: Point, c: Point, d: Point): bigint {
  const lift = (point: Point) => from(d, point).reduce((sum, part) => sum + part * part, 0n);
  return lift(a) * area(d, b, c) + lift(b) * area(d, c, a) + lift(c) * area(d, a, b);
}

const compare = (p: Point, q: Point) => p[0] - q[0] || p[1] - q[1];

/** Twice the area, by Andrew's monotone chain. */
export function hullArea(points: readonly Point[]): bigint {
  const chain = (sorted: Point[]) => {
    const kept: Point[] = [];
    for (const point of sorted) {
      while (kept.length > 1 && area(kept.at(-2), kept.at(-1), point) <= 0n) kept.pop();
      kept.push(point);
    }
    return kept.slice(0, -1);
  };
  const hull = [...chain(points.toSorted(compare)), ...chain(points.toSorted(compare).reverse())];
  return hull.reduce((sum, point, i) => sum + area(hull[0], point, hull[(i + 1) % hull.length]), 0n);
}

export const keyOf = (point: Point) => `${point[0]} ${point[1]}`;

/** The same for the same triangles, whatever their order and their first corners. */
export const canonical = (triangles: readonly Triangle[]) =>
  triangles.map((corners) => corners.map(keyOf).sort().join(", ")).sort();

export function distanceToSegment([x, y]: Point, a: Point, b: Point): number {
  const [dx, dy] = [b[0] - a[0], b[1] - a[1]];
  const share = Math.min(1, Math.max(0, ((x - a[0]) * dx + (y - a[1]) * dy) / (dx * dx + dy * dy) || 0));
  return Math.hypot(x - a[0] - share * dx, y - a[1] - share * dy);
}

/** What is wrong, if anything. A chain of edges may stray from its breakline by `stray`. */
export function meshFaults(
  triangles: readonly Triangle[],
  lines: readonly Point[][],
  isConforming: boolean,
  stray: number,
) {
  const faults: string[] = [];
  const edges = new Map<string, Triangle>();
  const neighbours = new Map<string, Point[]>();
  for (const corners of triangles) {
    if (area(corners[0], corners[1], corners[2]) <= 0n) faults.push(`not counter-clockwise: ${corners.join(", ")}`);
    corners.forEach((a, i) => {
      const [b, c] = [corners[(i + 1) % 3], corners[(i + 2) % 3]];
      if (edges.has(`${keyOf(a)}, ${keyOf(b)}`)) faults.push(`covered twice: ${a} to ${b}`);
      edges.set(`${keyOf(a)}, ${keyOf(b)}`, [a, b, c]);
      neighbours.set(keyOf(a), [...(neighbours.get(keyOf(a)) ?? []), b, c]);
    });
  }
  const vertices = [...new Map(triangles.flat().map((point) => [keyOf(point), point])).values()];
  const total = triangles.reduce((sum, [a, b, c]) => sum + area(a, b, c), 0n);
  if (total !== hullArea(vertices)) faults.push("the areas do not add up to the hull's");

  const segments = lines.flatMap((line) => line.slice(1).map((end, i) => [line[i], end]));
  const isAlong = (point: Point, [a, b]: Point[]) => distanceToSegment(point, a, b) <= stray;
  for (const [a, b, c] of edges.values()) {
    const d = edges.get(`${keyOf(b)}, ${keyOf(a)}`)?.[2];
    if (d === undefined) {
      if (vertices.some((point) => area(a, b, point) < 0n)) faults.push(`a gap beside ${a} to ${b}`);
    } else if (!segments.some((segment) => isAlong(a, segment) && isAlong(b, segment))) {
      const side = inCircle(a, b, c, d);
      const last = [a, b, c, d].sort(compare)[3];
      if (side > 0n || (side === 0n && (last === a || last === b))) faults.push(`not Delaunay: ${a} to ${b}`);
    } else if (isConforming && inCircle(a, b, c, d) > 0n) faults.push(`a breakline is not Delaunay: ${a} to ${b}`);
  }
  for (const segment of segments) {
    const reached = new Set([keyOf(segment[0])]);
    for (const key of reached) {
      for (const point of neighbours.get(key) ?? []) if (isAlong(point, segment)) reached.add(keyOf(point));
    }
    if (!reached.has(keyOf(segment[1]))) faults.push(`no chain from ${segment.join(" to ")}`);
  }
  return faults;
}
