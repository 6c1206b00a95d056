import { grown } from "../bytes/grow.js";
import { vertexBytes } from "../geometry/dimensions.js";
import { forEachRun } from "../geometry/vertex-runs.js";
import { Transformation } from "./transformation.js";

/** Reprojects the x and y of sound ISO WKB in place. The caller closes it. */
export class WkbReprojection {
  private readonly transformation: Transformation;
  private xy: Float64Array = new Float64Array(256);

  constructor(from: string, to: string) {
    this.transformation = new Transformation(from, to);
  }

  apply(wkb: DataView): void {
    forEachRun(wkb, 0, (start, count, dimensions) => {
      if (2 * count > this.xy.length) this.xy = grown(this.xy, 2 * count);
      const place = (i: number): number => start + (i >> 1) * vertexBytes(dimensions) + 8 * (i & 1);
      for (let i = 0; i < 2 * count; i++) this.xy[i] = wkb.getFloat64(place(i), true);
      this.transformation.apply(this.xy, count);
      for (let i = 0; i < 2 * count; i++) wkb.setFloat64(place(i), this.xy[i], true);
    });
  }

  close(): void {
    this.transformation.close();
  }
}
