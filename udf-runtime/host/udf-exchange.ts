import { type Data, Field, makeData, RecordBatch, RecordBatchReader, Schema, Struct } from "apache-arrow";
import type { UdfRequest } from "../../client/udf/definition.js";
import { InputError, within } from "../input-error.js";
import { UdfRunner } from "../udf/runner.js";
import { streamOf } from "./arrow-output.js";
import { Frame, type Pipe, PipeClosed, payloadsFrom } from "./frames.js";

export interface UdfExchange {
  readonly operation: string;
  readonly udfHash: string;
  /** Sent only the first time. */
  readonly udf?: UdfRequest;
}

/** Runs users' functions. Each is loaded once, so what it keeps in a module lasts as long as the sidecar. */
export class UdfHost {
  private readonly loaded = new Map<string, { readonly request: UdfRequest; runner?: UdfRunner }>();

  constructor(private readonly pipe: Pipe) {}

  async run({ operation, udfHash, udf }: UdfExchange): Promise<void> {
    if (udf) this.loaded.set(udfHash, { request: udf });
    const known = this.loaded.get(udfHash);
    if (!known) throw new Error("The adapter never sent this function.");
    try {
      known.runner ??= new UdfRunner(known.request);
      for (const payload of payloadsFrom(this.pipe)) {
        for (const { data, numRows } of RecordBatchReader.from(payload)) {
          if (operation === "scalar") this.send([await known.runner.scalar(data.children, numRows)]);
          else for await (const columns of known.runner.lateral(data.children, numRows)) this.send(columns);
        }
      }
    } catch (error) {
      if (error instanceof PipeClosed) throw error;
      throw within(`UDF ${known.request.name}`, error instanceof InputError ? error : new InputError(ownStack(error)));
    }
  }

  private send(children: Data[]): void {
    const fields = children.map(({ type }, index) => new Field(`_${index}`, type, true));
    const data = makeData({ type: new Struct(fields), length: children[0].length, nullCount: 0, children });
    this.pipe.send(Frame.batch, streamOf(new RecordBatch(new Schema(fields), data)));
  }
}

/** What was thrown, without the frames of the sidecar that called it. */
function ownStack(error: unknown): string {
  const text = (error as Error | undefined)?.stack ?? `it threw ${String(error)}`;
  return text
    .split("\n")
    .filter((line) => !/^\s+at .*(gbx-sidecar\.js|node:|\[eval\]|<anonymous>\)?$|\(index \d+\))/.test(line))
    .join("\n");
}
