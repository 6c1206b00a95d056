/** Spark's failures as typed errors. */

import { GbxError } from "../errors.js";

export interface SparkErrorDetails {
  /** Spark's error condition, such as `UNRESOLVED_COLUMN.WITH_SUGGESTION`. */
  readonly errorClass?: string;
  readonly sqlState?: string;
  /** The values in the condition's message, by name. */
  readonly messageParameters?: Readonly<Record<string, string>>;
  /** The whole message as the server sent it. */
  readonly serverMessage: string;
}

/** The server refused or failed a request. */
export class SparkError extends GbxError implements SparkErrorDetails {
  override name = "SparkError";
  readonly errorClass?: string;
  readonly sqlState?: string;
  declare readonly messageParameters: Readonly<Record<string, string>>;
  declare readonly serverMessage: string;

  constructor(message: string, details: SparkErrorDetails) {
    super(message);
    this.errorClass = details.errorClass;
    this.sqlState = details.sqlState;
    // Not enumerable, so that a printed error is not buried under the server's stack.
    Object.defineProperty(this, "serverMessage", { value: details.serverMessage });
    Object.defineProperty(this, "messageParameters", { value: details.messageParameters ?? {} });
  }
}

/** A query names something that is not there, or its types do not fit. */
export class AnalysisError extends SparkError {
  override name = "AnalysisError";
}

/** SQL text does not parse. */
export class ParseError extends AnalysisError {
  override name = "ParseError";
}

/** A `gbx` function or format failed while it ran, most often on bad input. */
export class ExecutionError extends SparkError {
  override name = "ExecutionError";
}

/** Ctrl-C stopped the action, in a program that goes on after it. */
export class CancelledError extends GbxError {
  override name = "CancelledError";
}

/** The server cannot be reached, does not accept the credentials, or has lost the session. */
export class ConnectionError extends GbxError {
  override name = "ConnectionError";
}
