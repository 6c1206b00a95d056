export type { ActionOptions, Progress } from "./action.js";
export { AnalysisError, ConnectionError, ExecutionError, ParseError, SparkError } from "./errors.js";
