import { cFunctions, textList } from "../gdal/library.js";
import { pointerFrom } from "../gdal/memory.js";
import { vertexBytes } from "../geometry/dimensions.js";
import { forEachRun } from "../geometry/vertex-runs.js";
import { cutOut } from "./cut-out.js";
import { checkFitsRow } from "./encode.js";
import {
  boxAround,
  type GeoTransform,
  type Point,
  toPixel,
  toWorld,
  type Window,
  windowOver,
} from "./geo-transform.js";
import { Raster } from "./raster.js";

const c = cFunctions(
  {
    OGR_G_CreateFromWkbEx: ["int", "pointer", "pointer", "pointer", "size"],
    OGR_G_DestroyGeometry: ["void", "pointer"],
    GDALRasterizeGeometries: [
      "int",
      "pointer",
      "int",
      "pointer",
      "int",
      "pointer",
      "pointer",
      "pointer",
      "pointer",
      "texts",
      "pointer",
      "pointer",
    ],
  },
  "raster",
);

/** `wkb` is sound ISO WKB in the raster's CRS. Undefined where its box misses the raster. */
export function clip(raster: Raster, wkb: Uint8Array, allTouched: boolean): Raster | undefined {
  raster.requireBands();
  const { geoTransform } = raster;
  const view = new DataView(wkb.buffer, wkb.byteOffset, wkb.length);
  const pixels: Point[] = [];
  forEachRun(view, 0, (start, count, dimensions) => {
    for (let i = 0, at = start; i < count; i++, at += vertexBytes(dimensions)) {
      pixels.push(toPixel(geoTransform, view.getFloat64(at, true), view.getFloat64(at + 8, true)));
    }
  });
  const window = windowOver(boxAround(pixels), raster.whole);
  if (window === undefined) return undefined;
  checkFitsRow(raster.name, window.width * window.height * raster.pixelBytes);
  return cutOut(raster, window, covered(geoTransform, window, wkb, allTouched));
}

/** 1 for each pixel of a window whose centre the geometry covers, or with `allTouched` any part of it. */
function covered(t: GeoTransform, window: Window, wkb: Uint8Array, allTouched: boolean): Uint8Array {
  const [x, y] = toWorld(t, window.left, window.top);
  using canvas = Raster.create(window.width, window.height, 1, "Byte", [x, t[1], t[2], y, t[4], t[5]], "");
  const geometry = pointerFrom((place) => c.OGR_G_CreateFromWkbEx(wkb, null, place, wkb.length));
  if (geometry === null) throw new Error("GDAL does not take sound WKB.");
  const options = textList([`ALL_TOUCHED=${allTouched ? "TRUE" : "FALSE"}`]);
  c.GDALRasterizeGeometries(
    canvas.handle,
    1,
    Int32Array.of(1),
    1,
    BigUint64Array.of(geometry),
    null,
    null,
    Float64Array.of(1),
    options,
    null,
    null,
  );
  c.OGR_G_DestroyGeometry(geometry);
  return canvas.band(1).read(canvas.whole);
}
