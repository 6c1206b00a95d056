import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { once } from "../../../client/connect/once.js";
import { withPeers } from "../python-peers.js";
import { hasSampleData, samplePath } from "../sample-data.js";
import { scratchFolder } from "../spark.js";

const PEER = readFileSync(join(import.meta.dirname, "raster_peer.py"), "utf8");

/** The value of a Python expression over the functions of `raster_peer.py`. */
export const byRasterio = <Result = unknown>(expression: string, given: unknown): Promise<Result> =>
  withPeers(`${PEER}\nanswer(${expression})`, given);

/** Rasters of 50 × 37 pixels, by name: plain, nan, empty, alpha, masked, south-up, rotated and northing-first. */
export const awkwardRasters = once(async (): Promise<Record<string, string>> => {
  const paths = await byRasterio<string[]>("write_awkward(given)", scratchFolder());
  return Object.fromEntries(paths.map((path) => [/([\w-]+)\.tif$/.exec(path)?.[1], path]));
});

export const sampleRasters = (): string[] =>
  hasSampleData
    ? readdirSync(samplePath("raster"), { recursive: true, encoding: "utf8" })
        .filter((name) => name.includes("."))
        .map((name) => samplePath(`raster/${name}`))
    : [];

export function saved(tile: { raster: Uint8Array }): string {
  const path = join(scratchFolder(), "tile.tif");
  writeFileSync(path, tile.raster);
  return path;
}
