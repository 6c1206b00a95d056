/** What the vector writers keep, as pyogrio reads it, and what they refuse. */

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { type Session, t } from "../../client/index.js";
import { withPeers } from "../support/python-peers.js";
import { isBefore, onEachTier, scratchFolder } from "../support/spark.js";
import { geometryForms } from "../support/vector/geometry-forms.js";
import { readBack } from "../support/vector/read-back.js";
import { warningsOf } from "../support/warnings.js";

const HOLED = "POLYGON ((0 0, 4 0, 4 4, 0 4, 0 0), (1 1, 1 2, 2 1, 1 1))";
/** Its rings run the other way, as a Shapefile's must. */
const HOLED_CLOCKWISE = "((0 0, 0 4, 4 4, 4 0, 0 0), (1 1, 2 1, 1 2, 1 1))";
const SMALL = "((5 5, 5 6, 6.000000000000001 5, 5 5))";

const everyType = (spark: Session) =>
  spark.sql(`
    SELECT * FROM VALUES
      (1, 900719925474099301, 0.1D + 0.2D, 'né "日本"', true, DATE'1960-01-02', TIMESTAMP'1969-12-31 23:59:58.5Z',
       TIMESTAMP_NTZ'2024-03-31 01:30:00.123', X'00ff', 12.50, named_struct('a', array(1, NULL)), 7, 8, '${HOLED}', '4326'),
      (NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 7, NULL, NULL, NULL),
      (-99999999, -5, 1e-300D, 'x', false, DATE'0001-01-01', TIMESTAMP'2024-01-01 00:00:00Z',
       NULL, X'01', -0.01, NULL, 7, 8, 'MULTIPOLYGON (${SMALL})', '4326'),
      (NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 8, 'POLYGON EMPTY', NULL)
    AS t(i, big, real, text, flag, day, at, clock, bytes, money, nested, fid, OBJECTID, g, g_srid)`);

const sparse = (first: unknown, third: unknown) => [first, null, third, null];

const ALWAYS = {
  i: sparse(1, -99999999),
  big: sparse("900719925474099301", "-5"),
  real: sparse(0.30000000000000004, 1e-300),
  text: sparse('né "日本"', "x"),
  flag: sparse(true, false),
  day: sparse("1960-01-02", "0001-01-01"),
  money: sparse(12.5, -0.01),
  nested: sparse('{"a":[1,null]}', null),
  fid: [7, 7, 7, null],
  OBJECTID: [8, null, 8, 8],
};

const shapes = (spark: Session, srid: number | string, ...wkt: (string | null)[]) =>
  spark.sql(`SELECT explode(array(${wkt.map((text) => (text ? `'${text}'` : "NULL"))})) AS g, ${srid} AS g_srid`);

const only = (folder: string) => join(folder, readdirSync(folder).find((name) => name.startsWith("part-")) as string);

onEachTier("a Shapefile keeps every type, and winds its rings", async (spark) => {
  const path = join(scratchFolder(), "all.shp");
  const warnings = await warningsOf(() => everyType(spark).write.format("shapefile_gbx").save(path));
  expect(warnings).toEqual([`${path}: the format has no empty geometries, so NULL was written for 1 of them.`]);
  const [layer] = await readBack(path);
  expect(layer.values).toEqual({
    ...ALWAYS,
    at: sparse("1969-12-31T23:59:58.5Z", "2024-01-01T00:00:00Z"),
    clock: sparse("2024-03-31T01:30:00.123", null),
    bytes: sparse("AP8=", "AQ=="),
  });
  expect(layer).toMatchObject({ crs: "EPSG:4326", bounds: [0, 0, 6.000000000000001, 6] });
  expect(layer.wkt).toEqual(sparse(`POLYGON ${HOLED_CLOCKWISE}`, "POLYGON ((5 5, 5 6, 6 5, 5 5))"));
  expect(layer.xy[2][4]).toBe(6.000000000000001);
});

onEachTier("GeoJSON and its lines keep every type and each geometry as it is", async (spark) => {
  const folder = scratchFolder();
  await everyType(spark).write.format("geojson_gbx").save(join(folder, "all"));
  await everyType(spark).coalesce(1).write.format("geojsonl_gbx").save(join(folder, "lines"));
  for (const layer of await readBack(join(folder, "all.geojson"), only(join(folder, "lines")))) {
    expect(layer.values).toEqual({
      ...ALWAYS,
      at: sparse("1969-12-31T23:59:58.500000+00:00", "2024-01-01T00:00:00+00:00"),
      clock: sparse("2024-03-31T01:30:00.123000", null),
      bytes: sparse("AP8=", "AQ=="),
      nested: sparse('{ "a": [ 1, null ] }', null),
    });
    expect(layer.wkt).toEqual([HOLED, null, "MULTIPOLYGON (((5 5, 5 6, 6 5, 5 5)))", "POLYGON EMPTY"]);
    expect(layer.xy[2][4]).toBe(6.000000000000001);
  }
  expect(JSON.parse(readFileSync(join(folder, "all.geojson"), "utf8"))).not.toHaveProperty("crs");
});

