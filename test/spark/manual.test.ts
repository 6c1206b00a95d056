/** Runs the manual's examples, by the conventions that `support/manual/pages.ts` states. */

import { randomBytes } from "node:crypto";
import { cpSync } from "node:fs";
import { afterAll, afterEach, beforeAll, it } from "vitest";
import { connect, type Session, type TierName } from "../../client/index.js";
import { makeFixtures } from "../support/manual/fixtures.js";
import { PAGES, runs } from "../support/manual/pages.js";
import { type Connect, runPage } from "../support/manual/run-page.js";
import { scratchFolder } from "../support/spark.js";

/** The server's tables are shared with other tests. */
const DATABASE = `manual_${randomBytes(6).toString("hex")}`;
const fixtures = scratchFolder();

/** A new session takes seconds to warm up, so the pages share one on each tier, which they cannot close. */
const sessions = new Map<TierName, { spark: Session; close: () => Promise<void> }>();

const sharedConnect: Connect = async ({ tier = "lightweight", remote, profile } = {}) => {
  if (remote || profile) throw new Error("An example that names another server must be marked as not run.");
  const known = sessions.get(tier);
  if (known) return known.spark;
  const spark = await connect({ tier, quiet: true });
  sessions.set(tier, { spark, close: spark.close.bind(spark) });
  spark.close = async () => {};
  await spark.sql(`CREATE DATABASE IF NOT EXISTS ${DATABASE}`);
  await spark.sql(`USE ${DATABASE}`);
  return spark;
};

beforeAll(async () => makeFixtures(fixtures, await sharedConnect()));

afterEach(async () => {
  for (const { spark } of sessions.values()) {
    const views = await spark.sql("SHOW VIEWS").filter("isTemporary AND viewName NOT LIKE 'gbx%'").collect();
    for (const { viewName } of views) await spark.catalog.dropTempView(String(viewName));
  }
});

afterAll(async () => {
  for (const { spark, close } of sessions.values()) {
    await spark.sql(`DROP DATABASE IF EXISTS ${DATABASE} CASCADE`);
    await close();
  }
});

for (const page of PAGES.filter(({ blocks }) => blocks.some(runs))) {
  it(`the examples of ${page.path} run, and print what it says`, async () => {
    const folder = scratchFolder();
    cpSync(fixtures, folder, { recursive: true });
    await runPage(page, folder, sharedConnect);
  });
}
