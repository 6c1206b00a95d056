/** Keeping a frame's rows on the server: storage levels and checkpoints. */

import { SparkError } from "../connect/errors.js";
import type * as proto from "../connect/generated/messages.js";
import { GbxError } from "../errors.js";
import type { Compiler } from "../plan/compiler.js";
import type { Relation } from "../plan/relations.js";
import { chosen } from "./step-arguments.js";

const LEVELS = {
  NONE: { replication: 1 },
  DISK_ONLY: { useDisk: true, replication: 1 },
  DISK_ONLY_2: { useDisk: true, replication: 2 },
  DISK_ONLY_3: { useDisk: true, replication: 3 },
  MEMORY_ONLY: { useMemory: true, deserialized: true, replication: 1 },
  MEMORY_ONLY_2: { useMemory: true, deserialized: true, replication: 2 },
  MEMORY_ONLY_SER: { useMemory: true, replication: 1 },
  MEMORY_ONLY_SER_2: { useMemory: true, replication: 2 },
  MEMORY_AND_DISK: { useDisk: true, useMemory: true, deserialized: true, replication: 1 },
  MEMORY_AND_DISK_2: { useDisk: true, useMemory: true, deserialized: true, replication: 2 },
  MEMORY_AND_DISK_SER: { useDisk: true, useMemory: true, replication: 1 },
  MEMORY_AND_DISK_SER_2: { useDisk: true, useMemory: true, replication: 2 },
  OFF_HEAP: { useDisk: true, useMemory: true, useOffHeap: true, replication: 1 },
} satisfies Record<string, proto.StorageLevel>;

/** Where cached rows are kept, under the names that Spark has in Scala and SQL. */
export type StorageLevel = keyof typeof LEVELS;

export const levelToProto = (name: StorageLevel): proto.StorageLevel => chosen("storage level", name, LEVELS);

const FLAGS = ["useDisk", "useMemory", "useOffHeap", "deserialized"] as const;

/** Another client can make up a level that has no name. */
export function levelFromProto(level: proto.StorageLevel = {}): StorageLevel | "OTHER" {
  const isSame = (known: proto.StorageLevel): boolean =>
    FLAGS.every((flag) => !known[flag] === !level[flag]) && known.replication === (level.replication ?? 1);
  return (Object.keys(LEVELS) as StorageLevel[]).find((name) => isSame(LEVELS[name])) ?? "OTHER";
}

/** A relation that stands for the saved rows, which the server keeps until the session ends. */
export async function checkpoint(
  compiler: Compiler,
  input: Relation,
  how: Omit<proto.CheckpointCommand, "relation">,
): Promise<Relation> {
  const relation = await compiler.compile(input);
  const { checkpointCommandResult } = await compiler.connection
    .run({ checkpointCommand: { relation, ...how } })
    .catch(explainMissingFolder);
  return { kind: "leaf", make: () => ({ cachedRemoteRelation: checkpointCommandResult?.relation }) };
}

function explainMissingFolder(error: unknown): never {
  if (!(error instanceof SparkError && error.message.includes("Checkpoint directory has not been set"))) throw error;
  throw new GbxError(
    "checkpoint() needs a folder, and the server has none. Start it with spark.checkpoint.dir, or use localCheckpoint().",
    { cause: error },
  );
}
