import { existsSync, readdirSync, readFileSync, utimesSync } from "node:fs";
import { join, relative } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { F, gbx, type SaveMode, type Session } from "../../client/index.js";
import { filesOf, putFiles } from "../support/folders.js";
import { withPeers } from "../support/python-peers.js";
import { makeRasterFiles, type Subject, seenByRasterio } from "../support/raster/raster-files.js";
import { describeWithSampleData, samplePath } from "../support/sample-data.js";
import { onEachTier, runGbx, scratchFolder, sessionOn } from "../support/spark.js";
import { warningsOf } from "../support/warnings.js";

type Options = Record<string, string | number | boolean>;

let folder: string;
const at = (name: string): string => join(folder, name);

beforeAll(async () => {
  folder = scratchFolder();
  await makeRasterFiles(folder);
});

const read = (spark: Session, name: string, options: Options = {}) =>
  spark.read.format("raster_gbx").options(options).load(at(name));

const bytesOf = (rows: { tile: { raster: Uint8Array | null } | null }[]): Uint8Array[] =>
  rows.map(({ tile }) => tile?.raster as Uint8Array);

const isFile = (bytes: Uint8Array, path: string): boolean => readFileSync(path).equals(bytes);

describe("reading rasters", () => {
  onEachTier("a folder gives each raster in order, with what its side files say", async (spark) => {
    const rows = await spark.read.format("gdal").load(at("folder")).collect();
    const names = ["a.tif", "b.png", "deep/c.tif", "forecast", "masked.tif"].map((name) => at(`folder/${name}`));
    expect(rows.map(({ source }) => source)).toEqual(names);
    expect(bytesOf(rows).map((bytes, index) => isFile(bytes, names[index]))).toEqual([true, false, false, true, false]);
    const size = String(readFileSync(names[0]).length);
    const metadata = new Map(Object.entries({ driver: "GTiff", extension: ".tif", size, sourcePath: names[0] }));
    expect(rows[0].tile).toMatchObject({ cellid: null, metadata });

    const [tiles, files] = await seenByRasterio(bytesOf(rows), names);
    // rasterio passes a .prj by.
    expect(tiles).toEqual(files.with(2, { ...files[2], crs: 27700 }));
    expect([tiles[1].crs, tiles[2].place, tiles[4].valid]).toEqual([32633, [400_000, 2, 0, 300_000, 0, -2], 3]);
  });

  onEachTier("options choose windows and subdatasets", async (spark) => {
    const [scene, globe] = [at("scene.tif"), at("globe.tif")];
    // biome-ignore format: a table
    const cases: [string, Options, Subject[]][] = [
      ["scene.tif", { sizeInMB: 0.1 }, [[scene, 0, 0, 151, 101], [scene, 151, 0, 150, 101], [scene, 0, 101, 151, 100], [scene, 151, 101, 150, 100]]],
      ["scene.tif", { retile: true }, [[scene, 0, 0, 256, 201], [scene, 256, 0, 45, 201]]],
      ["scene.tif", { bbox: "500015,3999000,500100,4000500", retile: true, tileSize: 60 }, [[scene, 1, 0, 9, 60], [scene, 1, 60, 9, 40]]],
      ["scene.tif", { bbox: "-180,-90,180,90", bboxCrs: "EPSG:4326" }, [scene]],
      ["scene.tif", { bbox: "15.001,36.135,15.01,36.14", bboxCrs: "EPSG:4326" }, [[scene, ...(await boxInScene())]]],
      ["scene.tif", { bbox: "0,0,1,1" }, []],
      ["globe.tif", { bbox: "-10,0,20,30" }, [[globe, 0, 60, 20, 30], [globe, 350, 60, 10, 30]]],
      ["variables.nc", { readSubdatasets: true, driver: "NetCDF" }, [1, 2].map((n) => `netcdf:${at("variables.nc")}:Band${n}`)],
      ["pages.tif", { subdataset: "2" }, [`GTIFF_DIR:2:${at("pages.tif")}`]],
      ["huge.tif", { bbox: "59990,0,60000,5" }, [[at("huge.tif"), 59_990, 59_995, 10, 5]]],
    ];
    const rows = await Promise.all(cases.map(([name, options]) => read(spark, name, options).collect()));
    const seen = await seenByRasterio(...rows.map(bytesOf), ...cases.map(([, , expected]) => expected));
    expect(seen.slice(0, cases.length)).toEqual(seen.slice(cases.length));
    expect(rows[7].map(({ tile }) => tile?.metadata?.get("subdataset"))).toEqual(["Band1", "Band2"]);
  });

  onEachTier("one file is spread over tasks, and small files share them, in SQL too", async (spark) => {
    await spark.register({ only: ["raster", "gtiff_gbx"] });
    const options = `path '${at("many")}', retile 'true', tileSize '2', filterRegex '.*/[0-6][0-9][.]tif$'`;
    await spark.sql(`CREATE OR REPLACE TEMP VIEW halves USING gtiff_gdal OPTIONS (${options})`);
    const tasks = (frame: { selectExpr(text: string): { collect(): Promise<Record<string, unknown>[]> } }) =>
      frame.selectExpr("spark_partition_id() AS task").collect();
    const [means, container, split, shared] = await Promise.all([
      spark.sql("SELECT gbx_rst_avg(tile)[0] AS mean FROM halves").collect(),
      spark
        .sql(`SELECT gbx_rst_avg(gbx_rst_getsubdataset(tile, 'Band2')) AS means FROM gdal.\`${at("variables.nc")}\``)
        .collect(),
      tasks(read(spark, "huge.tif", { sizeInMB: 1024 }).select("source")),
      tasks(spark.read.format("gtiff_gbx").load(at("many")).select("source")),
    ]);
    // File n holds n to n + 7, in two rows.
    expect(means).toEqual(Array.from({ length: 70 }, (_, n) => [{ mean: n + 2.5 }, { mean: n + 4.5 }]).flat());
    expect(container).toEqual([{ means: [35.5] }]);
    expect([split.length, shared.length]).toEqual([4, 70]);
    expect(new Set(split.map(({ task }) => task)).size).toBe(4);
    expect(new Set(shared.map(({ task }) => task)).size).toBeLessThan(70);
  });

  onEachTier("bad input is an error that names its cause", async (spark) => {
    const cases: [string, Options, string][] = [
      ["bad/words.txt", {}, `${at("bad/words.txt")} is not a raster in any format that GDAL knows. To skip it`],
      ["bad/short.tif", {}, `${at("bad/short.tif")} cannot be read (it ends before its pixels do)`],
      ["short.nc", {}, `${at("short.nc")} cannot be read (it ends before its pixels do)`],
      ["bad/rotten.tif", { retile: true, tileSize: 40 }, `${at("bad/rotten.tif")} cannot be read (`],
      ["folder/b.png", { driver: "gtiff" }, "b.png is not in the format GTiff."],
      ["huge.tif", {}, "huge.tif would take 3434 MB, and one row holds at most 1.8 GiB. Split it"],
      ["variables.nc", { subdataset: "rain" }, 'has no subdataset "rain". It has: Band1, Band2.'],
      ["variables.nc", { retile: true }, "variables.nc has no bands of its own."],
      ["folder/*.ovr", {}, "has only side files"],
      ["folder", { filterRegex: "a.tif" }, 'no file matches filterRegex "a.tif". It must match from the start'],
      ["folder", { filterRegex: "*.tif" }, 'must be a regular expression, such as .*\\.tif$, not "*.tif".'],
      ["folder", { rasterAsGrid: true }, "option rasterAsGrid is not supported."],
      ["folder", { sizeInMB: "big" }, 'option sizeInMB must be a number, not "big".'],
      ["folder", { driver: "tiff" }, 'GDAL has no raster driver "tiff".'],
    ];
    const failures = cases.map(([name, options]) => read(spark, name, options).collect().catch(String));
    expect(await Promise.all(failures)).toEqual(cases.map(([, , words]) => expect.stringContaining(words)));
  });

  onEachTier(
    "a classic NetCDF file that is cut short does not open as a path, as bytes or for a map",
    async (spark) => {
      const bytesOf = (name: string) => new Uint8Array(readFileSync(at(name)));
      const failures = [
        spark.sql("SELECT gbx_rst_fromfile(?)", [at("short.nc")]),
        spark.sql("SELECT gbx_rst_fromcontent(?)", [bytesOf("short.nc")]),
        spark.read.format("pmtiles_gbx").option("subdataset", "Band2").load(at("short.nc")),
      ].map((frame) => frame.collect().catch(String));
      expect(await Promise.all(failures)).toEqual(
        [at("short.nc"), "the tile", at("short.nc")].map((name) =>
          expect.stringContaining(`${name} cannot be read (it ends before its pixels do)`),
        ),
      );
      const opens = "SELECT gbx_rst_tryopen(?) AS whole, gbx_rst_tryopen(?) AS short";
      const rows = await spark.sql(opens, [bytesOf("variables.nc"), bytesOf("short.nc")]).collect();
      expect(rows).toEqual([{ whole: true, short: false }]);
    },
  );

  onEachTier("ignoreCorruptFiles skips each bad file with a warning, but not one that changes", async (spark) => {
    const frame = read(spark, "bad", { ignoreCorruptFiles: true }).select("source");
    const warnings = await warningsOf(async () =>
      expect(await frame.collect()).toEqual([{ source: at("bad/good.tif") }]),
    );
    const skipped = ["rotten.tif", "short.tif", "words.txt"];
    expect(warnings).toEqual(skipped.map((name) => expect.stringContaining(`Skipped a file: ${at(`bad/${name}`)}`)));
    utimesSync(at("bad/good.tif"), new Date(), new Date());
    await expect(frame.collect()).rejects.toThrow("good.tif: the file changed while it was being read.");
  });

  it("the JAR's own data sources give the same rows", async () => {
    const spark = await sessionOn("heavyweight");
    const options = { retile: true, tileSize: 3 };
    const expected = await read(spark, "folder", options).collect();
    const rows = await spark.read.format("gbx.formats.GdalProvider").options(options).load(at("folder")).collect();
    expect(rows).toEqual(expected);
    expect(rows).toHaveLength(9 + 4 + 2 + 4 + 1);
  });
});

