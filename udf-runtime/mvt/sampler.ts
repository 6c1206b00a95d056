import { type Parts, POINT } from "../geometry/parts.js";
import { worldX, worldY } from "./cut/projection.js";

/** A feature's place and size, in widths of the world. */
export interface Sample {
  readonly hash: number;
  readonly x: number;
  readonly y: number;
  /** The geometric mean of its segments' lengths, or 0 where it has none. */
  readonly detail: number;
  readonly length: number;
  readonly vertices: number;
}

/** Keeps the features with the lowest hashes. */
export class Sampler {
  private kept: Sample[] = [];
  private worst = Number.POSITIVE_INFINITY;

  constructor(private readonly size: number) {}

  offer(parts: Parts, hash: number): void {
    const fraction = (hash + 1) / 2 ** 32;
    if (fraction >= this.worst) return;
    this.kept.push(measure(parts, fraction));
    if (this.kept.length < 2 * this.size) return;
    this.kept = this.samples();
    this.worst = this.kept[this.size - 1].hash;
  }

  samples(): Sample[] {
    return this.kept.sort((a, b) => a.hash - b.hash).slice(0, this.size);
  }
}

function measure({ xy, kinds, offsets, count, vertexCount }: Parts, hash: number): Sample {
  let length = 0;
  let logSum = 0;
  let segments = 0;
  for (let part = 0; part < count; part++) {
    if (kinds[part] === POINT) continue;
    for (let at = 2 * offsets[part] + 2; at < 2 * offsets[part + 1]; at += 2) {
      const dx = worldX(xy[at]) - worldX(xy[at - 2]);
      const dy = worldY(xy[at + 1]) - worldY(xy[at - 1]);
      const segment = Math.sqrt(dx * dx + dy * dy);
      if (segment === 0) continue;
      length += segment;
      logSum += Math.log(segment);
      segments++;
    }
  }
  const detail = segments > 0 ? Math.exp(logSum / segments) : 0;
  return { hash, x: worldX(xy[0]), y: worldY(xy[1]), detail, length, vertices: vertexCount };
}
