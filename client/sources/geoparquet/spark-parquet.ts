/** Spark's own Parquet reader and writer. */

import type { Field } from "../../catalogue/stages.js";
import { typeName } from "../../catalogue/types.js";
import { during } from "../../connect/action.js";
import type { Connection } from "../../connect/connection.js";
import { SparkError } from "../../connect/errors.js";
import type { Compiler } from "../../plan/compiler.js";
import { unmounted } from "../../plan/paths.js";
import type { Relation } from "../../plan/relations.js";
import { quoteName } from "../../sql/tokens.js";

const forSpark = (connection: Connection, address: string): string =>
  connection.databricks ? unmounted(address) : address;

/** The addresses are taken literally, where Spark would take them as patterns. */
export function readParquet(compiler: Compiler, addresses: readonly string[], fields?: readonly Field[]): Relation {
  const patterns = addresses.map((address) => address.replace(/[*?[\]{}\\]/g, "\\$&"));
  const schema = fields?.map(({ name, type }) => `${quoteName(name)} ${typeName(type)}`).join(", ");
  return {
    kind: "leaf",
    make: async (connection) => {
      const paths = patterns.map((pattern) => forSpark(connection, pattern));
      const options = {
        recursiveFileLookup: "true",
        ...(await compiler.stores.sparkOptions(paths, compiler.storeOptions)),
      };
      return { read: { dataSource: { format: "parquet", paths, schema, options } } };
    },
  };
}

/** One file for each partition, in a new folder. */
export async function writeParquet(compiler: Compiler, rows: Relation, address: string): Promise<void> {
  const path = forSpark(compiler.connection, address);
  const options = { maxRecordsPerFile: "0", ...(await compiler.stores.sparkOptions([path], compiler.storeOptions)) };
  const input = await compiler.compile(rows);
  await compiler.connection.run({ writeOperation: { input, path, source: "parquet", options } });
}

const TIMESTAMP_TYPE = "spark.sql.parquet.outputTimestampType";
const MICROSECONDS = "TIMESTAMP_MICROS";

const lastWrite = new WeakMap<Connection, Promise<unknown>>();

/**
 * Spark's default is a deprecated type without a zone, and only a setting of the session changes it. So a session's
 * writes take turns, or one would put the default back under another.
 */
export function withMicroseconds<R>({ connection }: Compiler, work: () => Promise<R>): Promise<R> {
  const result = (lastWrite.get(connection) ?? Promise.resolve()).then(() => whileSet(connection, work));
  lastWrite.set(
    connection,
    result.catch(() => {}),
  );
  return result;
}

async function whileSet<R>(connection: Connection, work: () => Promise<R>): Promise<R> {
  const set = (value?: string) => connection.config({ set: { pairs: [{ key: TIMESTAMP_TYPE, value }] } });
  let before: string | undefined;
  try {
    before = (await connection.config({ get: { keys: [TIMESTAMP_TYPE] } })).pairs?.[0].value;
    if (before !== MICROSECONDS) await set(MICROSECONDS);
  } catch (error) {
    // Serverless compute keeps the setting to itself. Its own type holds the same instants.
    if (connection.databricks && error instanceof SparkError) return work();
    throw error;
  }
  if (before === MICROSECONDS) return work();
  try {
    return await work();
  } finally {
    await during({}, () => set(before));
  }
}
