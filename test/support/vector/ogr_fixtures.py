"""Writes files for the readers that go through GDAL, into the working folder, with pyogrio and SQLite."""

import datetime as dt
import os
import shutil
import sqlite3
import struct
import warnings
import zipfile

import pyarrow as pa
import pyogrio
import shapely

warnings.simplefilter("ignore")


def write(path, columns, shapes, kind="Unknown", crs="EPSG:4326", **options):
    wkb = [shape and shapely.to_wkb(shapely.from_wkt(shape), flavor="iso") for shape in shapes]
    table = pa.table({**columns, "geometry": pa.array(wkb, pa.binary())})
    pyogrio.write_arrow(table, path, geometry_name="geometry", geometry_type=kind, crs=crs, **options)


def edit(path, *statements):
    """The triggers call functions that only GDAL has, and keep its count of features right."""
    with sqlite3.connect(path) as db:
        for (name,) in db.execute("SELECT name FROM sqlite_master WHERE type = 'trigger'").fetchall():
            db.execute(f"DROP TRIGGER [{name}]")
        for statement in statements:
            db.execute(statement)
    db.close()


def blob(wkb):
    return f"X'{(b'GP' + struct.pack('<BBi', 0, 1, 4326) + wkb).hex()}'"


def zipped(path, members):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, source in members.items():
            archive.write(source, name)


def cut(source, path, share):
    with open(source, "rb") as whole, open(path, "wb") as part:
        part.write(whole.read(int(os.path.getsize(source) * share)))


typed = {
    "flag": [True, None, False],
    "small": pa.array([-7, None, 7], pa.int16()),
    "n": pa.array([2**31 - 1, None, 0], pa.int32()),
    "big": [2**63 - 1, None, -(2**53) - 1],
    "real": [0.1, None, -1e300],
    "single": pa.array([0.5, None, 2], pa.float32()),
    "text": ["Zoë 東京", None, ""],
    "day": [dt.date(2024, 2, 29), None, dt.date(1600, 1, 1)],
    "bytes": [b"\0\xff", None, b"\1"],
    "at": pa.array([0, None, 0], pa.timestamp("ms")),
}
write("typed.gpkg", typed, ["POINT Z (1 2 3)", None, "POLYGON EMPTY"], layer="typed")
write("typed.gpkg", {"name": ["grid"]}, ["POINT (651409 313177)"], crs="EPSG:27700", layer='Second "one"')
pyogrio.write_arrow(pa.table({"note": ["no shape"]}), "typed.gpkg", layer="notes")
edit(
    "typed.gpkg",
    "UPDATE typed SET at = '2024-02-29T12:00:00.500+01:00' WHERE fid = 1",
    "UPDATE typed SET at = '2024-02-29T12:00:00' WHERE fid = 3",
    "UPDATE typed SET day = '0000-00-00' WHERE fid = 2",
    "UPDATE typed SET at = '' WHERE fid = 2",
)
shutil.copy("typed.gpkg", "bad-date.gpkg")
edit("bad-date.gpkg", "UPDATE typed SET day = 'yesterday' WHERE fid = 2")

count = 30_000
grid = [f"POINT ({n % 200} {n // 200 / 2})" for n in range(count)]
rows = {"n": pa.array(range(count), pa.int32()), "label": [f"row {n}" for n in range(count)]}
write("many.gpkg", rows, grid, "Point", layer="many")
write("many.fgb", rows, grid, "Point", layer_options={"SPATIAL_INDEX": "NO"})
write("indexed.fgb", rows, grid, "Point")
write("many.gdb", rows, grid, "Point", driver="OpenFileGDB")
write("many.csv", rows, grid, "Point", layer_options={"GEOMETRY": "AS_WKT", "CREATE_CSVT": "YES"})
shutil.copy("many.gpkg", "gaps.gpkg")
edit(
    "gaps.gpkg",
    "UPDATE many SET fid = fid * 100000000000000 WHERE n >= 100",
    "UPDATE many SET fid = fid - 200 WHERE n < 100",
    "UPDATE gpkg_ogr_contents SET feature_count = 20000",
)
geodatabase = {f"nested/many.gdb/{name}": f"many.gdb/{name}" for name in os.listdir("many.gdb")}
zipped("many.gdb.zip", {**geodatabase, "__MACOSX/nested/many.gdb/._gdb": "many.csvt"})
zipped("flat.zip", {name: f"many.gdb/{name}" for name in os.listdir("many.gdb")})
os.mkdir("odd {é} #1 [a]%20!")
zipped("odd {é} #1 [a]%20!/a b.zip", {"typed.gpkg": "typed.gpkg"})
shutil.copy("typed.gpkg", "odd {é} #1 [a]%20!/A.GPKG")

for name in ("many.gpkg", "many.fgb", "indexed.fgb"):
    cut(name, f"cut-{name}", 0.7)
shutil.copytree("many.gdb", "cut-many.gdb")
table = max(os.listdir("many.gdb"), key=lambda name: os.path.getsize(f"many.gdb/{name}") * name.endswith("gdbtable"))
cut(f"many.gdb/{table}", f"cut-many.gdb/{table}", 0.7)

write("odd.gpkg", {"n": [1, 2, 3], "t": ["a", "b", "c"]}, ["POLYGON ((0 0, 1 0, 0 1, 0 0))"] * 3, "Polygon", layer="t")
circle = struct.pack("<BII", 1, 10, 1) + struct.pack("<BII10d", 1, 8, 5, 1, 0, 0, 1, -1, 0, 0, -1, 1, 0)
big_endian = struct.pack(">BI2d", 0, 1, 5, 6)
edit(
    "odd.gpkg", f"UPDATE t SET geom = {blob(circle)} WHERE n = 2", f"UPDATE t SET geom = {blob(big_endian)} WHERE n = 3"
)
shutil.copy("odd.gpkg", "bad-shape.gpkg")
edit("bad-shape.gpkg", f"UPDATE t SET geom = {blob(struct.pack('<BII', 1, 2, 2**31 - 1))} WHERE n = 2")
shutil.copy("odd.gpkg", "bad-text.gpkg")
edit("bad-text.gpkg", "UPDATE t SET t = CAST(X'5A6FEB' AS TEXT) WHERE n = 3")

os.mkdir("parts")
write("parts/a.gpkg", {"n": pa.array([1], pa.int32()), "only": ["x"]}, ["POINT (0 0)"])
write("parts/b.fgb", {"other": [True], "n": [2.5]}, ["POINT (1 1)"])
write("towns.kml", {"Name": ["Oslo"]}, ["POINT (10.75 59.91)"], driver="LIBKML")
zipped("towns.kmz", {"doc.kml": "towns.kml"})
