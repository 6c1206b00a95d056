/** Asking the server about a frame, short of having it run anything. */

import { type Action, during } from "../../connect/action.js";
import type * as proto from "../../connect/generated/messages.js";

const PATIENCE_MS = 10_000;

/** Spark finds their columns by a job over the files. */
const INFERRED = "parquet|orc|csv|json|xml|avro|delta";
const IS_INFERRED = new RegExp(`^(${INFERRED})$`, "i");
const READS_OR_WRITES = new RegExp(`\\b(insert|update|delete|merge)\\b|\\b(${INFERRED})\\W*\\.`, "i");
const QUERY = /^[\s(]*(select|with|values|table|from)\b/i;

/** Undefined where the work fails, or would need a job or a command. */
export function withoutJobs<R>(work: () => Promise<R>): Promise<R | undefined> {
  const refusal = new AbortController();
  const action: Action = {
    signal: AbortSignal.any([refusal.signal, AbortSignal.timeout(PATIENCE_MS)]),
    vet(request) {
      if (startsJob(request) || analysisRuns(request)) refusal.abort();
    },
  };
  return during(action, work).catch(() => undefined);
}

function startsJob({ root, command }: proto.Plan): boolean {
  if (!command) return root !== undefined;
  const { sqlCommand, createDataframeView, registerFunction, registerTableFunction } = command;
  return !(sqlCommand ?? createDataframeView ?? registerFunction ?? registerTableFunction);
}

/** Whether some relation in a message is one that Spark runs, or reads the data of, to find its columns. */
function analysisRuns(message: unknown): boolean {
  if (typeof message !== "object" || message === null || ArrayBuffer.isView(message)) return false;
  const { read, sql, aggregate, transpose, crosstab }: proto.Relation = message;
  const [source, pivot] = [read?.dataSource, aggregate?.pivot];
  if (source && !source.schema && IS_INFERRED.test(source.format ?? "parquet")) return true;
  if (sql?.query !== undefined && (!QUERY.test(sql.query) || READS_OR_WRITES.test(sql.query))) return true;
  return (
    Boolean(transpose ?? crosstab ?? (pivot && !pivot.values?.length)) || Object.values(message).some(analysisRuns)
  );
}
