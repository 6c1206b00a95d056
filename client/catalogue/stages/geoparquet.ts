/** The footers of GeoParquet files. Spark reads and writes their rows, and only the client looks into a footer. */

import { stage } from "../declarations.js";
import { t } from "../types.js";
import type { ScratchSettings } from "./output.js";

export const PARQUET_ENDINGS: readonly string[] = [".parquet", ".geoparquet", ".parq", ".pq"];

/** Lists files as the vector readers do, and gives a row for each. */
export const readFooters = stage<{ paths: readonly string[]; endings: readonly string[] }>()("read_footers", {
  /** As messages name it. */
  path: t.string,
  /** As Spark's own readers need it. */
  address: t.string,
  size: t.bigint,
  /** The end of the file: its metadata, the length of that, and `PAR1`. */
  footer: t.binary,
});

/** Makes the scratch folder, and gives its address for Spark's own writer. */
export const openScratch = stage<ScratchSettings>()("open_scratch", { json: t.string });

export interface EndSettings extends ScratchSettings {
  /** A file, relative to the scratch. */
  readonly name: string;
  readonly position: number;
  /** What the file is to hold from there on, which is no less than it did. */
  readonly base64: string;
}

/** Gives the name of the result, which is a new file unless the scratch is on a disk. */
export const replaceEnd = stage<EndSettings>()("replace_end", { json: t.string });
