/** Each form of query that GeoBrix's manual teaches, as someone moving from it would write it, on both tiers. */

import { join } from "node:path";
import { latLngToCell } from "h3-js";
import { beforeAll, describe, expect } from "vitest";
import type { Session } from "../../client/index.js";
import { openArchive } from "../support/archive.js";
import { hex } from "../support/both-tiers.js";
import { makeSourceFiles } from "../support/manual/fixtures.js";
import { onEachTier, scratchFolder } from "../support/spark.js";
import { decode, decodeArchive, locate } from "../support/tiles.js";

const folder = scratchFolder();
beforeAll(() => makeSourceFiles(folder));

const file = (format: string, name: string): string => `${format}.\`${join(folder, name)}\``;
const rowsOf = (spark: Session, query: string) => spark.sql(query).collect();
const bytesOf = async (spark: Session, query: string, column: string): Promise<Uint8Array[]> =>
  (await rowsOf(spark, query)).map((row) => row[column] as Uint8Array);

describe("a format before a path", () => {
  const ROADS = ["High Street", "Ring Road", "Mill Lane"];
  for (const [format, name, names] of [
    ["ogr", "roads.shp", ROADS],
    ["shapefile_ogr", "roads.zip", ROADS],
    ["geojson_ogr", "parks.geojson", ["The Green"]],
    ["gpkg_ogr", "county.gpkg", ROADS],
    ["file_gdb_ogr", "county.gdb", ROADS],
  ] as const) {
    onEachTier(`${format} gives the features`, async (spark) => {
      expect((await rowsOf(spark, `SELECT * FROM ${file(format, name)};`)).map(({ NAME }) => NAME)).toEqual(names);
    });
  }

  onEachTier("gtiff_gdal gives a tile", async (spark) => {
    expect(await rowsOf(spark, `SELECT * FROM ${file("gtiff_gdal", "dem.tif")};`)).toMatchObject([
      { source: join(folder, "dem.tif"), tile: { raster: expect.any(Uint8Array) } },
    ]);
  });
});

describe("a tile's fields", () => {
  onEachTier("are read with dots and keys, and it has no cell", async (spark) => {
    const fields = "tile.cellid, tile.raster, tile.metadata, tile.metadata['driver'] as kind";
    const [row, ...others] = await rowsOf(spark, `SELECT ${fields} FROM ${file("gdal", "dem.tif")};`);
    expect([row.cellid, row.kind, others]).toEqual([null, "GTiff", []]);
    expect(hex(row.raster)).toMatch(/^49492a00/);
    expect((row.metadata as Map<string, string>).get("driver")).toBe("GTiff");
  });

  onEachTier("name a cell once it is tessellated under explode", async (spark) => {
    const pieces = `SELECT explode(gbx_rst_h3_tessellate(tile, 7)) as tile FROM ${file("gdal", "dem.tif")}`;
    const rows = await rowsOf(spark, `SELECT tile.cellid FROM (${pieces});`);
    const cells = rows.map(({ cellid }) => (cellid as bigint).toString(16));
    // The raster runs from 0.13° to 0.11° west, and from 51.5° to 51.52° north.
    const steps = Array.from({ length: 201 }, (_, step) => step / 10_000);
    const met = new Set(steps.flatMap((north) => steps.map((east) => latLngToCell(51.5 + north, east - 0.13, 7))));
    expect(cells.sort()).toEqual([...met].sort());
  });
});

