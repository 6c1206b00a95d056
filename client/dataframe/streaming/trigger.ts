import type * as proto from "../../connect/generated/messages.js";
import { GbxError } from "../../errors.js";

interface Triggers {
  /** A batch at this interval, such as `"10 seconds"`. */
  readonly processingTime: string;
  /** All that the sources have now, in as many batches as their limits ask for. Then the query ends. */
  readonly availableNow: true;
  /** The same in one batch. */
  readonly once: true;
  /** No batches, and a checkpoint at this interval. */
  readonly continuous: string;
  /** Spark's real-time mode, in long batches of this duration. */
  readonly realTime: string;
}

/** When a query runs: exactly one of the kinds. */
export type Trigger = {
  [Kind in keyof Triggers]: Pick<Triggers, Kind> & { readonly [Other in Exclude<keyof Triggers, Kind>]?: undefined };
}[keyof Triggers];

export function triggerToProto(trigger: Trigger): proto.WriteStreamOperationStart {
  const fields = {
    processingTimeInterval: trigger.processingTime,
    availableNow: trigger.availableNow,
    once: trigger.once,
    continuousCheckpointInterval: trigger.continuous,
    realTimeBatchDuration: trigger.realTime,
  };
  if (Object.values(fields).filter((value) => value !== undefined).length === 1 && Object.values(fields).some(Boolean))
    return fields;
  throw new GbxError(
    "trigger() takes exactly one of processingTime, availableNow, once, continuous and realTime, " +
      'such as { processingTime: "10 seconds" } or { availableNow: true }.',
  );
}
