import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { inspect } from "node:util";
import { beforeAll, describe, expect, it } from "vitest";
import { connect, type DataFrame, F, type Session, t, udf } from "../../client/index.js";
import { serverStatus } from "../../client/local/server.js";
import { packagePath } from "../../client/package-root.js";
import { openArchive } from "../support/archive.js";
import { withPeers } from "../support/python-peers.js";
import { seenByRasterio } from "../support/raster/raster-files.js";
import { onEachTier, runGbx, scratchFolder, sessionOn, TIERS } from "../support/spark.js";
import { ACCESS_KEY, Bucket, SECRET_KEY, startMoto, WORKERS_KEY } from "../support/stores/object-store.js";

let folder: string;
let bucket: Bucket;

/** The store is where the workers' environment says, so that it serves with options and without. */
beforeAll(async () => {
  folder = scratchFolder();
  const script = packagePath("test", "support", "stores", "store_fixtures.py");
  const made = withPeers("import os, runpy; os.chdir(given[0]); runpy.run_path(given[1])", [folder, script]);
  const variable = udf([t.string], t.string, (name) => process.env[name ?? ""] ?? null);
  const spark = await sessionOn("lightweight");
  const [{ url }] = await spark
    .range(1)
    .select(() => ({ url: variable(F.lit("AWS_ENDPOINT_URL")) }))
    .collect();
  expect(url, "The server must be one that the tests started.").toMatch(/^http:\/\/127\.0\.0\.1:\d+$/);
  bucket = await Bucket.create(await startMoto(Number(new URL(url ?? "").port)));
  await made;
  for (const name of readdirSync(folder)) await bucket.upload(name, join(folder, name));
});

const read = (spark: Session, format: string, key: string, options = {}) =>
  spark.read
    .format(format)
    .options({ ...bucket.options, ...options })
    .load(bucket.address(key));

const values = async (frame: DataFrame): Promise<unknown[][]> => (await frame.collect()).map(Object.values);

/** The result of `work`, and the share of a file that it fetched. */
async function measured<R>(key: string, work: () => Promise<R>): Promise<[R, number]> {
  const before = (await bucket.requests()).length;
  const result = await work();
  const fetched = (await bucket.requests()).slice(before).reduce((sum, { bytes }) => sum + bytes, 0);
  return [result, fetched / statSync(join(folder, key)).size];
}

describe("vector readers", () => {
  onEachTier("read files, zips, folders and patterns", async (spark) => {
    const sources = [
      ["shapefile_gbx", "shp/é #1+%20.shp", 1],
      ["vector_gbx", "shp.zip", 1],
      ["geojson_gbx", "*.geojson", 1],
      ["geojsonl_gbx", "lines/", 2],
      ["file_gdb_gbx", "gdb", 1],
      ["vector_gbx", "gdb.zip", 1],
      ["geoparquet_gbx", "parquet", 1],
    ] as const;
    const totals = await Promise.all(
      sources.map(([format, key]) => values(read(spark, format, key).selectExpr("int(sum(n))", "min(note)"))),
    );
    expect(totals).toEqual(sources.map(([, , files]) => [[10 * files, "x"]]));
  });

  onEachTier("fetch a small part of an indexed file for a box, and all of it in few requests", async (spark) => {
    for (const key of ["large.gpkg", "large.fgb"]) {
      const near = read(spark, "vector_gbx", key, { bbox: "0.45,3.95,0.65,4.05" });
      const [rows, share] = await measured(key, () => values(near.select("n")));
      expect(rows.flat().sort()).toEqual([4005, 4006]);
      expect(share).toBeLessThan(0.25);
    }
    const before = (await bucket.requests()).length;
    const all = read(spark, "gpkg_gbx", "large.gpkg").selectExpr("int(sum(n))", "int(sum(length(note)))");
    expect(await values(all)).toEqual([[(7999 * 8000) / 2, 900 * 8000]]);
    // It has 2,000 pages.
    expect((await bucket.requests()).length - before).toBeLessThan(200);
  });
});