describe("vector tiles", () => {
  const WELLS = "(SELECT gbx_st_point(-3.2, 55.95) AS shape, 'Old Well' AS label, 7L AS code) wells";
  const pyramid = (maxZoom: number): string =>
    `SELECT t.* FROM ${WELLS}, LATERAL gbx_st_asmvt_pyramid(shape, struct(label, code), 0, ${maxZoom}, 'wells', 4096) t`;
  const keysUpTo = (maxZoom: number) => Array.from({ length: maxZoom + 1 }, (_, z) => locate(-3.2, 55.95, z).key);
  const WELL = { layer: "wells", extent: 4096, properties: { label: "Old Well", code: 7 } };

  onEachTier("come one to a group", async (spark) => {
    const rows = await rowsOf(
      spark,
      `SELECT z, x, y, gbx_st_asmvt(gbx_st_aswkb(wkt), struct(label, code), 'wells') AS mvt
       FROM VALUES (1, 0, 0, 'POINT (10 20)', 'Old Well', 7L), (1, 1, 0, 'POINT (30 40)', 'Spring', 8L)
         AS (z, x, y, wkt, label, code)
       GROUP BY z, x, y ORDER BY x`,
    );
    expect(rows.map(({ z, x, y, mvt }) => [z, x, y, decode(mvt as Uint8Array)])).toMatchObject([
      [1, 0, 0, [{ ...WELL, paths: [[[10, 20]]] }]],
      [1, 1, 0, [{ properties: { label: "Spring", code: 8 }, paths: [[[30, 40]]] }]],
    ]);
  });

  onEachTier("come as a pyramid under LATERAL", async (spark) => {
    const rows = await rowsOf(spark, pyramid(12));
    expect(Object.keys(rows[0])).toEqual(["z", "x", "y", "mvt_bytes"]);
    expect(rows.map(({ z, x, y }) => `${z}/${x}/${y}`)).toEqual(keysUpTo(12));
    for (const { mvt_bytes } of rows) expect(decode(mvt_bytes as Uint8Array)).toMatchObject([WELL]);
  });

  onEachTier("fold into an archive, with metadata or without", async (spark) => {
    const archiveWith = async (more: string) =>
      (await bytesOf(spark, `SELECT gbx_pmtiles_agg(mvt_bytes, z, x, y${more}) AS a FROM (${pyramid(10)});`, "a"))[0];
    const [named, plain] = [await archiveWith(`, '{"name":"Wells"}'`), await archiveWith("")];
    expect((await openArchive(named)).metadata.name).toBe("Wells");
    expect((await openArchive(plain)).metadata.name).toBeUndefined();
    for (const archive of [named, plain]) {
      expect([...(await decodeArchive(archive))]).toMatchObject(keysUpTo(10).map((key) => [key, [WELL]]));
    }
  });
});

describe("a surface in a select list", () => {
  /** A square of 100 m in the plane z = x / 10 + y / 5, with a breakline along one diagonal. */
  const FIELD = `(SELECT array(gbx_st_point(0, 0, 0), gbx_st_point(100, 0, 10), gbx_st_point(100, 100, 30),
    gbx_st_point(0, 100, 20)) AS spots, array(gbx_st_aswkb('LINESTRING Z (0 0 0, 100 100 30)')) AS banks) field`;
  const query = (name: string, own: string): string =>
    `SELECT gbx_st_${name}(spots, banks, 0.0, 0.01, 'NONENCROACHING', ${own} 'constrained') AS shape FROM ${FIELD};`;
  /** The three numbers of the vertex that ends `back` vertices before the WKB does. */
  const vertexOf = (wkb: Uint8Array, back = 0): number[] =>
    [0, 8, 16].map((at) => Buffer.from(wkb).readDoubleLE(wkb.length - 24 * (back + 1) + at));
  const onPlane = (x: number, y: number) => [x, y, expect.closeTo(x / 10 + y / 5, 9)];

  onEachTier("gives its triangles", async (spark) => {
    const triangles = await bytesOf(spark, query("triangulate", ""), "shape");
    expect(triangles.map((wkb) => [0, 1, 2].map((back) => vertexOf(wkb, back).join(" ")).sort()).sort()).toEqual([
      ["0 0 0", "0 100 20", "100 100 30"],
      ["0 0 0", "100 0 10", "100 100 30"],
    ]);
  });

  onEachTier("gives heights over a box", async (spark) => {
    const points = await bytesOf(spark, query("interpolateelevationbbox", "0, 0, 100, 100, 2, 2, 27700,"), "shape");
    expect(points.map((wkb) => vertexOf(wkb))).toEqual([25, 75].flatMap((x) => [25, 75].map((y) => onPlane(x, y))));
  });

  onEachTier("gives heights southward from a corner", async (spark) => {
    const grid = "gbx_st_point(0, 100), 2, 2, 50.0, -50.0,";
    const points = await bytesOf(spark, query("interpolateelevationgeom", grid), "shape");
    expect(points.map((wkb) => vertexOf(wkb))).toEqual([25, 75].flatMap((x) => [75, 25].map((y) => onPlane(x, y))));
  });
});

onEachTier("Mosaic's geometry becomes WKB", async (spark) => {
  const old =
    "SELECT struct(1 AS typeId, 0 AS srid, array(array(array(1D, 2D))) AS boundaries, array() AS holes) AS old";
  const wkbs = await bytesOf(spark, `SELECT gbx_st_legacyaswkb(old) AS wkb FROM (${old});`, "wkb");
  expect(wkbs.map(hex)).toEqual(["0101000000000000000000f03f0000000000000040"]);
});
