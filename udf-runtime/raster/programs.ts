/** GDAL's programs `gdal_translate` and `gdalwarp`, with their own arguments. Close a result before its source. */

import { cFunctions, type Pointer, textList } from "../gdal/library.js";
import { NO_REASON, watched } from "../gdal/reports.js";
import { InputError } from "../input-error.js";
import { damagedRaster } from "./band.js";
import type { Window } from "./geo-transform.js";
import { Raster } from "./raster.js";

const c = cFunctions(
  {
    GDALTranslateOptionsNew: ["pointer", "texts", "pointer"],
    GDALTranslateOptionsFree: ["void", "pointer"],
    GDALTranslate: ["pointer", "text", "pointer", "pointer", "pointer"],
    GDALWarpAppOptionsNew: ["pointer", "texts", "pointer"],
    GDALWarpAppOptionsFree: ["void", "pointer"],
    GDALWarp: ["pointer", "text", "pointer", "int", "pointer", "pointer", "pointer"],
  },
  "raster",
);

type Arguments = readonly (string | number)[];

/** A view that reads from the source only when it is read, or with `MEM` a copy. */
export function translate(source: Raster, args: Arguments, format: "VRT" | "MEM" = "VRT"): Raster {
  source.requireBands();
  return made(source, () => {
    const options = c.GDALTranslateOptionsNew(textList(["-of", format, ...args.map(String)]), null);
    const result = options && c.GDALTranslate("", source.handle, options, null);
    c.GDALTranslateOptionsFree(options);
    return result;
  });
}

export const windowArguments = ({ left, top, width, height }: Window): Arguments => [
  "-srcwin",
  left,
  top,
  width,
  height,
];

/** A copy in memory. */
export function warp(source: Raster, args: Arguments): Raster {
  source.requireBands();
  return made(source, () => {
    const options = c.GDALWarpAppOptionsNew(textList(["-of", "MEM", ...args.map(String)]), null);
    const result = options && c.GDALWarp("", null, 1, BigUint64Array.of(source.handle), options, null);
    c.GDALWarpAppOptionsFree(options);
    return result;
  });
}

/** A warp reports each point that has no place in the other CRS, and rightly goes on. */
function made(source: Raster, run: () => Pointer | null): Raster {
  return watched((reports) => {
    const handle = run();
    if (handle === null) throw new InputError(damagedRaster(source.name, reports.failure ?? NO_REASON));
    return new Raster(handle, source.name);
  });
}
