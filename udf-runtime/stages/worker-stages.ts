import { readFileSync } from "node:fs";
import { inspectWorker, type WorkerReport } from "../../client/catalogue/stages.js";
import { hasOwnGdal, homeOf, requireGdal } from "../gdal/builds.js";
import { implementAnswer } from "./stage-kernel.js";

const isMusl = (): boolean =>
  process.platform === "linux" && readFileSync("/proc/self/maps", "latin1").includes("ld-musl");

export const workerStages = [
  implementAnswer(
    inspectWorker,
    ({ load }): WorkerReport => ({
      platform: `${process.platform}-${process.arch}${isMusl() ? "-musl" : ""}`,
      engine: `Node ${process.versions.node}`,
      hasOwnGdal: hasOwnGdal(),
      gdal: load && {
        version: requireGdal("This", load).func("const char *GDALVersionInfo(const char *)")("RELEASE_NAME"),
        folder: homeOf(load) ?? "",
      },
    }),
  ),
];
