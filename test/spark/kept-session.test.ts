/** `gbx tiles` leaves its session on the embedded server for the next. */

import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { connect } from "../../client/index.js";
import { stateDir } from "../../client/local/settings.js";
import { feature, runGbx, scratchFolder, TIERS, writeGeoJson } from "../support/spark.js";
import { decodeArchive } from "../support/tiles.js";

const noteFile = (tier: string): string => join(stateDir(), `session-${tier}.json`);
const note = (tier: string) => JSON.parse(readFileSync(noteFile(tier), "utf8"));

/** Tiles one point with these attributes, and gives the attributes that the map has. */
async function mapped(folder: string, tier: string, properties: object) {
  writeGeoJson(join(folder, "p.geojson"), [feature("Point", [1, 2], properties)]);
  const args = ["tiles", "p.geojson", "-o", "p.pmtiles", "--max-zoom", "0", "--force", "--quiet", "--tier", tier];
  expect(await runGbx(args, folder)).toMatchObject({ status: 0, stderr: "" });
  return (await decodeArchive(join(folder, "p.pmtiles"))).get("0/0/0")?.[0].properties;
}

it.each(TIERS)("the next command has the same session, and sees a changed file (%s)", async (tier) => {
  const folder = scratchFolder();
  expect(await mapped(folder, tier, { a: 1 })).toEqual({ a: 1 });
  const { serverSessionId } = note(tier);
  expect(await mapped(folder, tier, { b: "2" })).toEqual({ b: "2" });
  expect(note(tier).serverSessionId).toBe(serverSessionId);
});

it("a session that is of another build, forgotten or badly noted gives way to a new one", async () => {
  const [tier] = TIERS;
  const folder = scratchFolder();
  await mapped(folder, tier, { a: 1 });
  const spoilers = [
    (kept) => JSON.stringify({ ...kept, build: "another" }),
    (kept) => JSON.stringify({ ...kept, sessionId: crypto.randomUUID() }),
    (kept) => JSON.stringify({ ...kept, sessionId: "no session's id" }),
    () => "{",
  ];
  for (const [a, spoil] of spoilers.entries()) {
    const before = note(tier);
    writeFileSync(noteFile(tier), spoil(before));
    expect(await mapped(folder, tier, { a })).toEqual({ a });
    expect(note(tier).serverSessionId).not.toBe(before.serverSessionId);
  }
});

it("a command that fails keeps no session, and a program never gets one", async () => {
  const [tier] = TIERS;
  const folder = scratchFolder();
  await mapped(folder, tier, { a: 1 });
  await (await connect({ tier })).close();
  expect(existsSync(noteFile(tier))).toBe(true);
  expect((await runGbx(["tiles", "absent.geojson", "-o", "p.pmtiles", "--force"], folder)).status).toBe(1);
  expect(existsSync(noteFile(tier))).toBe(false);
});
