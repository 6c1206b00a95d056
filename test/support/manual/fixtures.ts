/** The files that the manual's examples read. They are tiny, since every page gets a copy. */

import { copyFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Session } from "../../../client/index.js";
import { packagePath } from "../../../client/package-root.js";
import { withPeers } from "../python-peers.js";

/** The module that the page on UDFs imports. */
export const MODULES = {
  "words.ts": 'export const initials = (text: string | null) => text?.replace(/(\\w)\\w*\\s*/g, "$1") ?? null;\n',
};

const MAKE = `
import os, zipfile, numpy as np, pyogrio.raw, rasterio, rasterio.shutil, shapely
from rasterio.transform import from_origin
os.chdir(given)
def layer(path, kind, shapes, name=None, /, **columns):
    values = [np.array(column, dtype=object if isinstance(column[0], str) else "int32") for column in columns.values()]
    pyogrio.raw.write(path, shapely.to_wkb(shapely.from_wkt(shapes)), values, list(columns), crs="EPSG:4326",
                      geometry_type=kind, layer=name, append=os.path.exists(path),
                      driver="OpenFileGDB" if path.endswith(".gdb") else None)
def raster(path, pixels, west=-0.13):
    count, height, width = pixels.shape
    with rasterio.open(path, "w", "GTiff", width, height, count, "EPSG:4326", from_origin(west, 51.52, 0.001, 0.001),
                       pixels.dtype) as out:
        out.write(pixels)

lines = ["LINESTRING (-0.13 51.5, -0.12 51.51)", "LINESTRING (-0.12 51.51, -0.1 51.51)", "LINESTRING (-0.11 51.5, -0.11 51.52)"]
roads = dict(NAME=["High Street", "Ring Road", "Mill Lane"], LANES=[2, 4, 1])
parks = ["POLYGON ((-0.128 51.512, -0.122 51.512, -0.122 51.518, -0.128 51.518, -0.128 51.512))"]
layer("roads.shp", "LineString", lines, **roads)
with zipfile.ZipFile("roads.zip", "w") as out:
    for ending in ["shp", "shx", "dbf", "prj", "cpg"]: out.write("roads." + ending)
layer("parks.geojson", "Polygon", parks, NAME=["The Green"])
os.mkdir("out")
layer("out/counties.geojson", "Polygon", parks, name=["San Juan"])
layer("county.gpkg", "LineString", lines, "roads", **roads)
layer("county.gdb", "LineString", lines, "roads", **roads)
layer("county.gpkg", "Polygon", parks, "parks", NAME=["The Green"])

heights = np.add.outer(np.arange(20), np.arange(20)).astype("float32")
os.mkdir("scenes")
raster("dem.tif", heights[None])
bands = np.stack([heights + 10 * band for band in range(1, 5)]).astype("uint16")
raster("scenes/west.tif", bands)
raster("scenes/east.tif", bands + 100, west=-0.11)`;

/**
 * | File | Content |
 * | --- | --- |
 * | `roads.zip`, `roads.shp` | Three lines in London, with `NAME` and `LANES` |
 * | `parks.geojson` | One polygon, with `NAME` |
 * | `county.gpkg` | Both, as the layers `roads` and `parks` |
 * | `county.gdb` | The roads |
 * | `dem.tif`, `scenes/` | 20 by 20 pixels of one band, and two such rasters of four |
 * | `out/counties.geojson` | Stands for what `npm start` leaves |
 */
export async function makeSourceFiles(folder: string): Promise<void> {
  await withPeers(MAKE, folder);
}

/** Adds the modules, `cities.csv` with `name`, `lon` and `lat`, and a stand-in for the map that `npm start` makes. */
export async function makeFixtures(folder: string, spark: Session): Promise<void> {
  await makeSourceFiles(folder);
  copyFileSync(packagePath("examples", "cities.csv"), join(folder, "cities.csv"));
  for (const [name, text] of Object.entries(MODULES)) writeFileSync(join(folder, name), text);
  const parks = spark.read.format("geojson_gbx").load(join(folder, "parks.geojson"));
  await parks.write.vectorTiles(join(folder, "out", "first-map.pmtiles"), { maxZoom: 2 });
}
