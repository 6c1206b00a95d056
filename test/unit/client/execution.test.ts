/** What a real server cannot be made to do on demand, from one that follows a script. */

import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import { promisify } from "node:util";
import * as grpc from "@grpc/grpc-js";
import protobuf from "protobufjs/light.js";
import { expect, it, onTestFinished, vi } from "vitest";
import { Backoff } from "../../../client/connect/backoff.js";
import { Connection } from "../../../client/connect/connection.js";
import { descriptor } from "../../../client/connect/generated/descriptor.js";
import type * as proto from "../../../client/connect/generated/messages.js";

const root = protobuf.Root.fromJSON(JSON.parse(descriptor));
const at = (port: number) => ({ host: "127.0.0.1", port, tls: false, headers: {} });

type Request = proto.ReattachExecuteRequest & proto.ReleaseExecuteRequest;
type Script = Record<string, (request: Request) => readonly object[] | Partial<grpc.StatusObject>>;

async function scripted(script: Script) {
  const server = new grpc.Server();
  const calls: (Request & { name: string })[] = [];
  const plain: Script = { AnalyzePlan: () => [{}], ReleaseExecute: () => [{}], Interrupt: () => [{}] };
  for (const [name, answer] of Object.entries({ ...plain, ...script })) {
    const request = root.lookupType(`spark.connect.${name}Request`);
    const response = root.lookupType(`spark.connect.${name.replace("ReattachExecute", "ExecutePlan")}Response`);
    server.register(
      `/spark.connect.SparkConnectService/${name}`,
      (call: grpc.ServerWritableStream<Request, object>) => {
        calls.push({ name, ...call.request });
        const outcome = answer(call.request);
        if (!Array.isArray(outcome)) return void call.emit("error", outcome);
        for (const message of outcome) call.write(message);
        call.end();
      },
      (message: object) => Buffer.from(response.encode(message).finish()),
      (bytes) => request.toObject(request.decode(bytes)),
      "serverStream",
    );
  }
  const port = await promisify(server.bindAsync.bind(server))("127.0.0.1:0", grpc.ServerCredentials.createInsecure());
  onTestFinished(() => server.forceShutdown());
  const connection = await Connection.open(at(port));
  onTestFinished(() => connection.close());
  return { connection, calls };
}

it("a stream that ends early is taken up after its last response, and results are released as they are read", async () => {
  const arrowBatch = { data: Buffer.alloc(5 << 20) };
  const { connection, calls } = await scripted({
    ExecutePlan: () => [{ responseId: "a", arrowBatch }],
    ReattachExecute: ({ lastResponseId }) =>
      lastResponseId === "a" ? [{ responseId: "b", arrowBatch }] : [{ responseId: "c", resultComplete: {} }],
  });
  const seen = [];
  for await (const { responseId } of connection.responses({})) seen.push(responseId);
  expect(seen).toEqual(["a", "b", "c"]);
  await expect
    .poll(() => calls.filter(({ name }) => name === "ReleaseExecute"))
    .toMatchObject([{ releaseUntil: { responseId: "b" } }, { releaseAll: {} }]);
  expect(new Set(calls.slice(1).map(({ operationId }) => operationId)).size).toBe(1);
});

it("a plan that has answered is never sent again", async () => {
  const { connection, calls } = await scripted({
    ExecutePlan: () => [{ responseId: "a" }],
    ReattachExecute: () => ({ code: grpc.status.INTERNAL, details: "[INVALID_HANDLE.OPERATION_NOT_FOUND] Gone." }),
  });
  await expect(connection.run({})).rejects.toThrow("no longer has this query's result");
  expect(calls.filter(({ name }) => name === "ExecutePlan")).toHaveLength(1);
});

it("a server that asks for a later attempt gets one, even at the first call", async () => {
  const field = (id: number, bytes: Uint8Array) => Buffer.from([(id << 3) | 2, bytes.length, ...bytes]);
  // A google.rpc.Status, with a RetryInfo of 1 second.
  const type = Buffer.from("type.googleapis.com/google.rpc.RetryInfo");
  const details = field(3, Buffer.concat([field(1, type), field(2, field(1, Buffer.from([8, 1])))]));
  const metadata = new grpc.Metadata();
  metadata.set("grpc-status-details-bin", details);
  const next = vi.spyOn(Backoff.prototype, "next");
  onTestFinished(() => next.mockRestore());
  const answers = [{ code: grpc.status.FAILED_PRECONDITION, details: "Starting.", metadata }, [{}]];
  const { calls } = await scripted({ AnalyzePlan: () => answers.shift() ?? [] });
  expect(calls).toHaveLength(2);
  expect(next.mock.results).toEqual([{ type: "return", value: 1000 }]);
});

it("waits double up to five seconds, with jitter, until patience runs out", () => {
  const backoff = new Backoff(60_000);
  for (const ceiling of [50, 100, 200, 400, 800, 1600, 3200, 5000, 5000]) {
    const delay = backoff.next(0, 0);
    expect(delay).toBeGreaterThanOrEqual(ceiling / 2);
    expect(delay).toBeLessThan(ceiling);
  }
  expect([backoff.next(0, 59_990), backoff.next(0, 60_000)]).toEqual([10, undefined]);
  backoff.reset();
  expect(backoff.next(0, 60_000)).toBeLessThan(50);
});

it("an address that takes the connection and says nothing is an error", async () => {
  const silent = createServer((socket) => onTestFinished(() => void socket.destroy())).listen(0, "127.0.0.1");
  onTestFinished(() => void silent.close());
  await once(silent, "listening");
  await expect(Connection.open(at((silent.address() as AddressInfo).port))).rejects.toThrow(
    /^Cannot reach the Spark server at .*: no answer in 5 s/,
  );
});

it("a plan nested too deeply is an error that names the limit", async () => {
  const { connection } = await scripted({});
  let relation: proto.Relation = {};
  for (let step = 0; step < 600; step++) relation = { limit: { input: relation } };
  await expect(connection.table(relation)).rejects.toThrow("nested more than 1024 messages deep");
});
