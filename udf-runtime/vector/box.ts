/** The `bbox` option. */

import { vertexBytes } from "../geometry/dimensions.js";
import { HOLE, SHELL } from "../geometry/parts.js";
import { forEachRun } from "../geometry/vertex-runs.js";
import { InputError } from "../input-error.js";

export type Box = readonly [xmin: number, ymin: number, xmax: number, ymax: number];

const NUMBER = /^\s*[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?\s*$/i;

export function parseBox(text: string | undefined): Box | undefined {
  if (!text) return undefined;
  const box = text.split(",").map((part) => (NUMBER.test(part) ? Number(part) : Number.NaN));
  const [xmin, ymin, xmax, ymax] = box;
  if (box.length === 4 && box.every(Number.isFinite) && xmin <= xmax && ymin <= ymax) return [xmin, ymin, xmax, ymax];
  throw new InputError(`option bbox must be xmin,ymin,xmax,ymax, with no minimum above its maximum, not "${text}".`);
}

/** Whether the sound ISO WKB at `start` and the box share a point. */
export function meetsBox(wkb: DataView, start: number, box: Box): boolean {
  const [xmin, ymin] = box;
  let meets = false;
  // A polygon whose rings all miss the box holds the whole of it or none, so one corner decides.
  let holdsCorner = false;
  forEachRun(wkb, start, (at, count, dimensions, kind) => {
    meets ||= holdsCorner && kind !== HOLE;
    const step = vertexBytes(dimensions);
    let ax = wkb.getFloat64(at, true);
    let ay = wkb.getFloat64(at + 8, true);
    for (let i = 0; i < count && !meets; i++) {
      const bx = wkb.getFloat64(at + i * step, true);
      const by = wkb.getFloat64(at + i * step + 8, true);
      meets = segmentMeets(ax, ay, bx, by, box);
      const spansCorner = (kind === SHELL || kind === HOLE) && ay > ymin !== by > ymin;
      if (spansCorner && xmin < ax + ((ymin - ay) / (by - ay)) * (bx - ax)) holdsCorner = !holdsCorner;
      ax = bx;
      ay = by;
    }
  });
  return meets || holdsCorner;
}

function segmentMeets(ax: number, ay: number, bx: number, by: number, box: Box): boolean {
  if (Math.max(ax, bx) < box[0] || Math.min(ax, bx) > box[2]) return false;
  if (Math.max(ay, by) < box[1] || Math.min(ay, by) > box[3]) return false;
  const side = (x: number, y: number): number => Math.sign((bx - ax) * (y - ay) - (by - ay) * (x - ax));
  return Math.abs(side(box[0], box[1]) + side(box[2], box[1]) + side(box[2], box[3]) + side(box[0], box[3])) < 4;
}