onEachTier("a GeoPackage and a geodatabase keep every type, and columns named like their ids", async (spark) => {
  const folder = scratchFolder();
  expect(await warningsOf(() => everyType(spark).write.format("gpkg_gbx").save(join(folder, "all")))).toEqual([]);
  await warningsOf(() => everyType(spark).write.format("file_gdb_gbx").option("zip", true).save(join(folder, "all")));
  const [gpkg, gdb] = await readBack(join(folder, "all.gpkg"), join(folder, "all.gdb.zip"));
  const common = { geometryType: "MultiPolygon", crs: "EPSG:4326", isIndexed: true };
  const withZone = (zone: string) => ({
    ...ALWAYS,
    at: sparse(`1969-12-31T23:59:58.500000${zone}`, `2024-01-01T00:00:00${zone}`),
    clock: sparse(`2024-03-31T01:30:00.123000${zone}`, null),
    bytes: sparse("00ff", "01"),
  });
  const small = "MULTIPOLYGON (((5 5, 5 6, 6 5, 5 5)))";

  expect(gpkg).toMatchObject({ ...common, layer: "all", geometryName: "geom" });
  expect(gpkg.values).toEqual(withZone("+00:00"));
  expect(gpkg.wkt).toEqual([`MULTIPOLYGON (${HOLED.slice(8)})`, null, small, "MULTIPOLYGON EMPTY"]);
  expect(gpkg.xy[2][4]).toBe(6.000000000000001);

  expect(gdb).toMatchObject({ ...common, layer: "layer", geometryName: "SHAPE" });
  expect(gdb.values).toEqual({ ...withZone(""), flag: sparse(1, 0) });
  expect(gdb.wkt).toEqual(sparse(`MULTIPOLYGON (${HOLED_CLOCKWISE})`, small));
});

onEachTier("projected coordinates keep their CRS and Z, or as lines become degrees", async (spark) => {
  const folder = scratchFolder();
  const [x, y] = [530000.123456789, 180000.987654321];
  const frame = shapes(spark, 27700, `POINT Z (${x} ${y} 12.125)`, "MULTIPOINT Z ((1 2 3), (4 5 6))");
  const names = ["a.shp", "a.geojson", "a.gpkg", "a.gdb", "a.geojsonl"];
  await Promise.all(names.map((name) => frame.write.format("vector_gbx").save(join(folder, name))));
  const [shp, json, gpkg, gdb, lines] = await readBack(...names.map((name) => join(folder, name)));
  for (const layer of [shp, json, gpkg, gdb]) {
    expect(layer.crs).toBe("EPSG:27700");
    expect(layer.wkt[0]).toMatch(layer === json ? /^POINT Z .* 12.125\)$/ : /^MULTIPOINT Z .* 12.125\)\)$/);
    expect(layer.wkt[1]).toBe("MULTIPOINT Z ((1 2 3), (4 5 6))");
    if (layer !== gdb) expect(layer.xy[0]).toEqual([x, y]);
  }
  expect(gdb.xy[0]).toEqual([expect.closeTo(x, 7), expect.closeTo(y, 7)]);
  const degrees = await withPeers<number[]>(
    "import pyproj\nprint(json.dumps(pyproj.Transformer.from_crs(27700, 4326, always_xy=True).transform(*given)))",
    [x, y],
  );
  expect(lines.xy[0]).toEqual(degrees.map((value) => expect.closeTo(value, 8)));
});

onEachTier("geometry of every type and dimension is exact in a GeoPackage and in GeoJSON", async (spark) => {
  const folder = scratchFolder();
  const samples = await geometryForms(200);
  const { write } = spark.createDataFrame(
    samples.map(({ wkt }) => ({ g: wkt, g_srid: 3857 })),
    { g: t.string, g_srid: t.int },
  );
  await write.format("gpkg_gbx").save(join(folder, "all"));
  expect(await warningsOf(() => write.format("geojson_gbx").save(join(folder, "all")))).toEqual([
    expect.stringContaining("no place for an M without a Z"),
  ]);
  const stored = await withPeers(
    "import pyogrio\nprint(json.dumps([wkb.hex() for wkb in pyogrio.read_arrow(given)[1]['geom'].to_pylist()]))",
    join(folder, "all.gpkg"),
  );
  expect(stored).toEqual(samples.map(({ iso }) => iso));

  const flatten = (value): number[] => {
    if (!Array.isArray(value)) return flatten(value.coordinates ?? value.geometries);
    return typeof value[0] === "number" ? value.slice(0, 2) : value.flatMap(flatten);
  };
  const { features } = JSON.parse(readFileSync(join(folder, "all.geojson"), "utf8"));
  expect(features.map(({ geometry }) => [geometry.type.toUpperCase(), flatten(geometry)])).toEqual(
    samples.map(({ wkt, xy }) => [wkt.split(" ")[0], xy]),
  );
});

