import { signedArea } from "../flat-geometry.js";
import { AREA, END, PATH_STRIDE, type Shape, START } from "./shape.js";

export const Cover = { partly: 0, wholly: 1, not: 2 } as const;

/** How rings that were clipped to a box cover it. Where no edge enters the box, it is all inside or all outside. */
export function coverOf(
  shape: Shape,
  from: number,
  to: number,
  left: number,
  top: number,
  right: number,
  bottom: number,
): number {
  const { paths, vertices } = shape;
  let shells = 0;
  let holes = 0;
  for (let path = PATH_STRIDE * from; path < PATH_STRIDE * to; path += PATH_STRIDE) {
    // A ring with no area may lie along an edge, as one beyond the poles does, and still needs its placeholder.
    if (paths[path + AREA] === 0) return Cover.partly;
    const start = paths[path + START];
    const end = paths[path + END];
    for (let a = 3 * end - 3, b = 3 * start; b < 3 * end; a = b, b += 3) {
      const x = vertices[b];
      const y = vertices[b + 1];
      const runsAlongEdge =
        (x === vertices[a] && (x === left || x === right)) || (y === vertices[a + 1] && (y === top || y === bottom));
      if (!runsAlongEdge) return Cover.partly;
    }
    const winding = Math.floor(signedArea(vertices, 3, start, end) / ((right - left) * (bottom - top)) + 0.5);
    if (paths[path + AREA] < 0) holes += winding;
    else shells += winding;
  }
  return Math.abs(shells) > Math.abs(holes) ? Cover.wholly : Cover.not;
}
