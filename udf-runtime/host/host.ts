import { functionsByName, resultType } from "../../client/catalogue/signatures.js";
import { t } from "../../client/catalogue/types.js";
import type { InputBatch } from "../columns/input.js";
import { type BatchSink, Output } from "../columns/output.js";
import { pushResult } from "../columns/push-result.js";
import type { Value } from "../columns/value.js";
import { Caller } from "../functions/caller.js";
import type { FunctionBinding } from "../functions/kernel.js";
import { throwStoreFailure } from "../gdal/store-files.js";
import { InputError, within } from "../input-error.js";
import type { StageBinding } from "../stages/stage-kernel.js";
import { checkStores, forgetStores } from "../stores/store-view.js";
import { reachStoresThrough } from "../stores/stores.js";
import { readBatches } from "./arrow-input.js";
import { writeBatch } from "./arrow-output.js";
import { Frame, type Pipe, PipeClosed, payloadsFrom } from "./frames.js";
import { RowWriter, readRowFrame } from "./row-frame.js";
import { type UdfExchange, UdfHost } from "./udf-exchange.js";

type Operation = "scalar" | "lateral" | "stage";

interface Request {
  readonly operation: Operation;
  readonly name: string;
  readonly settings?: unknown;
}

const ROWS_FRAME_BYTES = 1 << 20;

/** Answers the adapter's exchanges, one after another. */
export class Host {
  private readonly callers = new Map<string, Caller>();
  private readonly udfs: UdfHost;
  private readonly send: BatchSink = (fields, columns) => this.pipe.send(Frame.batch, writeBatch(fields, columns));

  constructor(
    private readonly pipe: Pipe,
    functions: readonly FunctionBinding[],
    private readonly stages: readonly StageBinding[],
  ) {
    this.udfs = new UdfHost(pipe);
    reachStoresThrough((request) => {
      pipe.send(Frame.store, request);
      const { kind, payload } = pipe.receive();
      return { isError: kind !== Frame.store, payload };
    });
    for (const [name, declaration] of functionsByName) {
      const binding = functions.find((candidate) => candidate.declaration === declaration);
      if (binding) this.callers.set(name, new Caller(binding));
    }
  }

  /** Returns when the adapter closes the pipe. */
  async serve(): Promise<void> {
    for (;;) {
      try {
        const { kind, payload } = this.pipe.receive();
        if (kind === Frame.call) this.call(payload);
        else await this.exchange(JSON.parse(payload.toString()));
      } catch (error) {
        if (error instanceof PipeClosed) return;
        this.pipe.send(Frame.error, Buffer.from(messageOf(error)));
      } finally {
        forgetStores();
      }
    }
  }

  private async exchange(request: Request | (Request & UdfExchange)): Promise<void> {
    const { operation, name, settings } = request;
    if ("udfHash" in request) await this.udfs.run(request);
    else if (operation === "stage") await this.runStage(name, settings);
    else this.withCaller(name, (caller) => (operation === "scalar" ? this.scalar(caller) : this.lateral(caller)));
    checkReads();
    this.pipe.send(Frame.end);
  }

  private async runStage(name: string, settings: unknown): Promise<void> {
    const binding = this.stages.find(({ stage }) => stage.name === name);
    if (!binding) throw new Error(`There is no stage ${name}.`);
    const output = new Output(binding.stage.yields, this.send);
    await binding.kernel(settings, this.input(), output);
    output.flush();
    // Spark keeps a worker for the next task only if it read all its input.
    for (const _ of this.input());
  }

  private scalar(caller: Caller): void {
    const type = resultType(caller.declaration);
    const output = new Output({ result: type }, this.send);
    for (const batch of this.input()) {
      for (let row = 0; row < batch.length; row++) {
        pushResult(output.columns.result, type, caller.value(valuesAt(batch, row)));
        output.endRow();
      }
    }
    output.flush();
  }

  /** The first column says which row of the last input batch each row came from. */
  private lateral(caller: Caller): void {
    const yields = Object.entries(caller.yields);
    const output = new Output({ "#parent": t.int, ...caller.yields }, this.send);
    for (const batch of this.input()) {
      for (let row = 0; row < batch.length; row++) {
        for (const made of caller.rows(valuesAt(batch, row))) {
          output.columns["#parent"].push(row);
          const columns: Output["columns"] = output.columns;
          for (const [name, type] of yields) pushResult(columns[name], type, made[name]);
          output.endRow();
        }
      }
      output.flush();
    }
  }

  private call(payload: Buffer): void {
    const [operation, name, args] = readRowFrame(payload) as [Operation, string, Value[]];
    const results = new RowWriter();
    this.withCaller(name, (caller) => {
      if (operation === "scalar") return results.write(resultType(caller.declaration), caller.value(args));
      const type = t.struct(caller.yields);
      for (const made of caller.rows(args)) {
        results.write(type, made);
        if (results.length >= ROWS_FRAME_BYTES) this.pipe.send(Frame.rows, results.take());
      }
    });
    checkReads();
    this.pipe.send(Frame.end, results.take());
  }

  private withCaller(name: string, work: (caller: Caller) => void): void {
    const caller = this.callers.get(name);
    if (!caller) throw new Error(`${name} has no kernel.`);
    try {
      work(caller);
    } catch (error) {
      throw within(name, error);
    }
  }

  private *input(): Generator<InputBatch> {
    for (const payload of payloadsFrom(this.pipe)) yield* readBatches(payload);
  }
}

/** Fails if what was read from an object store cannot be trusted. */
function checkReads(): void {
  throwStoreFailure();
  checkStores();
}

const valuesAt = (batch: InputBatch, row: number): Value[] => batch.columns.map((column) => column.value(row));

function messageOf(error: unknown): string {
  if (error instanceof InputError) return error.message;
  return `The Node sidecar failed: ${error instanceof Error ? error.stack : error}`;
}
