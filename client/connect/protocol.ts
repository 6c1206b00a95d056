/** Encoding and decoding of Spark Connect's messages, to and from the plain objects in `generated/messages.ts`. */

import protobuf from "protobufjs/light.js";
import { descriptor } from "./generated/descriptor.js";
import type * as proto from "./generated/messages.js";

export interface Methods {
  ExecutePlan: [proto.ExecutePlanRequest, proto.ExecutePlanResponse];
  AnalyzePlan: [proto.AnalyzePlanRequest, proto.AnalyzePlanResponse];
  Config: [proto.ConfigRequest, proto.ConfigResponse];
  AddArtifacts: [proto.AddArtifactsRequest, proto.AddArtifactsResponse];
  FetchErrorDetails: [proto.FetchErrorDetailsRequest, proto.FetchErrorDetailsResponse];
  ReleaseSession: [proto.ReleaseSessionRequest, proto.ReleaseSessionResponse];
}

export interface Method<M extends keyof Methods> {
  readonly path: string;
  serialize(request: Methods[M][0]): Buffer;
  deserialize(bytes: Buffer): Methods[M][1];
}

/** Each step of a plan nests two messages deep, and the library stops at 100. This is the server's own limit. */
const PLAN_DEPTH = 1024;
protobuf.util.recursionLimit = Math.max(protobuf.util.recursionLimit, PLAN_DEPTH);
protobuf.Reader.recursionLimit = Math.max(protobuf.Reader.recursionLimit, PLAN_DEPTH);

let root: protobuf.Root | undefined;

export function method<M extends keyof Methods>(name: M): Method<M> {
  root ??= protobuf.Root.fromJSON(JSON.parse(descriptor));
  const request = root.lookupType(`spark.connect.${name}Request`);
  const response = root.lookupType(`spark.connect.${name}Response`);
  return {
    path: `/spark.connect.SparkConnectService/${name}`,
    serialize: (message) => request.encode(request.fromObject(message)).finish() as Buffer,
    deserialize: (bytes) => response.toObject(response.decode(bytes), { longs: BigInt, enums: String }),
  };
}