describe("raster readers", () => {
  onEachTier("fetch only a window, heed side files, and copy NetCDF", async (spark) => {
    const [window, share] = await measured("large.tif", () =>
      read(spark, "gtiff_gbx", "large.tif", { bbox: "10,9,11,10" }).collect(),
    );
    expect(share).toBeLessThan(0.25);
    const scenes = await read(spark, "raster_gbx", "scenes").collect();
    expect(scenes.map(({ source }) => source)).toEqual(
      ["plain", "sided"].map((name) => bucket.address(`scenes/${name}.tif`)),
    );
    const variable = await read(spark, "raster_gbx", "variables.nc", { subdataset: "Band2" }).collect();
    const [got, wanted] = await seenByRasterio(
      [...window, ...scenes, ...variable].map(({ tile }) => (tile as { raster: Uint8Array }).raster),
      [
        [join(folder, "large.tif"), 1000, 1000, 100, 100],
        join(folder, "scenes/plain.tif"),
        join(folder, "scenes/sided.tif"),
      ],
    );
    expect(got.slice(0, 3)).toEqual([wanted[0], wanted[1], { ...wanted[2], crs: 27700 }]);
    expect(got[3].pixels).toBe(wanted[2].pixels);
  });

  onEachTier("draw a map, and read an archive", async (spark) => {
    const path = join(scratchFolder(), "map.pmtiles");
    const options = { minZoom: 3, maxZoom: 3, storeOptions: bucket.options };
    await spark.writeRasterTiles(path, [bucket.address("large.tif", "s3a")], options);
    await bucket.put("map.pmtiles", readFileSync(path));
    const tiles = await read(spark, "pmtiles", "map.pmtiles").collect();
    const inFile = [...(await openArchive(path)).tiles()];
    expect(tiles.map(({ z, x, y }) => [z, x, y])).toEqual([[3, 4, 3]]);
    expect(Buffer.from(tiles[0].bytes as Uint8Array).equals(inFile[0].bytes)).toBe(true);
  });
});

describe("credentials", () => {
  const signers = async (key: string) =>
    new Set(
      (await bucket.requests())
        .filter(({ path, method }) => method !== "PUT" && path.endsWith(key))
        .map((seen) => seen.key),
    );

  for (const tier of TIERS) {
    it(`come from the environment, or for functions too from the session (${tier})`, async () => {
      await using spark = await connect({ tier, quiet: true });
      const [first, second] = [`${tier}-1.nc`, `${tier}-2.tif`];
      await bucket.upload(first, join(folder, "variables.nc"));
      await bucket.upload(second, join(folder, "large.tif"));
      const ask = async (expression: string, key: string) =>
        (
          await values(
            await spark.sql(`SELECT ${expression} FROM (SELECT gbx_rst_fromfile(:path) tile FROM range(1))`, {
              path: bucket.address(key),
            }),
          )
        )[0][0];

      expect(await ask("gbx_rst_subdatasets(tile)['SUBDATASET_1_NAME']", first)).toBe(
        `NETCDF:"${bucket.address(first)}":Band1`,
      );
      expect(await signers(first)).toEqual(new Set([WORKERS_KEY]));

      for (const [name, value] of Object.entries(bucket.options)) await spark.conf.set(name, value);
      const [width, share] = await measured("large.tif", () => ask("gbx_rst_width(tile)", second));
      expect(width).toBe(2000);
      expect(share).toBeLessThan(0.05);
      expect(await signers(second)).toEqual(new Set([ACCESS_KEY]));

      if (tier === "lightweight") return;
      await spark.conf.set("fs.s3.impl", "com.example.Absent");
      await expect(read(spark, "gtiff_gbx", second).count()).rejects.toThrow(
        "the connector hadoop-aws is not on Spark's class path",
      );
    });
  }

  onEachTier("show in no plan, error, log or inspected object", async (spark) => {
    const reader = spark.read.options(bucket.options);
    const frames = [
      ["geojson_gbx", "a.geojson"],
      ["gtiff_gbx", "bands.tif"],
      ["geoparquet_gbx", "parquet"],
    ].map(([format, key]) => reader.format(format).load(bucket.address(key)));
    const shown = [
      inspect([reader, frames, frames[0].write.options(bucket.options)], { depth: null, showHidden: true }),
    ];
    for (const frame of frames) {
      shown.push(await frame.explain("extended"));
      shown.push(
        inspect(
          await frame
            .select("nowhere")
            .collect()
            .catch((error) => error),
          { depth: null },
        ),
      );
    }
    expect(shown.join()).toMatch(/Physical Plan.*nowhere/s);
    expect(shown.join()).not.toContain(SECRET_KEY);
    expect(readFileSync((await serverStatus())?.logFile ?? "", "utf8").includes(SECRET_KEY)).toBe(false);
    const inAddress = reader.format("geojson_gbx").load(`s3://key:${SECRET_KEY}@${bucket.name}/a.geojson`);
    await expect(inAddress.count()).rejects.toThrow(
      /^A store's address holds credentials, which logs and plans would show\. Give them as options\.$/,
    );
  });
});

