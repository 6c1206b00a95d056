import type { Breaklines } from "./breaklines.js";
import { FREE, type Mesh, OUTSIDE } from "./mesh.js";
import { circleSide } from "./predicates.js";
import { between, cornerProduct, shareAlong, squaredDistance, squaredGap } from "./segments.js";
import type { SplitPointFinder } from "./tin-options.js";

/** Halving takes a great many steps to get clear of a vertex that is nearer than this share of an edge's length. */
const HUGGING = 1e-3;

/** Divides the breaklines' edges until they too are locally Delaunay, and so the whole mesh is Delaunay. */
export function conform(breaklines: Breaklines, finder: SplitPointFinder): void {
  const { mesh } = breaklines;
  for (let isDone = false; !isDone; ) {
    isDone = true;
    for (let edge = 0; edge < mesh.halfEdges; edge += 2) {
      if (mesh.segment[edge >> 1] === FREE || isDelaunay(mesh, edge)) continue;
      isDone = false;
      refine(breaklines, cosineAt(mesh, edge) <= cosineAt(mesh, edge ^ 1) ? edge : edge ^ 1, finder);
    }
  }
}

function isDelaunay(mesh: Mesh, edge: number): boolean {
  const [c, d] = [mesh.apex(edge), mesh.apex(edge ^ 1)];
  return c === OUTSIDE || d === OUTSIDE || circleSide(mesh.xyz, mesh.origin[edge], mesh.origin[edge ^ 1], c, d) <= 0;
}

const gap = (xyz: Float64Array, from: number, to: number): number =>
  Math.sqrt(squaredGap(xyz, from, xyz[3 * to], xyz[3 * to + 1]));

/** Of the angle at the edge's apex. */
function cosineAt(mesh: Mesh, edge: number): number {
  const [a, b, apex] = [mesh.origin[edge], mesh.origin[edge ^ 1], mesh.apex(edge)];
  return cornerProduct(mesh.xyz, a, b, apex) / (gap(mesh.xyz, a, apex) * gap(mesh.xyz, b, apex));
}

/** The edge's apex is what encroaches on it. */
function refine(breaklines: Breaklines, edge: number, finder: SplitPointFinder): void {
  const { mesh } = breaklines;
  const [a, b, apex] = [mesh.origin[edge], mesh.origin[edge ^ 1], mesh.apex(edge)];
  if (breaklines.passes(a, b, apex)) {
    breaklines.leadThrough(edge, apex);
    return;
  }
  const share = wedgeShare(breaklines, edge) ?? splitShare(mesh.xyz, a, b, apex, finder);
  breaklines.divide(edge, between(mesh.xyz, a, b, share, 0), between(mesh.xyz, a, b, share, 1));
}

/** Breaklines that meet at a sharp angle would divide each other for ever, unless at equal distances from it. */
function wedgeShare({ mesh, slack }: Breaklines, edge: number): number | undefined {
  const { xyz, origin, next, segment } = mesh;
  const [a, b, apex] = [origin[edge], origin[edge ^ 1], mesh.apex(edge)];
  const [length, fromA, fromB] = [gap(xyz, a, b), gap(xyz, a, apex), gap(xyz, b, apex)];
  const fits = (distance: number): boolean => distance > 4 * slack && length - distance > 4 * slack;
  if (segment[next[next[edge]] >> 1] !== FREE && fits(fromA)) return fromA / length;
  return segment[next[edge] >> 1] !== FREE && fits(fromB) ? 1 - fromB / length : undefined;
}

/**
 * At the foot of the vertex, which then encroaches on neither piece. A foot that is nearer to an end than to the vertex
 * gives way to the middle, or two close breaklines would divide each other in tiny steps all along.
 */
function splitShare(xyz: Float64Array, a: number, b: number, vertex: number, finder: SplitPointFinder): number {
  const [x, y] = [xyz[3 * vertex], xyz[3 * vertex + 1]];
  const foot = shareAlong(xyz, a, b, x, y);
  const nearness = Math.sqrt(squaredDistance(xyz, a, b, x, y)) / gap(xyz, a, b);
  return Math.min(foot, 1 - foot) > nearness && (finder === "NONENCROACHING" || nearness < HUGGING) ? foot : 0.5;
}
