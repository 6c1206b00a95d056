import { turnAt } from "./predicates.js";

/** Whether the pruned ring in the first `count` vertices neither crosses nor touches itself. Tries every pair of edges. */
export function isSimpleRing(xy: Int32Array, count: number): boolean {
  for (let a = 0; a < count - 2; a++) {
    const minX = Math.min(xy[2 * a], xy[2 * a + 2]);
    const maxX = Math.max(xy[2 * a], xy[2 * a + 2]);
    const minY = Math.min(xy[2 * a + 1], xy[2 * a + 3]);
    const maxY = Math.max(xy[2 * a + 1], xy[2 * a + 3]);
    // Pruning has left no edge that overlaps its neighbour.
    const end = a === 0 ? count - 1 : count;
    for (let c = a + 2; c < end; c++) {
      const d = c + 1 === count ? 0 : c + 1;
      if ((xy[2 * c] < minX && xy[2 * d] < minX) || (xy[2 * c] > maxX && xy[2 * d] > maxX)) continue;
      if ((xy[2 * c + 1] < minY && xy[2 * d + 1] < minY) || (xy[2 * c + 1] > maxY && xy[2 * d + 1] > maxY)) continue;
      if (turnAt(xy, a, a + 1, c) * turnAt(xy, a, a + 1, d) > 0) continue;
      if (turnAt(xy, c, d, a) * turnAt(xy, c, d, a + 1) <= 0) return false;
    }
  }
  return true;
}

/** Gives the pruned, simple ring in the first `count` vertices a positive area. Its first vertex stays first. */
export function windAsShell(xy: Int32Array, count: number): void {
  let least = 0;
  for (let i = 1; i < count; i++) {
    if (xy[2 * i] < xy[2 * least] || (xy[2 * i] === xy[2 * least] && xy[2 * i + 1] < xy[2 * least + 1])) least = i;
  }
  const before = least === 0 ? count - 1 : least - 1;
  const after = least === count - 1 ? 0 : least + 1;
  if (turnAt(xy, before, least, after) > 0) return;
  for (let i = 2, j = 2 * count - 2; i < j; i += 2, j -= 2) {
    const x = xy[i];
    const y = xy[i + 1];
    xy[i] = xy[j];
    xy[i + 1] = xy[j + 1];
    xy[j] = x;
    xy[j + 1] = y;
  }
}
