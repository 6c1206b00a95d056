/** Node and GDAL as zips for workers that lack them, kept in the cache. */

import { createWriteStream } from "node:fs";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import type { GdalBuild } from "../catalogue/gdal.js";
import { cacheDir } from "./cache.js";
import { filesOf } from "./file-tree.js";
import { GDAL_BUILDS, installGdalFor } from "./install-gdal.js";
import { madeOnce } from "./made-once.js";
import { unpackNpmPackage } from "./packages.js";

export type Parcel = "node" | GdalBuild;

const NODE_VERSION = "22.24.0";

/** Such as `Node 22.1.0`. */
export const titleOf = (parcel: Parcel): string =>
  parcel === "node" ? `Node ${NODE_VERSION}` : `GDAL ${GDAL_BUILDS[parcel].gdal}`;

/** The path of a zip named `<parcel>-<version>-<platform>.zip`, by which workers know it. */
export function packParcel(parcel: Parcel, platform: string, log?: (message: string) => void): Promise<string> {
  const version = parcel === "node" ? NODE_VERSION : GDAL_BUILDS[parcel].gdal;
  const path = join(cacheDir(), "parcels", parcel, `${parcel}-${version}-${platform}.zip`);
  const onWait = () => log?.(`Waiting for another command to pack ${titleOf(parcel)}...`);
  return madeOnce(path, onWait, async (work) => {
    log?.(`Packing ${titleOf(parcel)} for ${platform} workers. This happens once...`);
    const zip = join(work, "parcel.zip");
    if (parcel === "node") {
      await writeZip(zip, await unpackNpmPackage("Node", `node-${platform}`, version, work), ["bin/node", "LICENSE"]);
    } else {
      await writeZip(zip, await installGdalFor(platform, log), parcel === "vector" ? [parcel, "ffi"] : [parcel]);
    }
    return zip;
  });
}

/** Times, modes and order are fixed, so that every client makes the same bytes and a worker unpacks them once. */
async function writeZip(path: string, root: string, members: readonly string[]): Promise<void> {
  const zip = new (await import("yazl")).default.ZipFile();
  const fixed = { mtime: new Date(2000, 0, 2), forceDosTimestamp: true, mode: 0o100755, compressionLevel: 5 };
  for (const name of members.flatMap((member) => filesOf(root, member))) zip.addFile(join(root, name), name, fixed);
  zip.end();
  await new Promise((resolve, reject) => {
    zip.on("error", reject);
    pipeline(zip.outputStream, createWriteStream(path)).then(resolve, reject);
  });
}
