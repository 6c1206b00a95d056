/** From a failed gRPC call to the error that users see. */

import type { ServiceError } from "@grpc/grpc-js";
import protobuf from "protobufjs/light.js";
import { AnalysisError, ExecutionError, ParseError, SparkError } from "./errors.js";

/** The part of `google.rpc.Status` that leads to its `ErrorInfo`. */
const statusTypes = protobuf.Root.fromJSON({
  nested: {
    Status: { fields: { details: { id: 3, type: "Detail", rule: "repeated" } } },
    Detail: { fields: { typeUrl: { id: 1, type: "string" }, value: { id: 2, type: "bytes" } } },
    ErrorInfo: { fields: { metadata: { id: 3, keyType: "string", type: "string" } as protobuf.IMapField } },
  },
});

export interface ErrorInfo {
  readonly errorId?: string;
  readonly errorClass?: string;
  readonly sqlState?: string;
  /** The exception's class and its ancestors, as a JSON array. */
  readonly classes?: string;
}

/** What Spark attached to a failure. Undefined where the failure is not Spark's, as with a lost connection. */
export function errorInfo(error: ServiceError): ErrorInfo | undefined {
  const [trailer] = error.metadata?.get("grpc-status-details-bin") ?? [];
  if (!(trailer instanceof Uint8Array)) return undefined;
  const { details = [] } = statusTypes.lookupType("Status").decode(trailer) as {
    details?: { typeUrl: string; value: Uint8Array }[];
  };
  const detail = details.find(({ typeUrl }) => typeUrl.endsWith("google.rpc.ErrorInfo"));
  return detail && (statusTypes.lookupType("ErrorInfo").decode(detail.value) as { metadata?: ErrorInfo }).metadata;
}

/** Both tiers put their own message between these marks, to be found inside Spark's wrapping. */
const OWN_MESSAGE = /<gbx-error>([\s\S]*?)<\/gbx-error>/;

/** `messages` are those of the exception and of its causes. */
export function sparkError(info: ErrorInfo, messages: readonly string[]): SparkError {
  const serverMessage = messages.join("\nCaused by: ");
  const details = { errorClass: info.errorClass, sqlState: info.sqlState, serverMessage };
  const is = (name: string): boolean => info.classes?.includes(`.${name}"`) ?? false;
  if (is("ParseException")) return new ParseError(messages[0].trim(), details);
  const own = OWN_MESSAGE.exec(serverMessage);
  if (own) return new ExecutionError(own[1], details);
  if (is("AnalysisException")) return new AnalysisError(withoutPlan(messages[0]), details);
  return new SparkError(withoutStack(messages[0]), details);
}

const withoutPlan = (message: string): string => message.replace(/;\n[\s\S]*$/, "").trim();

const withoutStack = (message: string): string => message.replace(/\n\tat [\s\S]*$/, "").trim();