let window: Promise<[number, number, number, number]> | undefined;

function boxInScene(): Promise<[number, number, number, number]> {
  window ??= withPeers(`
import math, pyproj
west, south, east, north = pyproj.Transformer.from_crs(4326, 32633, always_xy=True).transform_bounds(15.001, 36.135, 15.01, 36.14)
left, top = math.floor((west - 500000) / 10), math.floor((4000000 - north) / 10)
print([left, top, math.ceil((east - 500000) / 10) - left, math.ceil((4000000 - south) / 10) - top])`);
  return window;
}

describe("writing rasters", () => {
  /** Rows of one small GeoTIFF, with a `name` each and more in their metadata. */
  const named = (spark: Session, names: (string | null)[], metadata = "map()") =>
    spark
      .sql(
        `SELECT name, named_struct('cellid', 5L, 'raster', :bytes, 'metadata', CAST(${metadata} AS MAP<STRING, STRING>)) AS tile
       FROM (SELECT explode(from_json(:names, 'ARRAY<STRING>')) AS name)`,
        { bytes: readFileSync(at("folder/a.tif")), names: JSON.stringify(names) },
      )
      .write.option("nameCol", "name");

  onEachTier("names stay in the folder, and each mode has Spark's meaning", async (spark) => {
    const out = join(scratchFolder(), "out");
    const save = (names: (string | null)[], mode: SaveMode = "errorifexists") =>
      named(spark, names).format("gtiff_gbx").mode(mode).save(out);
    await save(["../../up", "/etc/it's é", null, ".."]);
    const made = expect.stringMatching(/^part-0000[23]-[0-9a-f]{12}\.tif$/);
    expect(readdirSync(out).sort()).toEqual(["it's é.tif", made, made, "up.tif"]);
    expect(readdirSync(join(out, ".."))).toEqual(["out"]);
    expect(isFile(readFileSync(join(out, "up.tif")), at("folder/a.tif"))).toBe(true);

    putFiles(out, { "notes.txt": "mine", "up.tif.aux.xml": "stale" });
    const before = filesOf(out);
    await Promise.all([
      save(["new"], "ignore"),
      expect(save(["new"])).rejects.toThrow(`${out} already exists.`),
      expect(save(["new", "up"], "append")).rejects.toThrow(`${out}/up.tif already exists.`),
      expect(save(["a/x", "b/x"], "overwrite")).rejects.toThrow('several tiles would be written to "x.tif".'),
    ]);
    expect(filesOf(out)).toEqual(before);
    await save(["new"], "append");
    expect(Object.keys(filesOf(out))).toEqual([...Object.keys(before), "new.tif"].sort());
    await save(["up"], "overwrite");
    expect(readdirSync(out).sort()).toEqual(["notes.txt", "up.tif"]);
    await named(spark, ["bare"], "map('driver', 'ENVI')").format("gdal").mode("overwrite").save(out);
    expect(readdirSync(out)).toEqual(expect.arrayContaining(["bare", "bare.hdr", "notes.txt", "up.tif"]));
  });

  onEachTier("a CRS that GeoTIFF has no keys for survives reading and writing", async (spark) => {
    const out = scratchFolder();
    await read(spark, "rotated.tif").write.format("gtiff_gbx").option("fileName", "copy.tif").save(out);
    const [[copy, source]] = await seenByRasterio([join(out, "copy.tif"), at("rotated.tif")]);
    expect(copy).toEqual({ ...source, crs: expect.stringMatching(/ob_tran.*o_lat_p=40/) });
  });

  onEachTier("the metadata chooses the format and the storage", async (spark) => {
    const out = scratchFolder();
    const save = (name: string, metadata: string, options: Options = {}) =>
      named(spark, [name], metadata).format("gdal").options(options).mode("append").save(out);
    const paths = spark.range(1).select(() => ({ tile: gbx.rst_fromfile(F.lit(at("folder/b.png"))) }));
    await Promise.all([
      save("packed", "map('compression', 'lzw', 'blocksize', '100')", { ext: "tiff" }),
      save("picture", "map('driver', 'PNG')"),
      save("cloud", "map('driver', 'COG', 'compression', 'ZSTD')"),
      paths.write.format("gtiff_gdal").option("fileName", "path.tif").save(out),
      expect(save("x", "map('compression', 'rar')")).rejects.toThrow("compression must be one of NONE, DEFLATE"),
      expect(
        read(spark, "scene.tif").write.format("gdal").option("driver", "PNG").mode("append").save(out),
      ).rejects.toThrow("scene.tif cannot be written as PNG ("),
      expect(spark.range(1).write.format("gdal").save(out)).rejects.toThrow("takes the column tile"),
    ]);
    const names = ["cloud.tif", "packed.tiff", "path.tif", "picture.png"];
    expect(Object.keys(filesOf(out))).toEqual([...names, "picture.png.aux.xml"]);
    const files = names.map((name) => join(out, name));
    const [[written, sources], stored] = await Promise.all([
      seenByRasterio(
        files,
        ["a.tif", "a.tif", "b.png", "a.tif"].map((name) => at(`folder/${name}`)),
      ),
      withPeers(
        `import rasterio
rasters = [rasterio.open(path) for path in given]
print(json.dumps([[r.driver, r.profile.get("compress"), r.block_shapes[0][1], r.tags().get("RASTERX_CELL")] for r in rasters]))`,
        files,
      ),
    ]);
    expect(written).toEqual(sources);
    expect(stored).toEqual([
      ["GTiff", "zstd", 64, "5"],
      ["GTiff", "lzw", 64, "5"],
      ["GTiff", "deflate", 64, null],
      ["PNG", null, 8, "5"],
    ]);
  });
});

