/** The readers beside a PySpark data source over pyogrio, and the writers beside `pyogrio.write_arrow`. */

import assert from "node:assert/strict";
import { connect, type Session, type TierName } from "../client/index.js";
import { tableRow } from "./figures.js";
import { type FormatCase, freshOutput, type Run, sumsOver, timeRead, timeWrite } from "./format-cases.js";
import type { Peer } from "./pyspark.js";
import { inTurns } from "./turns.js";

export interface Contest {
  readonly source: string;
  readonly formats: readonly FormatCase[];
  readonly tiers: readonly TierName[];
  readonly directions: readonly string[];
  readonly runs: number;
}

type Runner = () => Promise<Run>;

export async function compareSpeed(contest: Contest, peer: Peer): Promise<void> {
  console.log("Writing starts from memory: a cached frame here, and an Arrow table for pyogrio.\n");
  console.log("| Task | Format | Tier | Seconds | pyogrio's | Times as fast |\n|---|---|---|--:|--:|--:|");
  const sessions = await Promise.all(contest.tiers.map((tier) => connect({ tier })));
  try {
    if (contest.directions.includes("read")) await compareReaders(contest, peer, sessions);
    if (contest.directions.includes("write")) await compareWriters(contest, peer, sessions);
  } finally {
    await Promise.all(sessions.map((spark) => spark.close()));
  }
}

async function compareReaders(contest: Contest, peer: Peer, sessions: readonly Session[]): Promise<void> {
  const { source, formats } = contest;
  for (const format of formats) {
    const path = format.name === "geojsonl" ? source : freshOutput("input", format);
    if (path !== source) await peer.ask({ step: "write", source, path, driver: format.driver });
    const theirs: Runner = () => peer.ask({ step: "read", path, sums: sumsOver("geom_0") });
    const ours = sessions.map((spark) => () => timeRead(spark, format, path));
    await race(contest, ["read", format.name], theirs, ours);
  }
}

async function compareWriters(contest: Contest, peer: Peer, sessions: readonly Session[]): Promise<void> {
  const { source, formats, tiers } = contest;
  const frames = await Promise.all(sessions.map((spark) => spark.read.format("geojsonl_gbx").load(source).cache()));
  for (const frame of frames) await frame.count();
  const expected = await peer.ask({ step: "digest", path: source });
  for (const format of formats) {
    const written = new Map<string, string>();
    const output = (writer: string): string => written.set(writer, freshOutput(writer, format)).get(writer) as string;
    const theirs: Runner = () => peer.ask({ step: "write", source, path: output("pyogrio"), driver: format.driver });
    const ours = frames.map((frame, index) => () => timeWrite(frame, format, output(tiers[index])));
    await race(contest, ["write", format.name], theirs, ours);
    for (const path of written.values()) {
      assert.equal(await peer.ask({ step: "digest", path }), expected, `${path} does not hold the buildings.`);
    }
  }
  for (const frame of frames) await frame.unpersist();
}

async function race({ runs, tiers }: Contest, labels: string[], theirs: Runner, ours: Runner[]): Promise<void> {
  const { seconds } = await inTurns(runs, [theirs, ...ours], (run, first) => assert.equal(run.answer, first.answer));
  const [base, ...own] = seconds;
  for (const [index, tier] of tiers.entries())
    console.log(tableRow(...labels, tier, own[index], base, base / own[index]));
}
