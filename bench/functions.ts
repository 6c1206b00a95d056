/** The two tile functions, beside PySpark's over Shapely and `mapbox-vector-tile` on the same server. */

import assert from "node:assert/strict";
import { availableParallelism } from "node:os";
import { connect, F, gbx, type Session, t } from "../client/index.js";
import { ensureVenv } from "../client/local/venv.js";
import { Archive, checkSameFeatures, featuresOf } from "./contents.js";
import { tableHead, tableRow } from "./figures.js";
import { startPeer } from "./pyspark.js";
import { medianOf, type Setting } from "./setting.js";
import { outputOf, TIERS } from "./tilers.js";
import { FEW_BUILDINGS } from "./workloads.js";

const PEER = {
  title: "mapbox-vector-tile",
  requirements: ["mapbox-vector-tile==2.2.0", "shapely==2.2.0", "numpy==2.4.6"],
};

const GROUPS = 200_000;

/** Two points for each group, as little-endian WKB of whole numbers from 16 to 3,840. */
const GROUPED = `
  SELECT id % ${GROUPS} AS tile, id AS ref, concat('kind ', id % 7) AS kind,
    unhex(concat('0101000000', '000000000000', hex(48 + id % 127), '40', '000000000000', hex(48 + id % 113), '40')) AS geom
  FROM range(${2 * GROUPS})`;

/** The first condition has Spark make every tile. */
const SAMPLE = "length(mvt) = 0 OR tile % 2000 = 0";

interface Answer {
  readonly seconds: number;
  /** For the aggregate: each tile of a sample, in hexadecimal. */
  readonly tiles?: string[];
}

async function timed(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

async function pyramid(spark: Session, output: string): Promise<void> {
  const tiles = spark.sql(`
    SELECT t.z, t.x, t.y, t.mvt_bytes AS bytes
    FROM buildings, LATERAL gbx_st_asmvt_pyramid(geometry, struct(ref, kind, height), 12, 14, 'buildings') t`);
  await tiles.write.format("pmtiles").mode("overwrite").save(output);
}

const aggregate = (spark: Session) =>
  spark
    .sql(GROUPED)
    .as({ tile: t.bigint, ref: t.bigint, kind: t.string, geom: t.binary })
    .groupBy("tile")
    .agg((c) => ({ mvt: gbx.st_asmvt(c.geom, F.struct(c.ref, c.kind), "points") }));

export async function functions({ server, inputs, runs, repeatsUpTo }: Setting): Promise<void> {
  const source = inputs.parquet(FEW_BUILDINGS);
  const { sitePackages } = await ensureVenv(PEER, console.error);
  const peer = await startPeer(server, "functions_peer.py", sitePackages);
  const standard = outputOf({ name: "pyspark" }, FEW_BUILDINGS);
  const tasks = availableParallelism();
  const rows = `${standard}.parquet`;
  let sample: string[] = [];
  const peerTimes: number[] = [];
  for (const request of [
    { step: "pyramid", source, tasks, output: rows },
    { step: "aggregate", query: GROUPED, sample: SAMPLE },
  ]) {
    const run = async (): Promise<number> => {
      const { seconds, tiles = sample } = await peer.ask<Answer>(request);
      sample = tiles;
      return seconds;
    };
    peerTimes.push(await medianOf(runs, run, repeatsUpTo));
  }
  await peer.close();

  const times: number[][] = [];
  for (const tier of TIERS) {
    await using spark = await connect({ tier, remote: server.remote });
    const buildings = await spark.read.format("parquet").load(source).repartition(tasks).cache();
    await buildings.count();
    await buildings.createOrReplaceTempView("buildings");
    const output = outputOf({ name: tier }, FEW_BUILDINGS);
    let made: (Uint8Array | null)[] = [];
    const summarise = async (): Promise<void> => {
      const tiles = await aggregate(spark).filter(SAMPLE).collect();
      made = tiles.toSorted((a, b) => Number(a.tile) - Number(b.tile)).map(({ mvt }) => mvt);
    };
    times.push([
      await medianOf(runs, () => timed(() => pyramid(spark, output))),
      await medianOf(runs, () => timed(summarise)),
    ]);
    await spark.read.format("parquet").load(rows).write.format("pmtiles").mode("overwrite").save(standard);
    await buildings.unpersist();
    await checkSameFeatures(new Archive(output), new Archive(standard));
    assert.deepEqual(
      made.map(described),
      sample.map((hex) => described(Buffer.from(hex, "hex"))),
    );
  }

  console.log(tableHead(["Work"], ["PySpark, seconds", "Lightweight, times as fast", "Heavyweight, times as fast"]));
  const titles = ["`LATERAL gbx_st_asmvt_pyramid` and the writer, 200,000 buildings", "`gbx_st_asmvt`, 200,000 groups"];
  for (const [index, title] of titles.entries()) {
    const ratios = times.map((own) => (peerTimes[index] / own[index]).toFixed(1));
    console.log(tableRow(title, peerTimes[index].toFixed(1), ...ratios));
  }
}

/** A tile's features as text, in no order of the tile's own. */
const described = (tile: Uint8Array | null): string[] =>
  featuresOf(tile ?? new Uint8Array())
    .map((feature) => JSON.stringify([feature.properties.ref, feature.properties.kind, feature.bbox()]))
    .sort();
