/** From a survey to its surface: sort, merge, snap, triangulate, lay the breaklines, refine. */

import { InputError } from "../input-error.js";
import { Breaklines } from "./breaklines.js";
import { conform } from "./conform.js";
import { Delaunay } from "./delaunay.js";
import { hilbertOrder } from "./hilbert-order.js";
import { mergeVertices } from "./merge.js";
import { PointTree } from "./point-tree.js";
import { snapHeights } from "./snap.js";
import { Surface } from "./surface.js";
import type { Survey } from "./survey.js";
import type { TinOptions } from "./tin-options.js";

/** What counts as rounding, as a share of the largest coordinate: about 256 units of its last place. */
const SLACK = 2 ** -44;
const LEAST_SLACK = 1e-28;

/** Undefined where the vertices are on one line. Fills in the heights that the survey's breaklines lack. */
export function buildSurface(survey: Survey, options: TinOptions): Surface | undefined {
  const measured = survey.segments.filter((segment) => survey.hasHeights(segment));
  const draped = survey.segments.filter((segment) => !survey.hasHeights(segment));
  const hasHeights = drape(survey, options);

  const order = hilbertOrder(survey.xyz, survey.count);
  const xyz = new Float64Array(3 * survey.count);
  const places = new Int32Array(survey.lineVertices);
  for (let place = 0; place < order.length; place++) {
    for (let axis = 0; axis < 3; axis++) xyz[3 * place + axis] = survey.xyz[3 * order[place] + axis];
    if (order[place] < places.length) places[order[place]] = place;
  }
  const tree = new PointTree(xyz, survey.count);
  const winners = mergeVertices(xyz, order, tree, options.mergeTolerance);
  const endsOf = (segments: readonly number[]): number[] =>
    segments.flatMap((segment) => {
      const ends = [winners[places[segment]], winners[places[segment + 1]]];
      return ends[0] === ends[1] ? [] : ends;
    });
  const ends = endsOf(measured);
  if (options.snapTolerance > 0 && ends.length > 0) {
    snapHeights(xyz, tree, ends, (vertex) => order[vertex] >= survey.lineVertices, options.snapTolerance);
  }

  const delaunay = Delaunay.of(xyz, winners);
  if (delaunay === undefined) return undefined;
  if (!hasHeights) {
    throw new InputError("a breakline has no Z, and the vertices that have one make no surface to take it from.");
  }
  const box = [...tree.boxes.subarray(4, 8)];
  const slack = Math.max(LEAST_SLACK, SLACK * Math.max(...box.map(Math.abs)));
  const breaklines = new Breaklines(delaunay, [...ends, ...endsOf(draped)], slack);
  if (options.finder) conform(breaklines, options.finder);
  return new Surface(delaunay, box, winners[0]);
}

/** Says whether every vertex now has a height. */
function drape(survey: Survey, options: TinOptions): boolean {
  const { xyz } = survey;
  const lacking = Array.from({ length: survey.lineVertices }, (_, vertex) => vertex).filter(
    (v) => !survey.hasHeight(v),
  );
  if (lacking.length === 0) return true;
  const surface = buildSurface(survey.measured(), { ...options, finder: undefined });
  if (surface === undefined) return false;
  for (const vertex of lacking) xyz[3 * vertex + 2] = surface.heightNear(xyz[3 * vertex], xyz[3 * vertex + 1]);
  return true;
}
