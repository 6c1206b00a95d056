export type { ActionOptions, Progress } from "./action.js";
export { AnalysisError, CancelledError, ConnectionError, ExecutionError, ParseError, SparkError } from "./errors.js";
