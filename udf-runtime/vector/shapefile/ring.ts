/** Sorts the rings of a Shapefile polygon, which may come in any order, into shells and their holes. */

/** A ring longer than this gets an index of its edges before points are tested against it. */
const EDGES_PER_BAND = 64;
const MAX_BANDS = 256;

const OUTSIDE = 0;
const INSIDE = 1;
const ON_EDGE = 2;

class Ring {
  /** Twice the area, and negative where the ring runs clockwise. */
  readonly signedArea: number;
  private west = Infinity;
  private south = Infinity;
  private east = -Infinity;
  private north = -Infinity;
  /** For each horizontal band, the edges that reach into it, by their first vertex. */
  private bands: number[][] | undefined;

  constructor(
    readonly part: number,
    private readonly view: DataView,
    private readonly at: number,
    private readonly count: number,
  ) {
    let sum = 0;
    for (let i = 0; i < count; i++) {
      const x = this.x(i);
      const y = this.y(i);
      this.west = Math.min(this.west, x);
      this.east = Math.max(this.east, x);
      this.south = Math.min(this.south, y);
      this.north = Math.max(this.north, y);
      if (i > 0) sum += (this.x(i - 1) - this.x(0)) * (y - this.y(0)) - (x - this.x(0)) * (this.y(i - 1) - this.y(0));
    }
    this.signedArea = Number.isNaN(sum) ? 0 : sum;
  }

  /** Rings may touch, so the first vertex, or else middle of an edge, that is not on this ring decides. */
  contains(other: Ring): boolean {
    const boxed = other.west >= this.west && other.east <= this.east;
    if (!(boxed && other.south >= this.south && other.north <= this.north)) return false;
    for (let i = 0; i < other.count; i++) {
      const place = this.locate(other.x(i), other.y(i));
      if (place !== ON_EDGE) return place === INSIDE;
    }
    for (let i = 1; i < other.count; i++) {
      const place = this.locate((other.x(i - 1) + other.x(i)) / 2, (other.y(i - 1) + other.y(i)) / 2);
      if (place !== ON_EDGE) return place === INSIDE;
    }
    return true;
  }

  private locate(x: number, y: number): number {
    this.bands ??= this.indexEdges();
    let inside = false;
    for (const from of this.bands[this.bandOf(y, this.bands.length)]) {
      const to = (from + 1) % this.count;
      const ax = this.x(from) - x;
      const ay = this.y(from) - y;
      const bx = this.x(to) - x;
      const by = this.y(to) - y;
      const cross = ax * by - bx * ay;
      if (cross === 0 && ax * bx <= 0 && ay * by <= 0) return ON_EDGE;
      if (ay > 0 !== by > 0 && cross > 0 === by > 0) inside = !inside;
    }
    return inside ? INSIDE : OUTSIDE;
  }

  private indexEdges(): number[][] {
    let climb = 0;
    for (let i = 1; i < this.count; i++) climb += Math.abs(this.y(i) - this.y(i - 1));
    // A ring that zigzags from top to bottom gets fewer bands, which keeps the index in proportion to the ring.
    const affordable = Math.floor((this.count * (this.north - this.south)) / climb) || 1;
    const length = Math.min(Math.ceil(this.count / EDGES_PER_BAND), MAX_BANDS, affordable);
    const bands = Array.from({ length }, (): number[] => []);
    for (let from = 0; from < this.count; from++) {
      const a = this.bandOf(this.y(from), length);
      const b = this.bandOf(this.y((from + 1) % this.count), length);
      for (let band = Math.min(a, b); band <= Math.max(a, b); band++) bands[band].push(from);
    }
    return bands;
  }

  private bandOf(y: number, bands: number): number {
    return Math.max(0, Math.min(bands - 1, Math.floor(((y - this.south) / (this.north - this.south)) * bands) || 0));
  }

  private x(vertex: number): number {
    return this.view.getFloat64(this.at + 16 * vertex, true);
  }

  private y(vertex: number): number {
    return this.view.getFloat64(this.at + 16 * vertex + 8, true);
  }
}

/**
 * The polygons that some parts make, each as its shell and then its holes, all in the order of the file. Part `i` has
 * the vertices from `bounds[i]` up to `bounds[i + 1]`, as pairs of doubles from byte `xy` on.
 *
 * A shell runs clockwise, and a hole belongs to the smallest shell around it. A hole with no shell around it shows that
 * the writer ignored direction, and then nesting alone decides.
 */
export function groupRings(view: DataView, xy: number, bounds: readonly number[]): number[][] {
  const rings = bounds.slice(1).map((end, part) => new Ring(part, view, xy + 16 * bounds[part], end - bounds[part]));
  const bySize = rings.toSorted((a, b) => Math.abs(a.signedArea) - Math.abs(b.signedArea) || b.part - a.part);
  const shellOf = byDirection(bySize) ?? byNesting(bySize);
  const polygons = new Map<number, number[]>();
  for (const ring of rings) if (!shellOf.has(ring)) polygons.set(ring.part, [ring.part]);
  for (const ring of rings) polygons.get(shellOf.get(ring)?.part ?? -1)?.push(ring.part);
  return [...polygons.values()];
}

function byDirection(bySize: readonly Ring[]): Map<Ring, Ring> | undefined {
  const shells = bySize.filter((ring) => ring.signedArea < 0);
  const shellOf = new Map<Ring, Ring>();
  for (const hole of bySize) {
    if (hole.signedArea < 0) continue;
    const shell = shells.find((candidate) => -candidate.signedArea >= hole.signedArea && candidate.contains(hole));
    if (shell !== undefined) shellOf.set(hole, shell);
    else if (hole.signedArea > 0) return undefined;
  }
  return shellOf;
}

function byNesting(bySize: readonly Ring[]): Map<Ring, Ring> {
  const shellOf = new Map<Ring, Ring>();
  for (let inner = bySize.length - 2; inner >= 0; inner--) {
    let outer = inner + 1;
    while (outer < bySize.length && !bySize[outer].contains(bySize[inner])) outer++;
    if (outer < bySize.length && !shellOf.has(bySize[outer])) shellOf.set(bySize[inner], bySize[outer]);
  }
  return shellOf;
}