it("gbx convert makes a file of one raster, and a folder of many", async () => {
  const out = scratchFolder();
  putFiles(out, { "all/mine.tif": "kept", "all/a.tif": "old" });
  const convert = (input: string, ...rest: string[]) => runGbx(["convert", at(input), ...rest, "--quiet"], out);
  const [one, many, unchosen] = await Promise.all([
    convert("variables.nc", "second.tif", "--subdataset", "Band2"),
    convert("folder", "all", "--force", "--tier", "heavyweight"),
    convert("variables.nc", "which.tif"),
  ]);
  expect([one.stdout, many.stdout]).toEqual(["Wrote second.tif: 1 raster\n", "Wrote all: 5 rasters\n"]);
  expect(unchosen.stderr).toContain("has 2 subdatasets: Band1, Band2. Choose one with --subdataset");
  expect(existsSync(join(out, "which.tif"))).toBe(false);
  const names = ["a", "b", "c", "forecast", "masked", "mine"].map((name) => `${name}.tif`);
  expect(readdirSync(join(out, "all")).sort()).toEqual(names);
  const [written, sources] = await seenByRasterio(
    ["second.tif", "all/a.tif", "all/forecast.tif"].map((name) => join(out, name)),
    [`netcdf:${at("variables.nc")}:Band2`, at("folder/a.tif"), at("folder/forecast")],
  );
  expect(written).toEqual(sources);
});

