import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect } from "vitest";
import { typeName } from "../../client/catalogue/types.js";
import { F, type Session } from "../../client/index.js";
import { packagePath } from "../../client/package-root.js";
import { withPeers } from "../support/python-peers.js";
import { feature, onEachTier, scratchFolder, writeGeoJson } from "../support/spark.js";

let folder: string;

beforeAll(async () => {
  folder = scratchFolder();
  const script = packagePath("test", "support", "vector", "ogr_fixtures.py");
  await withPeers("import os, runpy; os.chdir(given[0]); runpy.run_path(given[1])", [folder, script]);
});

const read = (spark: Session, name: string, options = {}, format = "vector_gbx") =>
  spark.read
    .format(format)
    .options({ asWKB: false, ...options })
    .load(join(folder, name));

function written(name: string, content: string | Uint8Array): string {
  writeFileSync(join(folder, name), content);
  return name;
}

const columns = async (frame, ...names) => (await frame.select(...names).collect()).map(Object.values);

describe("GeoPackage", () => {
  onEachTier("gives each declared type, NULLs, instants, and the layer's own name for its geometry", async (spark) => {
    const frame = read(spark, "typed.gpkg", {}, "gpkg_gbx");
    expect(
      Object.entries(await frame.schema())
        .map(([name, type]) => `${name} ${typeName(type)}`)
        .join(", "),
    ).toBe(
      "flag BOOLEAN, small INT, n INT, big BIGINT, real DOUBLE, single DOUBLE, text STRING, day DATE, bytes BINARY, " +
        "at TIMESTAMP, geom STRING, geom_srid STRING, geom_srid_proj STRING",
    );
    const texts = frame.selectExpr(
      "flag",
      "small",
      "n",
      "big",
      "real",
      "single",
      "text",
      "string(day)",
      "hex(bytes)",
      "unix_millis(at)",
      "geom",
      "geom_srid",
    );
    expect((await texts.collect()).map(Object.values)).toEqual([
      [
        true,
        -7,
        2 ** 31 - 1,
        2n ** 63n - 1n,
        0.1,
        0.5,
        "Zoë 東京",
        "2024-02-29",
        "00FF",
        BigInt(Date.parse("2024-02-29T11:00:00.5Z")),
        "POINT Z (1 2 3)",
        "4326",
      ],
      [...Array(11).fill(null), "4326"],
      [
        false,
        7,
        0,
        -(2n ** 53n) - 1n,
        -1e300,
        2,
        "",
        "1600-01-01",
        "01",
        BigInt(Date.parse("2024-02-29T12:00:00Z")),
        "POLYGON EMPTY",
        "4326",
      ],
    ]);
  });

  onEachTier("picks a layer by name or number, and lists those with geometry", async (spark) => {
    expect(await spark.read.layers(join(folder, "typed.gpkg"))).toEqual(["typed", 'Second "one"']);
    expect(await read(spark, "typed.gpkg", { layerN: 1 }, "gpkg_ogr").collect()).toEqual([
      {
        name: "grid",
        geom: "POINT (651409 313177)",
        geom_srid: "27700",
        geom_srid_proj: expect.stringMatching(/^\+proj=tmerc /),
      },
    ]);
    expect(await read(spark, "typed.gpkg", { layerName: "NOTES" }).collect()).toEqual([{ note: "no shape" }]);
    await expect(read(spark, "typed.gpkg", { layerName: "x" }).count()).rejects.toThrow(
      'typed.gpkg: has no layer named "x". Its layers are: typed, Second "one", notes.',
    );
  });

  onEachTier("straightens curves, and gives little-endian WKB whatever is stored", async (spark) => {
    const [, [circle], [point]] = await columns(read(spark, "odd.gpkg"), "geom");
    const radii = [...circle.matchAll(/([-\d.e]+) ([-\d.e]+)/g)].map(([, x, y]) => Math.hypot(Number(x), Number(y)));
    expect([circle.slice(0, 10), radii.length > 80, point]).toEqual(["POLYGON ((", true, "POINT (5 6)"]);
    for (const radius of radii) expect(radius).toBeCloseTo(1, 9);
  });

  onEachTier("takes odd paths literally, in a zip too", async (spark) => {
    const odd = read(spark, "odd {é} #1 [a]%20!", {}, "gpkg_gbx");
    expect((await columns(odd, "small")).flat()).toEqual([-7, null, 7, -7, null, 7]);
  });
});

for (const name of ["many.gpkg", "gaps.gpkg", "many.gdb/", "many.gdb.zip", "flat.zip", "many.fgb", "many.csv"]) {
  onEachTier(`${name} is read by several tasks, whole and in order`, async (spark) => {
    const table = await read(spark, name).select("n", F.spark_partition_id().alias("task")).toArrow();
    expect(table.getChild("n")?.toArray()).toEqual(Int32Array.from({ length: 30_000 }, (_, n) => n));
    expect(new Set(table.getChild("task")?.toArray()).size).toBeGreaterThan(1);
  });
}