onEachTier("a failure names the address and its cause", async (spark) => {
  const failure = (address: string, options = {}, format = "geojson_gbx") =>
    spark.read
      .format(format)
      .options({ ...bucket.options, ...options })
      .load(address)
      .count()
      .catch((error) => error.message);
  const address = bucket.address("a.geojson");
  const messages = await Promise.all([
    failure(bucket.address("b.geojson")),
    failure("s3://no-such-bucket/a.geojson"),
    failure(address, { "fs.s3a.access.key": "AKIAUNKNOWN" }),
    failure(
      bucket.address("bands.tif"),
      { "fs.s3a.access.key": "AKIAUNKNOWN", ignoreCorruptFiles: true },
      "raster_gbx",
    ),
    failure(address, { "fs.s3a.endpoint": "http://127.0.0.1:1" }),
    failure("s3:///a.geojson"),
  ]);
  expect(messages.map((message) => message.replace(/\. .*/, ""))).toEqual([
    `${bucket.address("b.geojson")}: no such file or folder in the store`,
    "s3://no-such-bucket/a.geojson: the bucket does not exist",
    `${address}: the store refused access`,
    `${bucket.address("bands.tif")}: the store refused access`,
    `${address}: the store does not answer`,
    "s3:///a.geojson: is not a store's address",
  ]);
});

onEachTier("a file that is replaced after it was listed fails the query", async (spark, tier) => {
  const key = `replaced-${tier}.tif`;
  await bucket.upload(key, join(folder, "bands.tif"));
  const frame = read(spark, "raster_gbx", key);
  await frame.schema();
  await bucket.upload(key, join(folder, "scenes/plain.tif"));
  await expect(frame.collect()).rejects.toThrow(`${bucket.address(key)}: the file changed while it was being read`);
});

it("gbx looks into a store's folder, and writes and copies an archive there with its metadata", async () => {
  const here = scratchFolder();
  const gbx = (...args: string[]) => runGbx([...args, "--tier", "heavyweight"], here);
  const [a, b] = ["maps/a.pmtiles", "maps/b.pmtiles"].map((key) => bucket.address(key));
  expect((await gbx("tiles", bucket.address("parquet"), "-o", a, "--max-zoom", "2")).stdout).toMatch(
    /layer parquet: 5 features/,
  );
  await gbx("convert", a, b);
  const [first, copy] = await Promise.all(
    ["a", "b"].map(async (name) => openArchive(await bucket.get(`maps/${name}.pmtiles`))),
  );
  expect(copy.metadata).toMatchObject(first.metadata);
  expect([...copy.tiles()]).toEqual([...first.tiles()]);
});
