import { type FormatKey, formatNamed, formats } from "../../catalogue/formats.js";
import { GbxError } from "../../errors.js";
import { suggest } from "../../suggest.js";

const WAYS_OUT = {
  "a stream": "Use spark.read or df.write, or stream one of Spark's own formats, such as parquet.",
  "a table": "Use load() or save() with a path, or give the table one of Spark's own formats, such as parquet.",
} as const;

/** Refuses a `gbx` format where only Spark's own can serve. */
export function sparkFormat<Name extends string | undefined>(format: Name, use: keyof typeof WAYS_OUT): Name {
  if (format === undefined || !formatNamed(format)) return format;
  throw new GbxError(`${format} cannot be the format of ${use}. ${WAYS_OUT[use]}`);
}

/** Undefined for a format that is left to Spark. One that ends as ours do is a slip, which Spark could not explain. */
export function ownFormat(name: string | undefined): FormatKey | undefined {
  if (name === undefined) return undefined;
  const own = formatNamed(name);
  if (own || !/_gbx$/i.test(name)) return own;
  const known = Object.values(formats).flatMap(({ names }) => names);
  throw new GbxError(`There is no format "${name}". ${suggest(name, known)}`);
}