describe("bbox", () => {
  for (const name of ["many.gpkg", "many.gdb", "indexed.fgb"]) {
    onEachTier(`keeps what meets it in ${name}, edges included`, async (spark) => {
      const found = await columns(read(spark, name, { bbox: "198, 70,300,70.5", where: "n <> 28398" }), "n");
      expect(found.flat().sort()).toEqual([28198, 28199, 28399]);
    });
  }

  onEachTier("goes by the geometry, not by its envelope", async (spark) => {
    const square = (size) => [
      [-size, -size],
      [size, -size],
      [size, size],
      [-size, size],
      [-size, -size],
    ];
    writeGeoJson(join(folder, "near.geojson"), [
      feature("Polygon", [square(9)], { name: "around" }),
      feature("Polygon", [square(9), square(5)], { name: "hole" }),
      feature(
        "LineString",
        [
          [0, 3],
          [3, 0],
        ],
        { name: "past" },
      ),
      feature(
        "LineString",
        [
          [-3, 0],
          [3, 0],
        ],
        { name: "through" },
      ),
      { type: "Feature", properties: { name: "none" }, geometry: null },
    ]);
    expect((await columns(read(spark, "near.geojson", { bbox: "-1,-1,1,1" }), "name")).flat()).toEqual([
      "around",
      "through",
    ]);
    await expect(read(spark, "near.geojson", { bbox: "1,1,0" }).count()).rejects.toThrow(
      "option bbox must be xmin,ymin",
    );
  });
});

describe("other formats", () => {
  onEachTier("KML and KMZ", async (spark) => {
    expect(await columns(read(spark, "towns.km?"), "Name", "geom_0", "geom_0_srid")).toEqual(
      Array(2).fill(["Oslo", expect.stringMatching(/^POINT( Z)? \(10.75 59.91/), "4326"]),
    );
    expect(await read(spark, "towns.kml", { driver: "kml" }, "ogr").count()).toBe(1);
  });

  onEachTier("CSV with longitudes and latitudes, as a spreadsheet saves it", async (spark) => {
    const name = written("sheet.csv", Buffer.from("Zip;Année;Lon;Lat\r\n01234;Zoë;10.5;59.5\r\n", "latin1"));
    expect(await columns(read(spark, name, { encoding: "windows-1252" }), "Zip", "Année", "geom_0")).toEqual([
      ["01234", "Zoë", "POINT (10.5 59.5)"],
    ]);
  });

  onEachTier("a second geometry comes with its own companions", async (spark) => {
    const name = written("two.csv", "n,_WKTa,_WKTb_EPSG_27700\n1,POINT (1 2),POINT (3 4)\n");
    expect(Object.values((await read(spark, name).collect())[0])).toEqual([
      ...["1", "POINT (1 2)", "0", ""],
      ...["POINT (3 4)", "27700", expect.stringContaining("tmerc")],
    ]);
  });

  onEachTier("files of a folder are merged by column name, whatever their formats", async (spark) => {
    written("parts/readme.csv", "about\nthese files\n");
    expect(await columns(read(spark, "parts"), "n", "only", "other", "geom")).toEqual([
      [1, "x", null, "POINT (0 0)"],
      [2.5, null, true, "POINT (1 1)"],
    ]);
  });

  onEachTier("SQL reads them by either name", async (spark) => {
    const path = join(folder, "many.gdb.zip");
    const sql = `SELECT count(*) AS n FROM file_gdb_ogr.\`${path}\` a JOIN ogr.\`${join(folder, "odd.gpkg")}\` b ON a.n = b.n`;
    expect(await spark.sql(sql).collect()).toEqual([{ n: 3n }]);
  });
});

const REFUSALS: [name: string, content: string | Uint8Array | undefined, message: RegExp][] = [
  ["cut-many.gpkg", undefined, /cut-many\.gpkg: cannot be read .*malformed.*cut short/],
  ["cut-many.fgb", undefined, /cut-many\.fgb: cannot be read past feature \d+/],
  ["cut-many.gdb", undefined, /cut-many\.gdb: cannot be read past feature \d+/],
  ["bad-shape.gpkg", undefined, /bad-shape\.gpkg: feature 2: WKB counts 2147483647 vertices/],
  ["bad-text.gpkg", undefined, /bad-text\.gpkg: feature 3, column t: its text is not UTF-8/],
  ["bad-date.gpkg", undefined, /bad-date\.gpkg: cannot be read.*column day: yesterday/],
  ["wide.csv", Buffer.from("\ufeffa,b\n1,2\n", "utf16le"), /wide\.csv: is in UTF-16/],
  ["bad-wkt.csv", "n,WKT\n1,POINT (1\n", /bad-wkt\.csv: cannot be read.*WKT/],
  ["bad-number.csv", "lon,lat\n1,north\n", /bad-number\.csv: the value of "lat" in row 1 is not of that column's type/],
  ["cut.kml", '<kml xmlns="http://www.opengis.net/kml/2.2"><Document><Placemark>', /cut\.kml: cannot be read/],
  ["noise.bin", "nothing that anything knows", /noise\.bin: is in no vector format/],
  ["other.vrt", "<OGRVRTDataSource></OGRVRTDataSource>", /other\.vrt: is a VRT/],
];

for (const [name, content, message] of REFUSALS) {
  onEachTier(`${name} is an error that names it`, async (spark) => {
    await expect(read(spark, content ? written(name, content) : name).toArrow()).rejects.toThrow(message);
  });
}

onEachTier("a slip in a format's name is answered with the nearest", async (spark) => {
  expect(() => spark.read.format("gpk_gbx").load("a.gpkg")).toThrow(
    'There is no format "gpk_gbx". Did you mean "gpkg_gbx"?',
  );
  await expect(spark.range(1).write.format("shapefle_gbx").save("a")).rejects.toThrow('Did you mean "shapefile_gbx"?');
});
