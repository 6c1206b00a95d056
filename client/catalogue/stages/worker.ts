/** What the client needs to know of the machines that run its tasks. */

import { stage } from "../declarations.js";
import type { GdalBuild } from "../gdal.js";
import { t } from "../types.js";

export interface WorkerReport {
  /** As Node spells system and processor, with `-musl` where the C library is that: `linux-x64`, `linux-arm64-musl`. */
  readonly platform: string;
  /** Such as `Node 22.1.0` or `Java 17.0.15`. */
  readonly engine: string;
  /** `GBX_GDAL` names a copy there. */
  readonly hasOwnGdal: boolean;
  /** From the JAR: those of the given schemes for which Hadoop has a connector. */
  readonly schemes?: readonly string[];
  /** Of the build that was to be loaded. */
  readonly gdal?: { readonly version: string; readonly folder: string };
}

/** Gives one `WorkerReport`. It fails if `load` names a build that does not load. */
export const inspectWorker = stage<{ load?: GdalBuild; schemes?: readonly string[] }>()("inspect_worker", {
  json: t.string,
});
