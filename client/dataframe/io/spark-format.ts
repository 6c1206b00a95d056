import { formatNamed } from "../../catalogue/formats.js";
import { GbxError } from "../../errors.js";

const WAYS_OUT = {
  "a stream": "Use spark.read or df.write, or stream one of Spark's own formats, such as parquet.",
  "a table": "Use load() or save() with a path, or give the table one of Spark's own formats, such as parquet.",
} as const;

/** Refuses a `gbx` format where only Spark's own can serve. */
export function sparkFormat<Name extends string | undefined>(format: Name, use: keyof typeof WAYS_OUT): Name {
  if (format === undefined || !formatNamed(format)) return format;
  throw new GbxError(`${format} cannot be the format of ${use}. ${WAYS_OUT[use]}`);
}
