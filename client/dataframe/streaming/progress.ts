/** Spark's report on one batch of a streaming query, under Spark's names. A rate is absent where it is not known. */

interface Throughput {
  readonly numInputRows: number;
  readonly inputRowsPerSecond?: number;
  readonly processedRowsPerSecond?: number;
}

export interface SourceProgress extends Throughput {
  readonly description: string;
  /** Each kind of source has offsets of its own form. */
  readonly startOffset: unknown;
  readonly endOffset: unknown;
  readonly latestOffset: unknown;
  readonly metrics?: Readonly<Record<string, string>>;
}

export interface SinkProgress {
  readonly description: string;
  /** -1 where the sink does not count them. */
  readonly numOutputRows: number;
  readonly metrics?: Readonly<Record<string, string>>;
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
  readonly customMetrics?: Readonly<Record<string, number>>;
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
  readonly eventTime?: Readonly<Partial<Record<"min" | "avg" | "max" | "watermark", string>>>;
  readonly stateOperators: readonly StateOperatorProgress[];
  readonly sources: readonly SourceProgress[];
  readonly sink: SinkProgress;
  readonly observedMetrics?: Readonly<Record<string, unknown>>;
}

export const parseProgress = (json: string): StreamingQueryProgress => JSON.parse(json);