onEachTier("a Shapefile has measures, and short unique names", async (spark) => {
  const path = join(scratchFolder(), "lines.shp");
  const frame = spark.sql(`
    SELECT 1 AS population_2020, 2 AS population_2021, 3 AS population, 4 AS \`日本語の名前\`, 5 AS Name, ' x' AS NAME,
      explode(array('LINESTRING ZM (0 0 1 5, 1 1 2 6)', 'MULTILINESTRING M ((0 0 7, 1 1 8), (2 2 9, 3 3 10))')) AS g,
      0 AS g_srid`);
  expect(await warningsOf(() => frame.write.format("shapefile_gbx").save(path))).toEqual([
    `${path}: columns were renamed to suit the format: "population_2020" is "populati_1", ` +
      '"population_2021" is "populati_2", "日本語の名前" is "日本語", "NAME" is "NAME_1".',
    `${path}: readers will drop the spaces at the ends of text, and take empty text for NULL, in "NAME".`,
    `${path}: the layer has Z, so geometries without it were given a Z of 0.`,
  ]);
  const [layer] = await readBack(path);
  expect(layer.values).toMatchObject({ populati_1: [1, 1], populati_2: [2, 2], population: [3, 3], 日本語: [4, 4] });
  expect(layer.crs).toBeNull();
  expect(layer.wkt).toEqual([
    "LINESTRING ZM (0 0 1 5, 1 1 2 6)",
    "MULTILINESTRING ZM ((0 0 0 7, 1 1 0 8), (2 2 0 9, 3 3 0 10))",
  ]);
});

onEachTier("other drivers are found by extension or name, with all their files and warnings", async (spark) => {
  const folder = scratchFolder();
  const frame = spark.sql(
    "SELECT 9007199254740993 AS `a b`, 0.1D + 0.2D AS real, 'POINT (0.1234567890123457 2)' AS g, 4326 AS g_srid",
  );
  const write = frame.write.format("vector_gbx");
  const warnings = await warningsOf(() =>
    Promise.all([
      ...["a.fgb", "a.csv", "a.kml"].map((name) => write.save(join(folder, name))),
      write.option("driverName", "gml").save(join(folder, "a")),
    ]),
  );
  expect(readdirSync(folder)).toEqual(["a.csv", "a.fgb", "a.gml", "a.kml", "a.xsd"]);
  expect(warnings).toContainEqual(expect.stringMatching(/a\.gml: GDAL says: Field name 'a b' adjusted to 'a_b'/));
  expect(warnings).toContainEqual(expect.stringMatching(/a\.kml: this format may round/));
  const [fgb, csv, kml, gml] = await readBack(...["fgb", "csv", "kml", "gml"].map((end) => join(folder, `a.${end}`)));
  const big = ["9007199254740993"];
  expect(fgb).toMatchObject({
    values: { "a b": big, real: [0.1 + 0.2] },
    xy: [[0.1234567890123457, 2]],
    isIndexed: true,
  });
  expect(csv).toMatchObject({ values: { "a b": big, real: ["0.30000000000000004"] }, xy: [[0.1234567890123457, 2]] });
  expect(kml).toMatchObject({ values: { "a b": big }, wkt: ["POINT (0.123457 2)"] });
  expect(gml).toMatchObject({ values: { a_b: big }, wkt: ["POINT (0.123457 2)"] });
});

onEachTier("the options name the columns, and Spark's GEOMETRY needs no companion", async (spark) => {
  const folder = scratchFolder();
  const proj = "+proj=utm +zone=31 +datum=WGS84 +units=m +no_defs";
  const write = spark
    .sql(`SELECT 'x' AS geom, 'POINT (1 2)' AS place, '0' AS code, '${proj}' AS crs`)
    .write.format("gpkg_gbx")
    .options({
      geomCol: "PLACE",
      sridCol: "code",
      projCol: "crs",
      geometryType: "multipoint",
      layerName: "my 'places'",
    });
  expect(await warningsOf(() => write.save(join(folder, "named")))).toEqual([
    expect.stringContaining('"geom" is "geom_1"'),
  ]);
  const [named] = await readBack(join(folder, "named.gpkg"));
  expect(named).toMatchObject({ layer: "my 'places'", wkt: ["MULTIPOINT ((1 2))"] });
  expect(named.crs).toMatch(/Transverse_Mercator.*"central_meridian",3\]/);
  expect(named.values).toEqual({ geom_1: ["x"] });
  // Geometries came with Spark 4.2.
  if (isBefore(spark, "4.2")) return;
  const native = "st_setsrid(st_geomfromwkb(X'0101000000000000000000f03f0000000000000040'), 3857)";
  await spark.sql(`SELECT ${native} AS g, ${native} AS other`).write.format("gpkg_gbx").save(join(folder, "native"));
  const [own] = await readBack(join(folder, "native.gpkg"));
  expect(own).toMatchObject({ crs: "EPSG:3857", wkt: ["POINT (1 2)"] });
  expect(own.values).toEqual({ other: ["0101000000000000000000f03f0000000000000040"], other_srid: ["3857"] });
});

