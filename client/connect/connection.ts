import { type RecordBatch, Table, tableFromIPC } from "apache-arrow";
import { uploadArtifact } from "./artifacts.js";
import { Channel } from "./channel.js";
import type { Endpoint } from "./endpoint.js";
import type * as proto from "./generated/messages.js";

/** How far a job has come. `totalTasks` grows as Spark starts further stages. */
export interface Progress {
  readonly completedTasks: number;
  readonly totalTasks: number;
}

export type ProgressListener = (progress: Progress) => void;

/** One session on a server, in terms of protocol plans and Arrow tables. */
export class Connection {
  readonly #channel: Channel;

  private constructor(
    channel: Channel,
    readonly sparkVersion: string,
    readonly serverSessionId: string,
  ) {
    this.#channel = channel;
  }

  static async open(endpoint: Endpoint): Promise<Connection> {
    const channel = new Channel(endpoint);
    try {
      const { sparkVersion, serverSideSessionId = "" } = await channel.analyze({ sparkVersion: {} });
      return new Connection(channel, sparkVersion?.version ?? "", serverSideSessionId);
    } catch (error) {
      await channel.close();
      throw error;
    }
  }

  sparkIsAtLeast(major: number, minor: number): boolean {
    const [hasMajor, hasMinor] = this.sparkVersion.split(".").map((part) => Number.parseInt(part, 10));
    return hasMajor > major || (hasMajor === major && hasMinor >= minor);
  }

  async columns(relation: proto.Relation): Promise<readonly proto.DataType_StructField[]> {
    const { schema } = await this.#channel.analyze({ schema: { plan: { root: relation } } });
    return schema?.schema?.struct?.fields ?? [];
  }

  /** Runs a relation, and gives its whole result. */
  async table(relation: proto.Relation, onProgress?: ProgressListener): Promise<Table> {
    const batches: RecordBatch[] = [];
    for await (const response of this.#channel.execute({ root: relation })) {
      // The copy starts the buffers on multiples of 8, so that typed arrays can view them.
      if (response.arrowBatch?.data) batches.push(...tableFromIPC(new Uint8Array(response.arrowBatch.data)).batches);
      if (response.executionProgress) onProgress?.(progressOf(response.executionProgress));
    }
    return new Table(batches);
  }

  /** Runs a command. One in SQL answers with a relation that holds its result. */
  async run(command: proto.Command): Promise<proto.Relation | undefined> {
    let result: proto.Relation | undefined;
    for await (const response of this.#channel.execute({ command })) result ??= response.sqlCommandResult?.relation;
    return result;
  }

  /** How many tasks the server runs at once, which is how many partitions it gives a range. */
  async cores(): Promise<number> {
    const table = await this.table({
      sql: { query: "SELECT spark_partition_id() + 1 FROM range(65536) WHERE id = 65535" },
    });
    return table.getChildAt(0)?.get(0);
  }

  upload(name: string, content: Uint8Array): Promise<void> {
    return uploadArtifact(this.#channel, name, content);
  }

  close(): Promise<void> {
    return this.#channel.close();
  }
}

function progressOf({ stages = [] }: proto.ExecutePlanResponse_ExecutionProgress): Progress {
  let completedTasks = 0;
  let totalTasks = 0;
  for (const { numTasks = 0n, numCompletedTasks = 0n, done } of stages) {
    completedTasks += Number(done ? numTasks : numCompletedTasks);
    totalTasks += Number(numTasks);
  }
  return { completedTasks, totalTasks };
}
