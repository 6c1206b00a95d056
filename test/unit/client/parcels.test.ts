import { execFile } from "node:child_process";
import { chmodSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { zipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { hashedName } from "../../../client/local/built.js";
import { findPython } from "../../../client/local/find-python.js";
import { packagePath } from "../../../client/package-root.js";
import { shipGdal } from "../../../client/tiers/gdal-supply.js";
import { Shipments } from "../../../client/tiers/shipments.js";
import { scratchFolder } from "../../support/spark.js";

const UNPACK = `
import os, sys
sys.path.insert(0, sys.argv[1])
from gbx_bridge.parcels import unpack
folder = unpack(sys.argv[2])
print(folder, os.stat(folder).st_ino, len(os.listdir(folder + "/data")))`;

const FILES = Object.fromEntries(Array.from({ length: 200 }, (_, n) => [`data/${n}`, Buffer.from(`file ${n}`)]));

function parcel(name?: string): string {
  const content = zipSync(FILES);
  const path = join(scratchFolder(), name ?? hashedName("node-1.0-linux-x64.zip", content));
  writeFileSync(path, content);
  return path;
}

const python = findPython();

async function unpack(zip: string, into: string): Promise<string> {
  const args = ["-I", "-B", "-c", UNPACK, packagePath("udf-runtime", "bridge"), zip];
  const env = { ...process.env, GBX_WORKER_DIR: into };
  return (await promisify(execFile)((await python).program, args, { env })).stdout.trim();
}

const privateIn = (folder: string): string => join(folder, `gbx-connect-${process.getuid?.()}`);

describe.runIf(process.platform === "linux")("a worker's adapter", () => {
  it("unpacks once when many ask at the same time, and again if files have been cleaned away", async () => {
    const [zip, into] = [parcel(), scratchFolder()];
    const answers = await Promise.all(Array.from({ length: 6 }, () => unpack(zip, into)));
    expect(new Set(answers).size).toBe(1);
    const [folder, , count] = answers[0].split(" ");
    expect([count, statSync(privateIn(into)).mode & 0o777]).toEqual(["200", 0o700]);
    rmSync(join(folder, "data", "7"));
    await unpack(zip, into);
    expect(readFileSync(join(folder, "data", "7"), "utf8")).toBe("file 7");
  });

  it("refuses content that is not what its name says", async () => {
    await expect(unpack(parcel(`${"0".repeat(16)}-node-1.0-linux-x64.zip`), scratchFolder())).rejects.toThrow(
      "was damaged",
    );
  });

  it.each([
    ["others may write to", (into) => [mkdirSync(privateIn(into)), chmodSync(privateIn(into), 0o777)]],
    ["is a link", (into) => symlinkSync(scratchFolder(), privateIn(into))],
    ["others may replace", (into) => chmodSync(into, 0o777)],
  ])("uses no folder that %s", async (_, spoil) => {
    const into = scratchFolder();
    spoil(into);
    await expect(unpack(parcel(), into)).rejects.toThrow("Set GBX_WORKER_DIR");
    expect(readdirSync(privateIn(into))).toEqual([]);
  });
});

it("workers for which there is no build are told what to install, unless they have their own", async () => {
  const shipments = new Shipments({} as never, false);
  await expect(shipments.ship("node", "linux-x64-musl")).rejects.toThrow(
    /no build .* linux-x64-musl\. Install Node 20/,
  );
  const supply = (hasOwnGdal: boolean) =>
    shipGdal(shipments, async () => ({ platform: "linux-ppc64", engine: "", hasOwnGdal }));
  await expect(supply(false)("raster")).rejects.toThrow(/no build .* linux-ppc64\. Install GDAL .* GBX_GDAL/);
  await expect(supply(true)("raster")).resolves.toBeUndefined();
});
