/** Spark's report on one batch of a streaming query, under Spark's names. */

interface Throughput {
  readonly numInputRows: number;
  readonly inputRowsPerSecond: number;
  readonly processedRowsPerSecond: number;
}

export interface SourceProgress extends Throughput {
  readonly description: string;
  /** Offsets are text, mostly JSON, in a form that is the source's own. */
  readonly startOffset: string | null;
  readonly endOffset: string | null;
  readonly latestOffset: string | null;
  readonly metrics: Readonly<Record<string, string>>;
}

export interface SinkProgress {
  readonly description: string;
  /** -1 where the sink does not count them. */
  readonly numOutputRows: number;
  readonly metrics: Readonly<Record<string, string>>;
}

export interface StateOperatorProgress {
  readonly operatorName: string;
  readonly numRowsTotal: number;
  readonly numRowsUpdated: number;
  readonly numRowsRemoved: number;
  readonly numRowsDroppedByWatermark: number;
  readonly allUpdatesTimeMs: number;
  readonly allRemovalsTimeMs: number;
  readonly commitTimeMs: number;
  readonly memoryUsedBytes: number;
  readonly numShufflePartitions: number;
  readonly numStateStoreInstances: number;
  readonly customMetrics: Readonly<Record<string, number>>;
}

export interface StreamingQueryProgress extends Throughput {
  readonly id: string;
  readonly runId: string;
  readonly name: string | null;
  /** When the batch began, in ISO 8601. */
  readonly timestamp: string;
  readonly batchId: number;
  /** In milliseconds. */
  readonly batchDuration: number;
  readonly durationMs: Readonly<Record<string, number>>;
  /** In ISO 8601, for a query with a watermark. */
  readonly eventTime: Readonly<Partial<Record<"min" | "avg" | "max" | "watermark", string>>>;
  readonly stateOperators: readonly StateOperatorProgress[];
  readonly sources: readonly SourceProgress[];
  readonly sink: SinkProgress;
  readonly observedMetrics: Readonly<Record<string, unknown>>;
}

/** The server leaves out the totals over the sources, and writes a rate that it cannot work out as text. */
export function parseProgress(json: string): StreamingQueryProgress {
  const report: StreamingQueryProgress = JSON.parse(json);
  const sources = report.sources.map((source) => ({ ...source, ...throughputOf([source]) }));
  return { ...report, ...throughputOf(sources), sources };
}

function throughputOf(sources: readonly Throughput[]): Throughput {
  const total = (key: keyof Throughput): number => sources.reduce((sum, source) => sum + Number(source[key]), 0);
  return {
    numInputRows: total("numInputRows"),
    inputRowsPerSecond: total("inputRowsPerSecond"),
    processedRowsPerSecond: total("processedRowsPerSecond"),
  };
}
