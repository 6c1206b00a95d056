/** Encoding and decoding of Spark Connect's messages, to and from the plain objects in `generated/messages.ts`. */

import protobuf from "protobufjs/light.js";
import { GbxError } from "../errors.js";
import { descriptor } from "./generated/descriptor.js";
import type * as proto from "./generated/messages.js";

export interface Methods {
  ExecutePlan: [proto.ExecutePlanRequest, proto.ExecutePlanResponse];
  ReattachExecute: [proto.ReattachExecuteRequest, proto.ExecutePlanResponse];
  ReleaseExecute: [proto.ReleaseExecuteRequest, proto.ReleaseExecuteResponse];
  Interrupt: [proto.InterruptRequest, proto.InterruptResponse];
  AnalyzePlan: [proto.AnalyzePlanRequest, proto.AnalyzePlanResponse];
  Config: [proto.ConfigRequest, proto.ConfigResponse];
  AddArtifacts: [proto.AddArtifactsRequest, proto.AddArtifactsResponse];
  FetchErrorDetails: [proto.FetchErrorDetailsRequest, proto.FetchErrorDetailsResponse];
  ReleaseSession: [proto.ReleaseSessionRequest, proto.ReleaseSessionResponse];
}

/** Each step of a plan nests two messages deep, and the library stops at 100. This is the server's own limit. */
const PLAN_DEPTH = 1024;
protobuf.util.recursionLimit = Math.max(protobuf.util.recursionLimit, PLAN_DEPTH);
protobuf.Reader.recursionLimit = Math.max(protobuf.Reader.recursionLimit, PLAN_DEPTH);

let root: protobuf.Root | undefined;

function messageType(name: string): protobuf.Type {
  root ??= protobuf.Root.fromJSON(JSON.parse(descriptor));
  return root.lookupType(`spark.connect.${name}`);
}

export function encode<M extends keyof Methods>(name: M, request: Methods[M][0]): Buffer {
  const type = messageType(`${name}Request`);
  try {
    return type.encode(type.fromObject(request)).finish() as Buffer;
  } catch (error) {
    if (!(error instanceof Error && /depth|call stack/i.test(error.message))) throw error;
    throw new GbxError(
      `The plan is nested more than ${PLAN_DEPTH} messages deep, which is the server's limit. ` +
        "Do more in each step, or cut the chain with localCheckpoint().",
    );
  }
}

export function decode<M extends keyof Methods>(name: M, bytes: Buffer): Methods[M][1] {
  const type = messageType(name === "ReattachExecute" ? "ExecutePlanResponse" : `${name}Response`);
  return type.toObject(type.decode(bytes), { longs: BigInt, enums: String });
}