onEachTier("a geometry with an SRID inside needs no column for it", async (spark) => {
  const folder = scratchFolder();
  const frame = spark.sql("SELECT gbx_st_setsrid(wkt, 27700) AS geom FROM VALUES ('POINT (1 2)'), (NULL) AS t(wkt)");
  await frame.write.format("geojson_gbx").save(join(folder, "own.geojson"));
  expect(await readBack(join(folder, "own.geojson"))).toMatchObject([
    { crs: "EPSG:27700", wkt: ["POINT (1 2)", null] },
  ]);
  await frame.write.format("geoparquet_gbx").save(join(folder, "own.parquet"));
  const code = "import pyarrow.parquet as pq; print(pq.read_metadata(given).metadata[b'geo'].decode())";
  expect(await withPeers(code, join(folder, "own.parquet"))).toMatchObject({
    columns: { geom: { crs: { id: { code: 27700 } } } },
  });
});

onEachTier("what a format cannot hold is refused, and nothing is left", async (spark, tier) => {
  const point = "'POINT (1 2)' AS g, 4326 AS g_srid";
  const inKernels = [
    [
      "a.shp",
      "explode(array('POINT (1 2)', 'POLYGON ((0 0, 1 0, 0 1))')) AS g, 0 AS g_srid",
      "of type Point and Polygon",
    ],
    ["a.geojson", "'POINT (1 2)' AS g, explode(array(4326, 3857)) AS g_srid", "such as EPSG:4326 and EPSG:3857"],
    ["a.gpkg", "'SRID=3857;POINT (1 2)' AS g, 4326 AS g_srid", "such as EPSG:4326 and EPSG:3857"],
    [
      "a.gpkg",
      "'POINT (1 2)' AS geom",
      'no column "geom_srid" to give the CRS of "geom". Add one, as with withColumn(',
    ],
    ["a.gpkg", "'POINT (1)' AS g, 0 AS g_srid", 'a.gpkg: column "g": WKT has ")" at character 9'],
    ["a.gpkg", "'POINT (1 2)' AS g, 999999 AS g_srid", "the CRS EPSG:999999 is not known"],
    [
      "a.gpx",
      "'POLYGON ((0 0, 1 0, 0 1))' AS g, 4326 AS g_srid",
      "a.gpx: GDAL's GPX driver failed (Geometry type of `Polygon' not supported",
    ],
    [
      "a.shp",
      `repeat('é', 128) AS note, ${point}`,
      `column "note" holds "${"é".repeat(40)}...", but a Shapefile's text`,
    ],
  ];
  const inClient = [
    ["a.shp", `9223372036854775807 AS id, ${point}`, 'column "id" holds 9223372036854775807, but a Shapefile\'s whole'],
    ["a.geojson", `double('inf') AS x, ${point}`, 'column "x" holds Infinity, which the format has no number for'],
    [
      "a.gpkg",
      `0.12345678901234567891 AS x, ${point}`,
      'column "x" holds 0.12345678901234567891, which has more digits',
    ],
    ["a.gpkg", `timestamp_micros(1) AS x, ${point}`, ".000001, but GDAL keeps only milliseconds"],
    ["a.gpkg", `concat('a', char(0)) AS x, ${point}`, 'column "x" holds "a\\0", whose NUL character'],
    ["a.gpkg", "1 AS a, 2 AS b", 'no column is clearly the geometry. Name one of a, b as the option "geomCol"'],
    ["a.tsv", point, 'a.tsv does not tell the format. Give the option "driverName"'],
  ];
  const folder = scratchFolder();
  // No kernel has a part in the second kind.
  const cases = tier === "heavyweight" ? [...inKernels, ...inClient] : inKernels;
  await Promise.all(
    cases.map(([name, columns, message]) =>
      expect(spark.sql(`SELECT ${columns}`).write.format("vector_gbx").save(join(folder, name))).rejects.toThrow(
        message,
      ),
    ),
  );
  expect(readdirSync(folder)).toEqual([]);
});
