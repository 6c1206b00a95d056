/** Every writer against an S3 server on loopback. */

import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect } from "vitest";
import { OutputExistsError } from "../../client/index.js";
import { onEachTier, scratchFolder } from "../support/spark.js";
import { Bucket } from "../support/stores/object-store.js";
import { expectEveryPoint, LARGE_MAP, wordyPoints } from "../support/tiling/large-map.js";
import { expectedOf, numbersIn, type WriterName, writeEach } from "../support/writers.js";

const ODD = "é 1! #2 %41+";

/** A folder with all that is under a key, scratch included. */
async function copyOf(bucket: Bucket, prefix: string): Promise<string> {
  const folder = scratchFolder();
  for (const key of (await bucket.keys()).filter((each) => !each.endsWith("/"))) {
    const path = join(folder, key.replace(`${prefix}/`, ""));
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, await bucket.get(key));
  }
  return folder;
}

onEachTier("each writer replaces its old output in a store, and leaves nothing else", async (spark) => {
  const bucket = await Bucket.create();
  const old = ["a.pmtiles", "a.qix", "a.gdb/a000000ff.gdbtable", "shards/tileset/6/9/9.pmtiles", "rasters/old.tif"];
  for (const name of [...old, "a.parquet"]) await bucket.put(`${ODD}/${name}`, "old");
  const names: WriterName[] = ["archive", "shards", "shapefile", "geodatabase", "parquet", "rasters"];
  await writeEach(names, spark, bucket.address(ODD), { n: 1, mode: "overwrite", options: bucket.options });
  expect(await numbersIn(await copyOf(bucket, ODD))).toEqual(expectedOf(names, 1));
  // One upload replaces a single file, so it is never absent.
  const changes = (await bucket.requests()).filter(
    ({ method, path }) => method !== "HEAD" && path.endsWith("/a.pmtiles"),
  );
  expect(changes.map(({ method }) => method)).toEqual(["PUT", "PUT", "GET"]);
});

onEachTier("names and save modes mean in a store what they do on a disk", async (spark) => {
  const bucket = await Bucket.create();
  const { options } = bucket;
  const point = spark.sql("SELECT 1 AS n, 'POINT (1 2)' AS g, 4326 AS g_srid");
  const write = point.write.format("geojson_gbx").options(options);
  await bucket.put("taken/taken.geojson", "old");
  await Promise.all([
    expect(write.save(bucket.address("taken"))).rejects.toThrow(OutputExistsError),
    write.mode("ignore").save(bucket.address("taken/")),
    point.write.vectorTiles(bucket.address(""), { maxZoom: 0, storeOptions: options }),
    expect(write.option("fs.s3a.access.key", "AKIAOFNOBODY").save(bucket.address("b"))).rejects.toThrow(
      `Cannot write ${bucket.address("b")}: the store refused access.`,
    ),
  ]);
  const keys = (await bucket.keys()).filter((key) => !key.endsWith("/"));
  expect(keys).toEqual([`${bucket.name}.pmtiles`, "taken/taken.geojson"]);
  expect(String(await bucket.get("taken/taken.geojson"))).toBe("old");
});

onEachTier("a large map reaches a store whole, and its parts do not stay", async (spark) => {
  const bucket = await Bucket.create();
  await wordyPoints(spark).write.vectorTiles(bucket.address("large.pmtiles"), {
    ...LARGE_MAP,
    storeOptions: bucket.options,
  });
  await expectEveryPoint(await bucket.get("large.pmtiles"));
  expect((await bucket.keys()).filter((key) => !key.endsWith("/"))).toEqual(["large.pmtiles"]);
});
