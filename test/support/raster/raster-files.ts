/** Raster files that rasterio makes, and what it sees in a file or a tile. */

import { withPeers } from "../python-peers.js";

const MAKE = `
import os, numpy as np, rasterio, rasterio.shutil
from rasterio.crs import CRS
from rasterio.transform import from_origin
os.chdir(given)
def make(path, pixels, transform=from_origin(500000, 4000000, 10, 10), crs="EPSG:32633", driver="GTiff", **more):
    os.makedirs(os.path.dirname(path) or ".", exist_ok=True)
    count, height, width = pixels.shape
    with rasterio.open(path, "w", driver, width, height, count, crs, transform, pixels.dtype, **more) as out:
        out.write(pixels)
def ramp(count, height, width, dtype="uint8"):
    return (np.arange(count * height * width) % 251).reshape(count, height, width).astype(dtype)
def text(path, content):
    with open(path, "w") as out: out.write(content)

make("scene.tif", ramp(2, 201, 301, "int16"), nodata=7)
make("globe.tif", ramp(1, 180, 360), from_origin(0, 90, 1, 1), "EPSG:4326")
make("pages.tif", ramp(1, 4, 5))
make("pages.tif", ramp(1, 6, 7), APPEND_SUBDATASET="YES")
make("bands.tif", ramp(2, 4, 6, "float32"), from_origin(10, 50, 0.5, 0.5), "EPSG:4326")
rasterio.shutil.copy("bands.tif", "variables.nc", driver="netCDF")
with open("variables.nc", "rb") as whole, open("short.nc", "wb") as out: out.write(whole.read()[:-1])
make("rotated.tif", ramp(1, 4, 4), from_origin(-2, 2, 1, 1), "+proj=ob_tran +o_proj=longlat +o_lat_p=40 +o_lon_p=0 +lon_0=10 +R=6371229")
for number in range(70): make(f"many/{number:02}.tif", ramp(1, 2, 4) + number)

make("folder/a.tif", ramp(1, 8, 8))
with rasterio.Env(TIFF_USE_OVR=True), rasterio.open("folder/a.tif", "r+") as out: out.build_overviews([2])
make("folder/b.png", ramp(3, 4, 6), driver="PNG")
make("folder/deep/c.tif", ramp(1, 3, 5), None, None)
text("folder/deep/c.tfw", "2\\n0\\n0\\n-2\\n400001\\n299999\\n")
text("folder/deep/c.prj", CRS.from_epsg(27700).to_wkt(version="WKT1_ESRI"))
rasterio.shutil.copy("bands.tif", "folder/forecast", driver="GRIB")
make("folder/masked.tif", ramp(1, 2, 2))
with rasterio.Env(GDAL_TIFF_INTERNAL_MASK=False), rasterio.open("folder/masked.tif", "r+") as out:
    out.write_mask(np.array([[True, False], [True, True]]))

make("bad/good.tif", ramp(1, 2, 2))
make("bad/rotten.tif", ramp(1, 64, 64), compress="deflate")
with open("bad/rotten.tif", "r+b") as out: out.seek(-200, 2); out.write(b"\\xff" * 200)
with open("scene.tif", "rb") as whole, open("bad/short.tif", "wb") as out: out.write(whole.read()[:100000])
text("bad/words.txt", "no raster")
with rasterio.open("huge.tif", "w", "GTiff", 60000, 60000, 1, "EPSG:32633", from_origin(0, 60000, 1, 1), "uint8",
                   tiled=True, blockxsize=1024, blockysize=1024, sparse_ok=True): pass`;

export const makeRasterFiles = (folder: string): Promise<unknown> => withPeers(MAKE, folder);

const SEE = `
import base64, hashlib, rasterio
from rasterio.windows import Window
def see(raster, window=None):
    pixels = raster.read(window=window)
    place = raster.window_transform(window) if window else raster.transform
    return dict(shape=pixels.shape, type=str(pixels.dtype), pixels=hashlib.md5(pixels.tobytes()).hexdigest(),
                valid=int((raster.read_masks(window=window) > 0).sum()),
                place=[round(number, 6) + 0.0 for number in place.to_gdal()],
                crs=raster.crs and (raster.crs.to_epsg(90) or raster.crs.to_proj4()) or None)
def look(item):
    if "bytes" in item:
        with rasterio.MemoryFile(base64.b64decode(item["bytes"])) as file, file.open() as raster: return see(raster)
    with rasterio.open(item["path"]) as raster: return see(raster, Window(*item["window"]) if "window" in item else None)
print(json.dumps([look(item) for item in given]))`;

export interface Seen {
  readonly shape: [bands: number, height: number, width: number];
  readonly type: string;
  /** A digest. */
  readonly pixels: string;
  readonly valid: number;
  readonly place: number[];
  readonly crs: number | string | null;
}

/** A file's bytes, its path, or a window of it. */
export type Subject =
  Uint8Array | string | readonly [path: string, left: number, top: number, width: number, height: number];

/** Starting Python takes longer than the looking, so it takes several lists at once. */
export async function seenByRasterio(...lists: readonly (readonly Subject[])[]): Promise<Seen[][]> {
  const items = lists.flat().map((subject) => {
    if (subject instanceof Uint8Array) return { bytes: Buffer.from(subject).toString("base64") };
    return typeof subject === "string" ? { path: subject } : { path: subject[0], window: subject.slice(1) };
  });
  const seen = await withPeers<Seen[]>(SEE, items);
  return lists.map((list) => seen.splice(0, list.length));
}