describeWithSampleData("real rasters", () => {
  const MEANS = `
import numpy as np, pathlib, rasterio
rows = []
for path in sorted((p for p in pathlib.Path(given).rglob("*") if p.is_file()), key=lambda p: p.parts):
    with rasterio.open(path) as file: parts = file.subdatasets or [path]
    for part in parts:
        with rasterio.open(part) as raster:
            mean = np.ma.masked_invalid(raster.read(1, masked=True)).mean(dtype="float64")
            rows.append([str(path.relative_to(given)), raster.width, raster.height, raster.count, float(mean)])
print(json.dumps(rows))`;
  let expected: Promise<[string, number, number, number, number][]> | undefined;

  onEachTier("every file and subdataset has rasterio's size and mean", async (spark) => {
    const root = samplePath("raster");
    expected ??= withPeers(MEANS, root);
    const measures = ["width", "height", "numbands"].map((name) => `gbx_rst_${name}(tile) AS ${name}`);
    const rows = await spark.read
      .format("raster_gbx")
      .option("readSubdatasets", true)
      .load(root)
      .selectExpr("source", ...measures, "gbx_rst_avg(tile)[0] AS mean")
      .collect();
    expect(rows.map(({ source, ...rest }) => [relative(root, String(source)), ...Object.values(rest)])).toEqual(
      (await expected).map((row) => [...row.slice(0, -1), expect.closeTo(row[4], 5)]),
    );
  });
});
