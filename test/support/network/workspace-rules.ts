/** What Databricks refuses in a request that plain Spark takes. */

/** Every field of a decoded message, at any depth. */
// biome-ignore lint/suspicious/noExplicitAny: the fields are of every type in the protocol
function* fieldsIn(message: unknown): Generator<[string, any]> {
  if (typeof message !== "object" || message === null || message instanceof Uint8Array) return;
  for (const [name, value] of Object.entries(message)) {
    yield [name, value];
    yield* fieldsIn(value);
  }
}

const OPEN_SETTINGS = /^spark\.sql\.(session\.timeZone|shuffle\.partitions|ansi\.enabled|files\.maxPartitionBytes)$/;

export function serverlessObjection(request: object): string | undefined {
  const unsupported = (what: string) =>
    `[NOT_SUPPORTED_WITH_SERVERLESS] ${what} is not supported on serverless compute.`;
  for (const [name, value] of fieldsIn(request)) {
    if (["persist", "cacheTable", "checkpointCommand", "getAll"].includes(name)) return unsupported(name);
    if (name === "beginChunk" && value.name.startsWith("jars/")) return unsupported("A JAR");
    // Serverless would quietly run it in fewer tasks, which no result would show.
    if (name === "repartition" && value.shuffle && value.numPartitions > 1) return unsupported("A bare repartition");
    const keys: string[] = name === "keys" ? value : name === "pairs" ? value.map(({ key = "" }) => key) : [];
    const closed = "operation" in request && keys.find((key) => !OPEN_SETTINGS.test(key));
    if (closed) return `[CONFIG_NOT_AVAILABLE] Configuration ${closed} is not available.`;
  }
  return undefined;
}

/** Only Spark's own formats know `dbfs:`, and only code on the workers has the mounts. */
export function pathObjection(request: object, bytes: Buffer): string | undefined {
  const sparkPaths: string[] = [...fieldsIn(request)].flatMap(([name, value]) => {
    if (name === "writeOperation") return value.path ?? [];
    return name === "dataSource" && /^(parquet|csv|json|text)$/.test(value.format) ? value.paths : [];
  });
  const mounted = sparkPaths.find((path) => /^(file:\/+(Volumes|dbfs)|\/dbfs)\//.test(path));
  if (mounted) return `Spark cannot use the local path ${mounted}.`;
  const mentions = (text: string): number => text.split("dbfs:/").length - 1;
  return mentions(bytes.toString("latin1")) > mentions(sparkPaths.join())
    ? "Workers do not know dbfs: paths."
    : undefined;
}
