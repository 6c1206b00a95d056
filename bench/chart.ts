/** The race as a chart: each tiler's time as a share of the faster peer's. */

import type { Times } from "./race.js";
import { TIERS } from "./tilers.js";

const COLOURS = ["#2a78d6", "#e08a1e", "#8a8f98"];
const [LEFT, SPAN, BAR, TOP] = [170, 440, 18, 52];

const text = (x: number, y: number, words: string, anchor = "start"): string =>
  `<text x="${x.toFixed(0)}" y="${y}" text-anchor="${anchor}">${words}</text>`;

export function chart(times: Times): string {
  const height = TOP + times.size * 4 * BAR + 8;
  const groups = [...times].flatMap(([workload, byTiler], group) => {
    const all = [...byTiler];
    const [peer] = all.slice(TIERS.length).sort((a, b) => a[1] - b[1]);
    const bars = [...all.slice(0, TIERS.length), peer].flatMap(([name, seconds], row) => {
      const [y, width] = [TOP + (4 * group + row) * BAR, (SPAN * seconds) / peer[1]];
      const bar = `<rect x="${LEFT}" y="${y}" width="${width.toFixed(1)}" height="${BAR - 3}" fill="${COLOURS[row]}"/>`;
      return [bar, text(LEFT + width + 6, y + 12, `${seconds.toFixed(1)} s, ${name}`)];
    });
    return [text(LEFT - 10, TOP + (4 * group + 1) * BAR + 12, workload, "end"), ...bars];
  });
  const half = LEFT + SPAN / 2;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="760" height="${height}" font-family="sans-serif" font-size="13" fill="#222">`,
    "<title>The time to make each map, beside the faster peer's</title>",
    '<rect width="100%" height="100%" fill="#fff"/>',
    text(LEFT, 20, "The time to make each map, beside the faster peer's"),
    `<path d="M${half} ${TOP - 6}V${height - 12}" stroke="#bbb" stroke-dasharray="3 3"/>`,
    text(half, TOP - 10, "half", "middle"),
    ...groups,
    "</svg>\n",
  ].join("\n");
}
