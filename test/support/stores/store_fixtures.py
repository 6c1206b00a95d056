"""Writes one grid of points in each vector format, and a few rasters, into the working folder."""

import json
import os
import shutil

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import pyogrio
import rasterio
import rasterio.shutil
import shapely
from rasterio.transform import from_origin


def points(count: int, padding: int = 0) -> pa.Table:
    """Point n lies at (n % 100, n // 100) tenths of a degree."""
    n = np.arange(count, dtype="int32")
    wkb = shapely.to_wkb(shapely.points(n % 100 / 10, n // 100 / 10))
    return pa.table({"n": n, "note": ["x" * padding] * count, "geometry": pa.array(wkb, pa.binary())})


def write(path: str, table: pa.Table, **options: str) -> None:
    os.makedirs(os.path.dirname(path) or ".", exist_ok=True)
    pyogrio.write_arrow(table, path, geometry_name="geometry", geometry_type="Point", crs="EPSG:4326", **options)


def draw(path: str, pixels: np.ndarray, **more: object) -> None:
    os.makedirs(os.path.dirname(path) or ".", exist_ok=True)
    count, height, width = pixels.shape
    placed = {"crs": "EPSG:4326", "transform": from_origin(0, 20, 0.01, 0.01), **more}
    with rasterio.open(path, "w", "GTiff", width, height, count, dtype=pixels.dtype, **placed) as out:
        out.write(pixels)


few = points(5, 1)
for name in ["shp/é #1+%20.shp", "a.geojson", "lines/a.geojsonl", "lines/deep/b.geojsonl"]:
    write(name, few)
write("gdb/a.gdb", few, driver="OpenFileGDB")
shutil.make_archive("shp", "zip", "shp")
shutil.make_archive("gdb", "zip", "gdb")
geo = {"version": "1.0.0", "primary_column": "geometry"}
columns = {"geometry": {"encoding": "WKB", "geometry_types": ["Point"]}}
os.makedirs("parquet/part=1")
described = few.replace_schema_metadata({"geo": json.dumps({**geo, "columns": columns})})
pq.write_table(described, "parquet/part=1/a [1].parquet")
for name in ["large.gpkg", "large.fgb"]:
    write(name, points(8000, 900))

draw("large.tif", np.random.default_rng(1).integers(0, 255, (1, 2000, 2000), "uint8"), tiled=True)
ramp = np.arange(48, dtype="uint8").reshape(2, 4, 6)
draw("scenes/plain.tif", ramp[:1])
draw("scenes/sided.tif", ramp[1:], crs=None, transform=None)
with open("scenes/sided.tfw", "w") as world, open("scenes/sided.prj", "w") as prj:
    world.write("2\n0\n0\n-2\n400001\n299999\n")
    prj.write(rasterio.CRS.from_epsg(27700).to_wkt(version="WKT1_ESRI"))
draw("bands.tif", ramp)
rasterio.shutil.copy("bands.tif", "variables.nc", driver="netCDF")
