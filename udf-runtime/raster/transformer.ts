/** GDAL's way between a raster's pixels and another CRS. */

import { addressOf, cFunctions, type Pointer, textList } from "../gdal/library.js";
import { watched } from "../gdal/reports.js";
import { type Box, extentOf, type GeoTransform } from "./geo-transform.js";
import type { Raster } from "./raster.js";

const c = cFunctions(
  {
    GDALCreateGenImgProjTransformer2: ["pointer", "pointer", "pointer", "texts"],
    GDALDestroyGenImgProjTransformer: ["void", "pointer"],
    GDALGenImgProjTransform: ["int", "pointer", "int", "int", "pointer", "pointer", "pointer", "pointer"],
    GDALSuggestedWarpOutput: ["int", "pointer", "pointer", "pointer", "pointer", "pointer", "pointer"],
  },
  "raster",
);

const [TO_TARGET, TO_PIXELS] = [0, 1];

/** A north-up grid of pixels in the target CRS. */
export interface WarpGrid {
  readonly box: Box;
  readonly width: number;
  readonly height: number;
}

export class Transformer {
  private constructor(
    private readonly raster: Raster,
    private readonly handle: Pointer,
  ) {}

  /** `from` is the raster's CRS. Undefined where no way is known. */
  static using<R>(raster: Raster, from: string, to: string, work: (transformer: Transformer) => R): R | undefined {
    return watched(() => {
      const options = textList([`SRC_SRS=${from}`, `DST_SRS=${to}`]);
      const handle = c.GDALCreateGenImgProjTransformer2(raster.handle, null, options);
      if (handle === null) return undefined;
      try {
        return work(new Transformer(raster, handle));
      } finally {
        c.GDALDestroyGenImgProjTransformer(handle);
      }
    });
  }

  /** Changes columns and rows in place, and says whether every point has a place. */
  toTarget(xs: Float64Array, ys: Float64Array): boolean {
    return this.move(TO_TARGET, xs, ys);
  }

  /** The other way. */
  toPixels(xs: Float64Array, ys: Float64Array): boolean {
    return this.move(TO_PIXELS, xs, ys);
  }

  /** Of square pixels, about as many along its diagonal as the raster has. */
  suggestedGrid(): WarpGrid | undefined {
    const [numbers, width, height] = [new Float64Array(6), new Int32Array(1), new Int32Array(1)];
    const transform = addressOf("GDALGenImgProjTransform", "raster");
    const status = c.GDALSuggestedWarpOutput(this.raster.handle, transform, this.handle, numbers, width, height);
    const box = extentOf([...numbers] as unknown as GeoTransform, width[0], height[0]);
    return status === 0 && width[0] > 0 && height[0] > 0 ? { box, width: width[0], height: height[0] } : undefined;
  }

  private move(direction: number, xs: Float64Array, ys: Float64Array): boolean {
    const placed = new Int32Array(xs.length);
    c.GDALGenImgProjTransform(this.handle, direction, xs.length, xs, ys, new Float64Array(xs.length), placed);
    return placed.every((flag, i) => flag !== 0 && Number.isFinite(xs[i]) && Number.isFinite(ys[i]));
  }
}
