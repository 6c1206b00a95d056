/** Builds the JAR and installs what the tests need, side by side. Each test would otherwise wait for these in turn. */

import { spawn } from "node:child_process";
import { once } from "node:events";
import { installSpark } from "../../client/local/install.js";
import { installGdal } from "../../client/local/install-gdal.js";
import { packParcel } from "../../client/local/parcels.js";
import { packagePath } from "../../client/package-root.js";
import { pysparkClient } from "../../scripts/pyspark-client.js";
import { installKernels } from "./notebooks/install-kernels.js";
import { fillNpmCache } from "./package/npm-cache.js";
import { installPeers } from "./python-peers.js";
import { installMoto, installS3Connector } from "./stores/object-store.js";
import { OLDEST_SPARK } from "./test-servers.js";

const log = console.error;

async function buildJar(): Promise<void> {
  const build = spawn(process.execPath, ["--import", "tsx", packagePath("scripts", "build-jar.ts")], {
    stdio: "inherit",
  });
  const [status] = await once(build, "close");
  if (status !== 0) process.exitCode = 1;
}

async function packParcels(): Promise<void> {
  await installGdal(log);
  if (process.platform !== "linux") return;
  for (const parcel of ["node", "vector", "raster"] as const) await packParcel(parcel, `linux-${process.arch}`, log);
}

await Promise.all([
  buildJar(),
  fillNpmCache().then(installKernels),
  installSpark({ log }).then(() => installSpark({ version: OLDEST_SPARK, log })),
  installPeers().then(pysparkClient).then(packParcels),
  installMoto().then(installS3Connector),
]);
